#include "mover/rim.h"

// How far a corner may be from its two walls, relative to the mesh.
static const double rounding = 1e-14, most_gap = 1e-9;

enum { NEWTON_STEPS = 8 };

typedef struct follower {
  double rest_place;
  isize slide[2];
  double weight[2];
} follower;

typedef struct sth_rim_edge {
  const sth_wall *wall;
  const sth_wall_piece *piece;
  follower ends[2];
} sth_rim_edge;

static bool follows(const sth_curves *curves, const sth_wall *wall) {
  for (isize i = 0; i < 2 * curves->base.chain_count && !wall->is_straight; i++)
    if (curves->contacts[i].wall == wall) return true;
  return wall->body;
}

isize sth_rim_edge_count(const sth_curves *curves) {
  isize count = 0;
  for (const sth_wall *w = curves->walls.walls; w < curves->walls.walls + curves->walls.count; w++)
    if (follows(curves, w)) count += w->piece_count;
  return count;
}

static isize end_slide(const sth_curves *curves, const sth_wall *wall, isize end) {
  return 2 * (curves->base.chain_count + (wall - curves->walls.walls)) + end;
}

static follower find_follower(const sth_curves *curves, const sth_wall *wall, double place) {
  const double margin = 1e-12 * wall->length;
  follower found = {place, {end_slide(curves, wall, 0), end_slide(curves, wall, 1)}, {0, 0}};
  double gaps[2] = {place, wall->length - place};
  if (wall->is_closed) gaps[0] = gaps[1] = wall->length;
  for (isize i = 0; i < 2 * curves->base.chain_count; i++)
    for (isize side = 0; side < 2 && curves->contacts[i].wall == wall; side++) {
      double gap = (side ? 1 : -1) * (curves->contacts[i].rest_place - place);
      if (wall->is_closed) gap -= wall->length * floor((gap + margin) / wall->length);
      if (fabs(gap) <= margin) return (follower){place, {i, i}, {1, 0}};
      if (gap < 0 || gap > gaps[side] + margin) continue;
      gaps[side] = gap;
      found.slide[side] = i;
    }
  for (isize side = 0; side < 2; side++) found.weight[side] = gaps[1 - side] / (gaps[0] + gaps[1]);
  return found;
}

static int end_vertex(const sth_wall *wall, isize end) {
  return wall->pieces[end ? wall->piece_count - 1 : 0].vertex[end];
}

static const sth_wall *find_neighbour(const sth_rim *self, const sth_wall *wall, isize end) {
  const sth_walls *walls = &self->curves->walls;
  for (const sth_wall *other = walls->walls; other < walls->walls + walls->count; other++)
    if (other->body != wall->body &&
        sth_elastic_vertex(self->elastic, end_vertex(other, 1 - end)) ==
            sth_elastic_vertex(self->elastic, end_vertex(wall, end)))
      return other;
  return NULL;
}

// A wall that repeats slides as a whole, if anything else holds the mesh.
static void hold_wall(sth_rim *self, const sth_wall *wall) {
  const sth_curves *curves = self->curves;
  const bool is_following = follows(curves, wall);
  const bool drifts =
      wall->repeats && curves->base.chain_count + sth_body_count(curves->base.slab) > 0;
  for (const sth_wall_piece *p = wall->pieces; p < wall->pieces + wall->piece_count; p++) {
    for (isize end = 0; end < 2; end++) {
      const bool slides = drifts || (wall->is_straight && !curves->walls.is_corner[p->vertex[end]]);
      *sth_elastic_vertex(self->elastic, p->vertex[end]) =
          (sth_vertex){.freedom = slides && !is_following ? STH_SLIDING : STH_HELD,
                       .direction = wall->arcs[0].tangent};
    }
    if (!is_following) continue;
    self->bendings[self->edge_count] = (sth_bending){.edge = p->edge, .reversed = p->reversed};
    self->edges[self->edge_count++] = (sth_rim_edge){
        wall,
        p,
        {find_follower(curves, wall, p->start), find_follower(curves, wall, p->start + p->length)}};
  }
  for (isize end = 0; end < 2 && wall->body && !wall->is_closed; end++)
    self->neighbours[2 * (wall - curves->walls.walls) + end] = find_neighbour(self, wall, end);
}

sth_rim sth_rim_create(const sth_curves *curves, const sth_elastic *elastic, sth_bending *bendings,
                       sth_arena *arena) {
  const isize walls = curves->walls.count;
  sth_rim self = {.curves = curves,
                  .elastic = elastic,
                  .edges = STH_NEW(arena, sth_rim_edge, sth_rim_edge_count(curves)),
                  .bendings = bendings,
                  .slides = STH_NEW(arena, double, 2 * (curves->base.chain_count + walls)),
                  .neighbours = STH_NEW(arena, const sth_wall *, 2 * walls)};
  for (isize w = 0; w < walls && !arena->failed; w++) hold_wall(&self, &curves->walls.walls[w]);
  return self;
}

// Slides the end of a body's wall to where that crosses its neighbour. False if it cannot.
static bool close_corner(const sth_rim *self, const sth_wall *wall, isize end, isize row) {
  const sth_wall *other = self->neighbours[2 * (wall - self->curves->walls.walls) + end];
  const double extent = self->curves->base.slab->extent, start = end ? wall->length : 0;
  const sth_wall_point line = sth_wall_in_row(other, row, end ? 0 : other->length);
  double *slide = &self->slides[end_slide(self->curves, wall, end)];
  *slide = 0;
  for (int step = 0;; step++) {
    const sth_wall_point at = sth_wall_in_row(wall, row, start + *slide);
    const sth_xy apart = sth_minus(at.x, line.x);
    if (!other->is_straight) return sth_norm(apart) <= most_gap * extent;
    const double gap = sth_wedge(line.slope, apart), sine = sth_wedge(line.slope, at.slope);
    if (fabs(gap) <= rounding * extent || fabs(sine) < 1e-2 || step == NEWTON_STEPS)
      return fabs(gap) <= most_gap * extent;
    *slide -= gap / sine;
  }
}

static sthedg_status find_slides(const sth_rim *self, const sth_pose *pose) {
  const sth_curves *curves = self->curves;
  const sthedg_slab *slab = curves->base.slab;
  for (isize i = 0; i < 2 * curves->base.chain_count; i++)
    self->slides[i] = pose->places[i] - curves->contacts[i].rest_place;
  for (isize n = 0; n < 2 * curves->walls.count; n++) {
    const sth_wall *wall = &curves->walls.walls[n / 2];
    if (!self->neighbours[n] || close_corner(self, wall, n % 2, pose->row)) continue;
    const double *x = slab->mesh->x[end_vertex(wall, n % 2)];
    return STH_FAIL(
        slab->context, STHEDG_ERROR_GEOMETRY,
        "\"%s\" would part from the wall that it meets at (%g, %g) in the step from t = "
        "%g: it can only slide along a straight wall, or turn about that point",
        wall->body->name, x[0], x[1], slab->clock->time);
  }
  return STHEDG_OK;
}

static double place_of(const sth_rim *self, const follower *f) {
  return f->rest_place + f->weight[0] * self->slides[f->slide[0]] +
         f->weight[1] * self->slides[f->slide[1]];
}

sthedg_status sth_rim_follow(const sth_rim *self, const sth_pose *pose) {
  const isize m = self->curves->base.degree;
  STH_TRY(find_slides(self, pose));
  for (isize i = 0; i < self->edge_count; i++) {
    const sth_rim_edge *edge = &self->edges[i];
    const sth_body *body = edge->wall->body;
    sth_xy *nodes = self->bendings[i].displacement;
    sth_wall_fit_edge(edge->wall, place_of(self, &edge->ends[0]), place_of(self, &edge->ends[1]),
                      nodes);
    for (isize n = 0; n <= m; n++) {
      if (body) nodes[n] = sth_body_carry(body, body->rows[pose->row].position, nodes[n]);
      nodes[n] = sth_minus(nodes[n], edge->piece->nodes[n]);
    }
    for (isize end = 0; end < 2; end++)
      sth_elastic_vertex(self->elastic, edge->piece->vertex[end])->displacement = nodes[end * m];
  }
  return STHEDG_OK;
}
