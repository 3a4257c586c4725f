// For kernels: the geometry of the same tetrahedron in a batch of cells, one cell in each lane.
#ifndef STH_BATCH_H
#define STH_BATCH_H

#include "fem/contract.h"
#include "slab/slab.h"

// The displacement's derivatives at a point, in the order of sth_shape.
typedef struct sth_bend {
  vec first[2][3], second[2][5];
} sth_bend;

typedef struct sth_batch {
  const sthedg_slab *slab;
  isize count; // lanes with a cell of their own; the others repeat the last
  isize cell[VEC_WIDTH];
  isize tet;
  double dt;
  vec origin[2], jacobian[2][2], orientation;
  vec modes[2][STH_MAX_SHAPE];
  sth_bend at[STH_MAX_POINTS];
} sth_batch;

// The map from the reference prism at a point.
typedef struct sth_metric {
  vec jacobian[2][2]; // F = dx / d(xi, eta)
  vec cofactor[2][2]; // |det F| times the inverse of F
  vec measure;        // |det F|
  vec sweep[2];       // the cofactor times the mesh velocity
} sth_metric;

// Points of one lane, as callbacks take them.
typedef struct sth_points {
  isize count;
  double x1[STH_MAX_POINTS], x2[STH_MAX_POINTS], t[STH_MAX_POINTS];
} sth_points;

#define sth_batch_start STH_SIMD(sth_batch_start)
#define sth_batch_select STH_SIMD(sth_batch_select)
#define sth_batch_locate STH_SIMD(sth_batch_locate)
#define sth_batch_points STH_SIMD(sth_batch_points)

// Once for a sweep over the cells, in a step of length `dt`.
void sth_batch_start(sth_batch *batch, const sthedg_slab *slab, double dt);

// Takes the cells from `first` on, and fills `at` with the derivatives up to an order from 0 to 2.
void sth_batch_select(sth_batch *batch, isize first, isize tet, isize order);

// The positions of a run of quadrature points, and then one lane's share of them.
void sth_batch_locate(const sth_batch *batch, isize first, isize count, vec (*x)[2]);
void sth_batch_points(const sth_batch *batch, isize first, isize count, vec (*x)[2], isize lane,
                      sth_points *points);

STH_INLINE sth_metric sth_batch_metric(const sth_batch *batch, isize q) {
  const sth_bend *bend = &batch->at[q];
  sth_metric m;
  for (isize i = 0; i < 2; i++)
    for (isize d = 0; d < 2; d++) m.jacobian[i][d] = batch->jacobian[i][d] + bend->first[i][d];
  m.cofactor[0][0] = batch->orientation * m.jacobian[1][1];
  m.cofactor[0][1] = -batch->orientation * m.jacobian[0][1];
  m.cofactor[1][0] = -batch->orientation * m.jacobian[1][0];
  m.cofactor[1][1] = batch->orientation * m.jacobian[0][0];
  m.measure = m.cofactor[0][0] * m.jacobian[0][0] + m.cofactor[0][1] * m.jacobian[1][0];
  const double rate = 1 / batch->dt;
  for (isize d = 0; d < 2; d++)
    m.sweep[d] =
        rate * (m.cofactor[d][0] * bend->first[0][2] + m.cofactor[d][1] * bend->first[1][2]);
  return m;
}

// The edge of constant time of a face, as mapped. It is as long as the face's spatial normal.
STH_INLINE void sth_face_tangent(const sth_metric *m, const sth_face *face, vec tangent[2]) {
  for (isize i = 0; i < 2; i++)
    tangent[i] = m->jacobian[i][0] * face->tangent[0] + m->jacobian[i][1] * face->tangent[1];
}

// The paper's n_t + u.n times the face's area, over dt, for the Piola components of u.
STH_INLINE vec sth_face_crossing(const sth_batch *batch, const sth_metric *m, const sth_face *face,
                                 const vec velocity[2]) {
  return (velocity[0] - m->sweep[0]) * face->normal[0] +
         (velocity[1] - m->sweep[1]) * face->normal[1] + m->measure * (face->normal[2] / batch->dt);
}

STH_INLINE vec sth_dot2(const vec x[2], const vec y[2]) { return x[0] * y[0] + x[1] * y[1]; }

// Copies a run of each lane's cell, from an array with `stride` values a cell.
STH_INLINE void sth_batch_gather(const sth_batch *batch, const double *from, isize stride,
                                 isize count, vec *to) {
  for (isize lane = 0; lane < VEC_WIDTH; lane++)
    for (isize i = 0; i < count; i++) to[i][lane] = from[batch->cell[lane] * stride + i];
}

#endif
