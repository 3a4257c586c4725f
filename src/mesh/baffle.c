// Slits the mesh along interior edges. Where the slit parts the fan of triangles round a vertex,
// each part gets a vertex of its own; a free tip stays one.
#include <stdio.h>
#include <string.h>

#include "mesh/build.h"

typedef struct slitter {
  sthedg_mesh *mesh;
  const char *name;
  sth_arena scratch;
  bool *is_slit;    // of each edge
  bool *is_touched; // of each representative
  int *fan;         // of each corner, 3 * triangle + i: a tree of those that edges still join
  int *origin;      // of each new vertex
  int *vertex_fan;  // of each new vertex that is touched, and else -1
  int *next_twin;   // of each new vertex, or 0
} slitter;

static sthedg_status mark_given(const slitter *s, isize count, const int *vertices) {
  const sthedg_mesh *const mesh = s->mesh;
  for (const int *ends = vertices; ends < vertices + 2 * count; ends += 2) {
    const bool exist = ends[0] >= 0 && ends[0] < mesh->vertex_count && ends[1] >= 0 &&
                       ends[1] < mesh->vertex_count;
    const int edge = exist ? sth_mesh_find_edge(mesh, ends[0], ends[1]) : -1;
    if (edge < 0 || mesh->edges[edge].triangle[1] < 0)
      return STH_FAIL(mesh->context, STHEDG_ERROR_ARGUMENT,
                      "baffle \"%s\": vertices %d and %d are not the ends of an interior edge",
                      s->name, ends[0], ends[1]);
    s->is_slit[edge] = true;
  }
  return STHEDG_OK;
}

static sthedg_status mark_named(const slitter *s) {
  isize index = 0;
  STH_TRY(sth_mesh_find_boundary(s->mesh, s->name, &index));
  const sth_boundary *const curve = &s->mesh->boundaries[index];
  for (isize i = 0; i < curve->inner_count; i++) s->is_slit[curve->inner_edges[i]] = true;
  if (curve->inner_count > 0) return STHEDG_OK;
  return STH_FAIL(s->mesh->context, STHEDG_ERROR_MESH,
                  "\"%s\" cannot be a baffle: none of its lines is an edge inside the mesh. In "
                  "Gmsh, embed it with \"Curve{...} In Surface{...};\"",
                  s->name);
}

static int find_fan(const slitter *s, int corner) {
  while (s->fan[corner] != corner) corner = s->fan[corner] = s->fan[s->fan[corner]];
  return corner;
}

static int fan_at(const slitter *s, isize edge, isize which, isize end) {
  const sth_edge *const e = &s->mesh->edges[edge];
  return find_fan(s, 3 * e->triangle[which] + sth_side_corner(e->side[which], end));
}

static void gather_fans(const slitter *s) {
  const sthedg_mesh *const mesh = s->mesh;
  for (int corner = 0; corner < 3 * mesh->triangle_count; corner++) s->fan[corner] = corner;
  for (isize e = 0; e < mesh->edge_count; e++)
    for (isize end = 0; end < 2 && mesh->edges[e].triangle[1] >= 0; end++)
      if (s->is_slit[e])
        s->is_touched[mesh->representative[sth_edge_vertex(mesh, e, 0, end)]] = true;
      else
        s->fan[fan_at(s, e, 1, end)] = fan_at(s, e, 0, end);
}

// An edge is known by its ends, so one of them at least must be doubled.
static sthedg_status check_opening(const slitter *s) {
  const sthedg_mesh *const mesh = s->mesh;
  for (isize e = 0; e < mesh->edge_count; e++) {
    if (!s->is_slit[e] || fan_at(s, e, 0, 0) != fan_at(s, e, 1, 0) ||
        fan_at(s, e, 0, 1) != fan_at(s, e, 1, 1))
      continue;
    const double *const x = mesh->x[sth_edge_vertex(mesh, e, 0, 0)];
    return STH_FAIL(mesh->context, STHEDG_ERROR_MESH,
                    "baffle \"%s\" is a single edge with two free ends at (%g, %g): mesh it with "
                    "two edges or more",
                    s->name, x[0], x[1]);
  }
  return STHEDG_OK;
}

// The copy of a vertex that belongs to a fan. The first fan to ask keeps the vertex itself.
static int find_twin(const slitter *s, sthedg_mesh *slit, int vertex, int fan) {
  if (s->vertex_fan[vertex] < 0) s->vertex_fan[vertex] = fan;
  int twin = vertex;
  while (s->vertex_fan[twin] != fan && s->next_twin[twin] > 0) twin = s->next_twin[twin];
  if (s->vertex_fan[twin] == fan) return twin;
  const int added = s->next_twin[twin] = (int)slit->vertex_count++;
  slit->twin_count++;
  s->origin[added] = vertex;
  s->vertex_fan[added] = fan;
  memcpy(slit->x[added], slit->x[vertex], sizeof *slit->x);
  return added;
}

// Periodic images share a fan. `lowest` is zero, with room for each corner.
static void part_vertices(const slitter *s, sthedg_mesh *slit, int *lowest) {
  const sthedg_mesh *const mesh = s->mesh;
  for (int v = 0; v < mesh->vertex_count; v++) {
    s->origin[v] = v;
    s->vertex_fan[v] = -1;
  }
  for (int corner = 0; corner < 3 * mesh->triangle_count; corner++) {
    int *const vertex = &slit->triangles[corner / 3].vertex[corner % 3];
    if (s->is_touched[mesh->representative[*vertex]])
      *vertex = find_twin(s, slit, *vertex, find_fan(s, corner));
  }
  for (int v = 0; v < slit->vertex_count; v++) {
    const int fan = s->vertex_fan[v];
    if (fan >= 0 && lowest[fan] == 0) lowest[fan] = v + 1;
    slit->representative[v] = fan < 0 ? mesh->representative[v] : lowest[fan] - 1;
  }
}

static sthedg_status check_whole(const slitter *s, const sthedg_mesh *slit) {
  isize before = 0, after = 0;
  STH_TRY(sth_mesh_find_apart(s->mesh, &before));
  STH_TRY(sth_mesh_find_apart(slit, &after));
  if (after < 0 || before >= 0) return STHEDG_OK;
  const double *const x = slit->x[slit->triangles[after].vertex[0]];
  return STH_FAIL(slit->context, STHEDG_ERROR_MESH,
                  "baffle \"%s\" cuts the mesh in two, so that nothing leads from triangle %td to "
                  "triangle %td at (%g, %g): leave a gap, or run each part by itself",
                  s->name, sth_triangle_tag(slit, 0), sth_triangle_tag(slit, after), x[0], x[1]);
}

// Fills `slit`, a copy of the mesh with an empty topology arena. `faces` receives the new edges.
static sthedg_status build(slitter *s, isize count, sthedg_mesh *slit, int *faces) {
  const sthedg_mesh *const mesh = s->mesh;
  const isize room = mesh->vertex_count + 4 * count;
  s->origin = STH_NEW(&s->scratch, int, room);
  s->vertex_fan = STH_NEW(&s->scratch, int, room);
  s->next_twin = STH_NEW(&s->scratch, int, room);
  int *const lowest = STH_NEW(&s->scratch, int, 3 * mesh->triangle_count);
  slit->representative = STH_NEW(&slit->topology, int, room);
  slit->triangles = STH_NEW(&slit->topology, sth_triangle, mesh->triangle_count);
  STH_TRY(sth_check_memory(mesh->context, &s->scratch));
  STH_TRY(sth_check_memory(mesh->context, &slit->topology));
  memcpy(slit->x, mesh->x, (size_t)mesh->vertex_count * sizeof *mesh->x);
  memcpy(slit->triangles, mesh->triangles, (size_t)mesh->triangle_count * sizeof(sth_triangle));
  part_vertices(s, slit, lowest);
  STH_TRY(sth_mesh_connect(slit));
  for (int e = 0; e < slit->edge_count; e++) {
    const int old = sth_mesh_find_edge(mesh, s->origin[sth_edge_vertex(slit, e, 0, 0)],
                                       s->origin[sth_edge_vertex(slit, e, 0, 1)]);
    if (s->is_slit[old]) *faces++ = e;
  }
  return check_whole(s, slit);
}

static sthedg_status cut(slitter *s) {
  sthedg_mesh *const mesh = s->mesh;
  gather_fans(s);
  STH_TRY(check_opening(s));
  isize count = 0;
  for (isize e = 0; e < mesh->edge_count; e++) count += s->is_slit[e];
  int *const faces = STH_NEW(&s->scratch, int, 2 * count);
  mesh->arena.failed = false; // an earlier failure has been reported
  double(*const x)[2] = sth_arena_alloc(&mesh->arena, mesh->vertex_count + 4 * count, sizeof *x);
  STH_TRY(sth_check_memory(mesh->context, &mesh->arena));
  sthedg_mesh slit = *mesh;
  slit.topology = (sth_arena){0};
  slit.x = x;
  slit.tank_rows = 0;
  sthedg_status status = build(s, count, &slit, faces);
  // Nothing may fail once the mesh is cut. A new name changes the list, which the copy must have.
  if (status == STHEDG_OK) status = sth_mesh_reserve_edges(mesh, s->name, 2 * count);
  slit.arena = mesh->arena;
  slit.boundaries = mesh->boundaries;
  slit.boundary_count = mesh->boundary_count;
  slit.boundary_capacity = mesh->boundary_capacity;
  if (status == STHEDG_OK) status = sth_mesh_take_topology(mesh, &slit, s->origin, &s->scratch);
  if (status == STHEDG_OK)
    sth_mesh_add_reserved_edges(mesh, s->name, 2 * count, faces);
  else
    sth_arena_free(&slit.topology);
  return status;
}

static sthedg_status add_baffle(slitter *s, isize edge_count, const int *vertices) {
  sthedg_mesh *const mesh = s->mesh;
  s->is_slit = STH_NEW(&s->scratch, bool, mesh->edge_count);
  s->is_touched = STH_NEW(&s->scratch, bool, mesh->vertex_count);
  s->fan = STH_NEW(&s->scratch, int, 3 * mesh->triangle_count);
  STH_TRY(sth_check_memory(mesh->context, &s->scratch));
  STH_TRY(edge_count > 0 ? mark_given(s, edge_count, vertices) : mark_named(s));
  STH_TRY(cut(s));
  char note[STH_MESSAGE_SIZE];
  (void)snprintf(note, sizeof note, STH_INNER_NOTE, s->name);
  if (edge_count == 0) sth_mesh_drop_notes(mesh, note);
  return STHEDG_OK;
}

sthedg_status sthedg_mesh_add_baffle(sthedg_mesh *mesh, const char *name, int edge_count,
                                     const int *vertices) {
  STH_TRY(sth_mesh_check_changeable(mesh));
  STH_REQUIRE(mesh->context, name);
  if (!name[0]) return STH_FAIL(mesh->context, STHEDG_ERROR_ARGUMENT, "a baffle's name is empty");
  if (edge_count < 0)
    return STH_FAIL(mesh->context, STHEDG_ERROR_ARGUMENT,
                    "the edge count of baffle \"%s\" is negative (%d)", name, edge_count);
  if (edge_count > 0) STH_REQUIRE(mesh->context, vertices);
  slitter s = {.mesh = mesh, .name = name};
  const sthedg_status status = add_baffle(&s, edge_count, vertices);
  sth_arena_free(&s.scratch);
  return status;
}
