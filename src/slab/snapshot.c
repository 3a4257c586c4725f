#include "slab/snapshot.h"

enum { NEWTON_STEPS = 30 };

// After a near miss, a search looks at this many more triangles for a hit.
enum { PATIENCE = 100 };

// How far outside its reference triangle a point is inside by rounding, near, and lost.
static const double margin = 1e-9, near = 0.05, lost = 1;

typedef struct sth_snapshot_node {
  sth_xy x;
  double values[STH_SNAPSHOT_FIELDS];
} node;

typedef struct sth_snapshot_box {
  sth_xy centre, reach;
} box;

static box bound(isize count, const node *nodes) {
  sth_xy low = nodes[0].x, high = low;
  for (isize n = 1; n < count; n++) {
    low = (sth_xy){fmin(low.x1, nodes[n].x.x1), fmin(low.x2, nodes[n].x.x2)};
    high = (sth_xy){fmax(high.x1, nodes[n].x.x1), fmax(high.x2, nodes[n].x.x2)};
  }
  return (box){sth_between(low, high, 0.5), sth_times(0.7, sth_minus(high, low))};
}

static void sample_cells(const sth_snapshot *self, const sthedg_slab *slab, sth_sampler sampler) {
  const sth_basis *basis = self->basis;
  const double k = (double)basis->degree;
  for (isize n = 0; n < basis->size; n++) {
    const sth_spot spot =
        sth_section_spot(&slab->section, basis->power[n][0] / k, basis->power[n][1] / k);
    for (isize cell = 0; cell < slab->cell_count; cell++) {
      node *at = &self->nodes[slab->triangles[cell] * basis->size + n];
      at->x = sth_xy_of(sth_slab_frame(slab, cell, &spot).x);
      if (sampler.sample) sampler.sample(sampler.source, cell, &spot, at->values);
    }
  }
}

sthedg_status sth_snapshot_take(sth_snapshot *self, const sthedg_slab *slab, sth_sampler sampler,
                                sth_arena *arena) {
  const isize count = slab->mesh->triangle_count, size = slab->reference.triangle.size;
  *self = (sth_snapshot){.mesh = slab->mesh,
                         .basis = &slab->reference.triangle,
                         .period = slab->period,
                         .nodes = STH_NEW(arena, node, size * count),
                         .boxes = STH_NEW(arena, box, count),
                         .queue = STH_NEW(arena, int, count),
                         .visits = STH_NEW(arena, long, count)};
  STH_TRY(sth_agree(slab->context, sth_check_memory(slab->context, arena)));
  sample_cells(self, slab, sampler);
  sth_sum(slab->context, count * size * (2 + STH_SNAPSHOT_FIELDS), (double *)self->nodes);
  for (isize t = 0; t < count; t++) self->boxes[t] = bound(size, self->nodes + t * size);
  return STHEDG_OK;
}

// A nodal function is a product of one factor in each barycentric coordinate.
typedef struct factors {
  double value[STH_MAX_DEGREE + 1], slope[STH_MAX_DEGREE + 1];
} factors;

static factors find_factors(isize degree, double share) {
  factors f = {{1}, {0}};
  for (isize i = 1; i <= degree; i++) {
    const double next = ((double)degree * share - (double)(i - 1)) / (double)i;
    f.slope[i] = f.slope[i - 1] * next + f.value[i - 1] * (double)degree / (double)i;
    f.value[i] = f.value[i - 1] * next;
  }
  return f;
}

sth_snapshot_point sth_snapshot_at(const sth_snapshot *self, isize triangle, double xi,
                                   double eta) {
  const isize k = self->basis->degree;
  const node *nodes = self->nodes + triangle * self->basis->size;
  const factors a = find_factors(k, 1 - xi - eta), b = find_factors(k, xi);
  const factors c = find_factors(k, eta);
  sth_snapshot_point point = {0};
  for (isize n = 0; n < self->basis->size; n++) {
    const isize j = self->basis->power[n][0], l = self->basis->power[n][1], i = k - j - l;
    const double value = a.value[i] * b.value[j] * c.value[l];
    const double fall = a.slope[i] * b.value[j] * c.value[l];
    const sth_xy x = sth_minus(nodes[n].x, nodes[0].x);
    point.x = sth_along(point.x, value, x);
    point.slope[0] = sth_along(point.slope[0], a.value[i] * b.slope[j] * c.value[l] - fall, x);
    point.slope[1] = sth_along(point.slope[1], a.value[i] * b.value[j] * c.slope[l] - fall, x);
    sth_add_scaled(STH_SNAPSHOT_FIELDS, value, nodes[n].values, point.values);
  }
  point.x = sth_plus(point.x, nodes[0].x);
  return point;
}

// Newton's method, in short strides. Returns how far outside the triangle the point lies.
static double invert(const sth_snapshot *self, isize triangle, sth_xy x,
                     sth_snapshot_point *point) {
  double xi = 1.0 / 3, eta = xi, stride = INFINITY;
  for (int step = 0; step < NEWTON_STEPS; step++) {
    const double outside = fmax(fmax(-xi, -eta), xi + eta - 1);
    if (!(outside < lost)) break;
    *point = sth_snapshot_at(self, triangle, xi, eta);
    if (stride < 1e2 * margin) return outside;
    const sth_xy miss = sth_minus(x, point->x);
    const double size = sth_wedge(point->slope[0], point->slope[1]);
    const sth_xy move = {sth_wedge(miss, point->slope[1]) / size,
                         sth_wedge(point->slope[0], miss) / size};
    stride = sth_norm(move);
    xi += move.x1 * fmin(1, 0.4 / stride);
    eta += move.x2 * fmin(1, 0.4 / stride);
  }
  return INFINITY;
}

static double try_triangle(const sth_snapshot *self, isize triangle, sth_xy x,
                           sth_snapshot_point *point) {
  const box *b = &self->boxes[triangle];
  x = sth_minus(x, sth_whole_periods(sth_minus(x, b->centre), self->period));
  if (fabs(x.x1 - b->centre.x1) > b->reach.x1 || fabs(x.x2 - b->centre.x2) > b->reach.x2)
    return INFINITY;
  return invert(self, triangle, x, point);
}

static isize queue_neighbours(const sth_snapshot *self, int triangle, isize count) {
  for (isize side = 0; side < 3; side++) {
    const int edge = self->mesh->triangles[triangle].edge[side];
    const int *pair = self->mesh->edges[edge].triangle;
    const int next = pair[pair[0] == triangle];
    if (next < 0 || sth_is_interface(self->mesh, edge) || self->visits[next] == self->search)
      continue;
    self->visits[next] = self->search;
    self->queue[count++] = next;
  }
  return count;
}

bool sth_snapshot_find(sth_snapshot *self, sth_xy x, int *triangle, sth_snapshot_point *point) {
  double least = INFINITY;
  self->queue[0] = *triangle;
  self->visits[*triangle] = ++self->search;
  for (isize head = 0, count = 1, left = PATIENCE; head < count && left > 0; head++) {
    sth_snapshot_point trial;
    const double outside = try_triangle(self, self->queue[head], x, &trial);
    if (outside < least) {
      least = outside;
      *point = trial;
      *triangle = self->queue[head];
    }
    if (least <= margin) break;
    left -= least < near;
    count = queue_neighbours(self, self->queue[head], count);
  }
  return isfinite(least);
}
