// Finds the curves and their contact points in the undisturbed mesh.
#include "interface/curves.h"
#include "slab/geometry.h"

static sth_pose new_pose(const sth_interface *base, isize row, sth_arena *arena) {
  return (sth_pose){row, STH_NEW(arena, sth_xy, base->node_count),
                    STH_NEW(arena, double, 2 * base->chain_count)};
}

static void allocate(sth_curves *self, sth_arena *arena) {
  const sth_interface *base = &self->base;
  sth_xy **rows[] = {&self->rest, &self->normals, &self->spines, &self->drifts};
  for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
    *rows[i] = STH_NEW(arena, sth_xy, base->node_count);
  self->share = STH_NEW(arena, double, base->node_count);
  self->contacts = STH_NEW(arena, sth_contact, 2 * base->chain_count);
  self->velocities = STH_NEW(arena, sth_xy, base->chain_count);
  self->fluxes = STH_NEW(arena, double, sth_interface_rise_count(base));
  self->base.lag = STH_NEW(arena, double, sth_interface_rise_count(base));
  self->trial = new_pose(base, base->timeline->rows - 1, arena);
  for (isize row = 0; row < base->timeline->rows; row++)
    self->poses[row] = new_pose(base, row, arena);
}

// Each edge starts where the last ended, which is a period away if a side lies between.
static void lay_out_chain(const sth_curves *self, const sth_chain *chain) {
  const sth_interface *base = &self->base;
  const sthedg_mesh *mesh = base->slab->mesh;
  for (isize edge = chain->first_edge; edge < chain->end_edge; edge++) {
    const sth_link *link = &base->links[edge];
    const int mesh_edge = sth_link_edge(mesh, link);
    sth_xy nodes[STH_MAX_LINE], *rest = self->rest + sth_first_node(base, edge);
    sth_edge_nodes(mesh, base->degree, mesh_edge,
                   mesh->edges[mesh_edge].triangle[0] != link->triangle, link->reversed, nodes);
    if (edge == chain->first_edge) rest[0] = nodes[0];
    const sth_xy period = sth_minus(rest[0], nodes[0]);
    for (isize n = 1; n <= base->degree; n++) rest[n] = sth_plus(nodes[n], period);
  }
  for (isize n = chain->first_node; n <= chain->last_node; n++) {
    self->poses[0].x[n] = self->rest[n];
    base->rest[n] = self->rest[n].x2 - base->slab->level;
  }
}

static double lowest_point(const sth_wall *wall) {
  double lowest = wall->pieces[0].nodes[0].x2;
  for (isize i = 0; i < wall->piece_count; i++)
    lowest = fmin(lowest, wall->pieces[i].nodes[wall->degree].x2);
  return lowest;
}

// The wet edge leaves a curve's first end, and arrives at its last.
static void attach(const sth_curves *self, isize index, isize end, sth_wall *wall,
                   const sth_wall_piece *wet) {
  sth_chain *chain = &self->base.chains[index];
  sth_chain_end *tip = &chain->ends[end];
  tip->wet_edge = wet->edge;
  tip->floor = lowest_point(wall) - self->base.slab->level;
  tip->is_pinned = !chain->is_free && self->walls.is_corner[tip->vertex];
  wall->goes_on[end] |= chain->is_free;
  sth_contact *contact = &self->contacts[2 * index + end];
  const sth_xy apart =
      sth_minus(self->rest[sth_end_node(chain, end)], wet->nodes[end * wall->degree]);
  *contact =
      (sth_contact){.support = wall, .lap = sth_whole_periods(apart, self->base.slab->period)};
  if (tip->is_pinned) return;
  contact->wall = wall;
  contact->rest_place = wet->start + (end ? wet->length : 0);
  self->poses[0].places[2 * index + end] = contact->rest_place;
}

static sthedg_status find_contact(const sth_curves *self, isize chain, isize end) {
  const sthedg_mesh *mesh = self->base.slab->mesh;
  const int vertex = self->base.chains[chain].ends[end].vertex;
  for (sth_wall *wall = self->walls.walls; wall < self->walls.walls + self->walls.count; wall++)
    for (const sth_wall_piece *p = wall->pieces; p < wall->pieces + wall->piece_count; p++)
      if (mesh->representative[p->vertex[end]] == mesh->representative[vertex]) {
        attach(self, chain, end, wall, p);
        return STHEDG_OK;
      }
  return STH_FAIL(mesh->context, STHEDG_ERROR_MESH, "the interface ends on no wall at (%g, %g)",
                  mesh->x[vertex][0], mesh->x[vertex][1]);
}

static sthedg_status place_chain(const sth_curves *self, isize index) {
  const sth_chain *chain = &self->base.chains[index];
  lay_out_chain(self, chain);
  for (isize end = 0; end < 2 && !chain->is_closed; end++) STH_TRY(find_contact(self, index, end));
  if (chain->last_node - chain->first_node >= chain->ends[0].is_pinned + chain->ends[1].is_pinned)
    return STHEDG_OK;
  return STH_FAIL(
      self->base.slab->context, STHEDG_ERROR_MESH,
      "the interface from (%g, %g) is one straight edge between corners, and cannot move",
      self->rest[chain->first_node].x1, self->rest[chain->first_node].x2);
}

sthedg_status sth_curves_find_in_mesh(sth_curves *self, const sthedg_slab *slab, sth_arena *arena) {
  sth_interface *base = &self->base;
  STH_TRY(sth_interface_trace(base, slab, arena));
  base->kind = &sth_curves_kind;
  STH_TRY(sth_find_walls(&self->walls, base, arena));
  allocate(self, arena);
  STH_TRY(sth_check_memory(slab->context, arena));
  for (isize chain = 0; chain < base->chain_count; chain++) STH_TRY(place_chain(self, chain));
  sth_interface_number(base, arena);
  for (isize row = 0; row < base->timeline->rows; row++)
    self->sweeps[row] = sth_band_create(arena, base->mass.size, base->mass.width);
  STH_TRY(sth_check_memory(slab->context, arena));
  sth_curves_measure_shares(self);
  sth_curves_survey(self);
  return STHEDG_OK;
}

void sth_curves_advise(const sth_curves *self) {
  const sth_interface *base = &self->base;
  for (isize n = 0; n < 2 * base->chain_count; n++) {
    const sth_chain_end *end = &base->chains[n / 2].ends[n % 2];
    const double *x = base->slab->mesh->x[end->vertex];
    if (end->is_pinned)
      sth_warn(base->slab->context, STHEDG_WARNING_BOUNDARY,
               "the interface ends on a corner at (%g, %g), and stays pinned there at any angle",
               x[0], x[1]);
  }
}
