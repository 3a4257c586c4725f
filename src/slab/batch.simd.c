#include "slab/batch.h"

#include <string.h>

#include "slab/geometry.h"

void sth_batch_start(sth_batch *batch, const sthedg_slab *slab, double dt) {
  batch->slab = slab;
  batch->dt = dt;
  // What does not move, or has no second derivative, is never written again.
  memset(batch->modes, 0, sizeof batch->modes);
  memset(batch->at, 0, (size_t)slab->prism.points * sizeof *batch->at);
}

static void take_cells(sth_batch *batch, isize first) {
  const isize left = batch->slab->cell_count - first;
  batch->count = left < VEC_WIDTH ? left : VEC_WIDTH;
  for (isize lane = 0; lane < VEC_WIDTH; lane++) {
    batch->cell[lane] = first + (lane < left ? lane : left - 1);
    const sth_cell *cell = &batch->slab->cells[batch->cell[lane]];
    batch->orientation[lane] = cell->orientation;
    for (isize i = 0; i < 2; i++) {
      batch->origin[i][lane] = cell->origin[i];
      for (isize d = 0; d < 2; d++) batch->jacobian[i][d][lane] = cell->jacobian[i][d];
    }
  }
}

// Measured from the first node, so that a uniform displacement has no derivative at all.
static void expand_motion(sth_batch *batch, isize component, isize order) {
  const sth_shape *shape = &batch->slab->prism.shape;
  const int *node = shape->node[batch->tet];
  vec values[STH_MAX_TET];
  for (isize lane = 0; lane < VEC_WIDTH; lane++) {
    const double *motion = sth_cell_motion(batch->slab, batch->cell[lane], component);
    batch->origin[component][lane] += motion[0];
    for (isize i = 0; i < shape->size[0]; i++) values[i][lane] = motion[node[i]] - motion[0];
  }
  const isize rows = shape->size[0] + 3 * shape->size[1] + (order > 1 ? 5 * shape->size[2] : 0);
  sth_contract_lanes(rows, 1, shape->size[0], shape->expand[batch->tet][0], STH_MAX_TET, values, 1,
                     batch->modes[component], 1);
}

void sth_batch_select(sth_batch *batch, isize first, isize tet, isize order) {
  const sth_prism *prism = &batch->slab->prism;
  const isize *size = prism->shape.size, points = sth_used_points(prism, tet);
  batch->tet = tet;
  take_cells(batch, first);
  for (isize i = 0; i < 2; i++) {
    if (!batch->slab->moves[i]) continue;
    expand_motion(batch, i, order);
    const vec *slopes = batch->modes[i] + size[0];
    if (order > 0)
      sth_contract_lanes(points, 3, size[1], prism->value[0], STH_MAX_TET, slopes, 3,
                         batch->at[0].first[i], STH_VECTORS(sth_bend));
    if (order > 1 && size[2] > 0)
      sth_contract_lanes(points, 5, size[2], prism->value[0], STH_MAX_TET, slopes + 3 * size[1], 5,
                         batch->at[0].second[i], STH_VECTORS(sth_bend));
  }
}

void sth_batch_locate(const sth_batch *batch, isize first, isize count, vec (*x)[2]) {
  const sth_prism *prism = &batch->slab->prism;
  for (isize i = 0; i < 2; i++) {
    sth_contract_lanes(count, 1, batch->slab->moves[i] ? prism->shape.size[0] : 0,
                       prism->value[first], STH_MAX_TET, batch->modes[i], 1, &x[0][i], 2);
    for (isize q = 0; q < count; q++) {
      const double *place = prism->place[batch->tet][first + q];
      x[q][i] +=
          batch->origin[i] + batch->jacobian[i][0] * place[0] + batch->jacobian[i][1] * place[1];
    }
  }
}

void sth_batch_points(const sth_batch *batch, isize first, isize count, vec (*x)[2], isize lane,
                      sth_points *points) {
  const sthedg_slab *slab = batch->slab;
  const double span = slab->step_is_open ? batch->dt : 0;
  points->count = count;
  for (isize q = 0; q < count; q++) {
    points->x1[q] = x[q][0][lane];
    points->x2[q] = x[q][1][lane];
    points->t[q] = slab->clock->time + span * slab->prism.place[batch->tet][first + q][2];
  }
}

// The determinant is sampled on the lattice of degree k, which includes the corners.
static isize find_inverted_lane(sth_batch *batch) {
  const sth_prism *prism = &batch->slab->prism;
  const isize *size = prism->shape.size;
  for (isize i = 0; i < 2; i++)
    if (batch->slab->moves[i])
      sth_contract_lanes(prism->tet_size, 2, size[1], prism->to_lattice.at[0], STH_SQUARE,
                         batch->modes[i] + size[0], 3, batch->at[0].first[i],
                         STH_VECTORS(sth_bend));
  vec_bits valid = ~(vec_bits){0};
  for (isize q = 0; q < prism->tet_size; q++) valid &= sth_batch_metric(batch, q).measure > 0;
  for (isize lane = 0; lane < batch->count; lane++)
    if (!valid[lane]) return lane;
  return -1;
}

isize STH_SIMD(sth_find_inverted_cell)(const sthedg_slab *slab) {
  sth_batch *batch = slab->batch;
  sth_batch_start(batch, slab, 1);
  for (isize first = 0; first < slab->cell_count; first += VEC_WIDTH)
    for (isize tet = 0; tet < STH_PRISM_TETS; tet++) {
      sth_batch_select(batch, first, tet, 0);
      const isize lane = find_inverted_lane(batch);
      if (lane >= 0) return first + lane;
    }
  return -1;
}

sth_batch *STH_SIMD(sth_batch_create)(sth_arena *arena) { return STH_NEW(arena, sth_batch, 1); }
