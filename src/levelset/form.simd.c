// The space-time EDG form of the level set, with a cell in each lane. Like the flow's, it is
// integrated by parts once more than in the paper, divided by dt, and applied to unit vectors to
// give the matrix.
#include <string.h>

#include "levelset/levelset.h"
#include "slab/batch.h"

// Facets that nothing crosses would have no equation, so all are upwinded by at least this part of
// the cell's flux in time.
static const double least_upwinding = 1e-3;

typedef struct face_terms {
  vec cell_penalty, facet_penalty, inflow, given;
} face_terms;

typedef struct sth_levelset_work {
  const sthedg_levelset *levelset;
  const sth_prism *prism;
  sth_batch *batch;
  bool for_matrix;
  vec velocity[STH_MAX_POINTS][2]; // Piola components
  vec transport[STH_MAX_VOLUME_POINTS][3], source[STH_MAX_VOLUME_POINTS];
  face_terms face[STH_FACES][STH_MAX_FACE_POINTS];

  vec in[2 * STH_MAX_TET], out[2 * STH_MAX_TET];
  vec value[STH_MAX_POINTS], slope[STH_MAX_VOLUME_POINTS][3], test[STH_MAX_POINTS];
  vec x[STH_MAX_POINTS][2];
  sth_points points;
} sth_levelset_work;

sth_levelset_work *STH_SIMD(sth_levelset_work_create)(sth_arena *arena) {
  return STH_NEW(arena, sth_levelset_work, 1);
}

// Evaluates a field on a run of one lane's points, which must have been located.
static sthedg_status evaluate(sth_levelset_work *work, const sth_field *field, isize first,
                              isize count, isize lane, double *values) {
  const sth_batch *batch = work->batch;
  const sth_points *at = &work->points;
  sth_batch_points(batch, first, count, work->x, lane, &work->points);
  return sth_field_evaluate(batch->slab->context, field, count, at->x1, at->x2, at->t,
                            batch->slab->cells[batch->cell[lane]].fluid, values);
}

static sthedg_status find_velocity(sth_levelset_work *work) {
  const sth_carrier *carrier = &work->levelset->carrier;
  const sth_prism *prism = work->prism;
  const sth_batch *batch = work->batch;
  const isize points = sth_used_points(prism, batch->tet);
  if (!carrier->field.fn) {
    vec modes[2 * STH_MAX_TET];
    sth_batch_gather(batch, carrier->modes + batch->tet * carrier->mode_stride,
                     STH_TETS * carrier->mode_stride, 2 * prism->tet_size, modes);
    sth_contract_lanes(points, 2, prism->tet_size, prism->value[0], STH_MAX_TET, modes, 2,
                       work->velocity[0], 2);
    return STHEDG_OK;
  }
  memset(work->velocity, 0, sizeof work->velocity);
  sth_batch_locate(batch, 0, points, work->x);
  for (isize lane = 0; lane < batch->count; lane++) {
    double values[2 * STH_MAX_POINTS];
    STH_TRY(evaluate(work, &carrier->field, 0, points, lane, values));
    for (isize n = 0; n < 2 * points; n++) work->velocity[n / 2][n % 2][lane] = values[n];
  }
  for (isize q = 0; q < points; q++) {
    const sth_metric m = sth_batch_metric(batch, q);
    const vec u[2] = {work->velocity[q][0], work->velocity[q][1]};
    for (isize d = 0; d < 2; d++) work->velocity[q][d] = sth_dot2(m.cofactor[d], u);
  }
  return STHEDG_OK;
}

static sthedg_status linearize_volume(sth_levelset_work *work) {
  const sth_batch *batch = work->batch;
  const isize count = work->prism->volume_points;
  const double rate = 1 / batch->dt;
  for (isize q = 0; q < count; q++) {
    const sth_metric m = sth_batch_metric(batch, q);
    for (isize d = 0; d < 2; d++) work->transport[q][d] = work->velocity[q][d] - m.sweep[d];
    work->transport[q][2] = rate * m.measure;
    work->source[q] = (vec){0};
  }
  if (!work->levelset->source.fn || work->for_matrix) return STHEDG_OK;
  sth_batch_locate(batch, 0, count, work->x);
  for (isize lane = 0; lane < batch->count; lane++) {
    double values[STH_MAX_VOLUME_POINTS];
    STH_TRY(evaluate(work, &work->levelset->source, 0, count, lane, values));
    for (isize q = 0; q < count; q++)
      work->source[q][lane] = values[q] * work->transport[q][2][lane] * batch->dt;
  }
  return STHEDG_OK;
}

static vec on_boundary(const sth_batch *batch, const sth_face *face) {
  const sthedg_mesh *mesh = batch->slab->mesh;
  vec mask = {0};
  for (isize lane = 0; lane < batch->count && face->role == STH_LATERAL; lane++) {
    const int edge = mesh->triangles[batch->slab->triangles[batch->cell[lane]]].edge[face->index];
    mask[lane] = mesh->edges[edge].triangle[1] < 0;
  }
  return mask;
}

static sthedg_status give_inflow(sth_levelset_work *work, isize f, vec entering) {
  const sth_field *inflow = &work->levelset->inflow;
  const isize first = sth_first_face_point(work->prism, f), count = work->prism->face_points;
  bool located = false;
  for (isize lane = 0; lane < work->batch->count; lane++) {
    if (entering[lane] == 0) continue;
    if (!located) sth_batch_locate(work->batch, first, count, work->x);
    located = true;
    double values[STH_MAX_FACE_POINTS];
    STH_TRY(evaluate(work, inflow, first, count, lane, values));
    for (isize q = 0; q < count; q++)
      work->face[f][q].given[lane] =
          inflow->fn ? values[q] : work->batch->slab->level - work->points.x2[q];
  }
  return STHEDG_OK;
}

static sthedg_status linearize_face(sth_levelset_work *work, isize f) {
  const sth_batch *batch = work->batch;
  const sth_face *face = &sth_faces[batch->tet][f];
  const isize first = sth_first_face_point(work->prism, f);
  const vec is_outer = on_boundary(batch, face);
  const double least_speed = work->levelset->carrier.reference_speed;
  vec entering = {0};
  for (isize q = 0; q < work->prism->face_points; q++) {
    const sth_metric m = sth_batch_metric(batch, first + q);
    const vec crossing = sth_face_crossing(batch, &m, face, work->velocity[first + q]);
    vec tangent[2];
    sth_face_tangent(&m, face, tangent);
    const vec least = vec_max(least_speed * vec_sqrt(sth_dot2(tangent, tangent)),
                              m.measure * (least_upwinding / batch->dt));
    const vec upwind = vec_max(least, vec_abs(crossing));
    const vec inflow = -is_outer * vec_negative_part(crossing);
    work->face[f][q] = (face_terms){(upwind - crossing) / 2, (upwind + crossing) / 2, inflow, {0}};
    entering += inflow;
  }
  return work->for_matrix ? STHEDG_OK : give_inflow(work, f, entering);
}

// The last level enters through the bottom like any other inflow.
static void linearize_bottom(sth_levelset_work *work, isize f) {
  const sth_prism *prism = work->prism;
  vec modes[STH_MAX_FACE];
  sth_batch_gather(work->batch, work->levelset->accepted, prism->face_size, prism->face_size,
                   modes);
  sth_contract_lanes(prism->face_points, 1, work->for_matrix ? 0 : prism->face_size,
                     prism->facet_value[0], STH_MAX_FACE, modes, 1, &work->face[f][0].given,
                     STH_VECTORS(face_terms));
  for (isize q = 0; q < prism->face_points; q++)
    work->face[f][q].cell_penalty =
        sth_batch_metric(work->batch, sth_first_face_point(prism, f) + q).measure / work->batch->dt;
}

static sthedg_status linearize(sth_levelset_work *work, isize first, isize tet) {
  sth_batch_select(work->batch, first, tet, 1);
  STH_TRY(find_velocity(work));
  STH_TRY(linearize_volume(work));
  for (isize f = 0; f < STH_FACES; f++) {
    const sth_face_role role = sth_faces[tet][f].role;
    if (role == STH_BOTTOM) linearize_bottom(work, f);
    if (role == STH_INNER || role == STH_LATERAL) STH_TRY(linearize_face(work, f));
  }
  return STHEDG_OK;
}

// (d phi/dt + u . grad phi - s) m
static void add_volume_terms(sth_levelset_work *work) {
  const sth_prism *prism = work->prism;
  vec slopes[STH_MAX_SLOPE][3];
  for (isize d = 0; d < 3; d++)
    sth_contract_lanes(prism->slope_size, 1, prism->tet_size,
                       prism->derivative[work->batch->tet][d].at[0], STH_SQUARE, work->in, 1,
                       &slopes[0][d], 3);
  sth_contract_lanes(prism->volume_points, 3, prism->slope_size, prism->value[0], STH_MAX_TET,
                     slopes[0], 3, work->slope[0], 3);
  for (isize q = 0; q < prism->volume_points; q++)
    work->test[q] = sth_dot2(work->transport[q], work->slope[q]) +
                    work->transport[q][2] * work->slope[q][2] - work->source[q];
}

// (phi - phibar) (cell_penalty m - facet_penalty mbar) + inflow (phibar - given) mbar
static void add_face_terms(sth_levelset_work *work, isize f) {
  const sth_prism *prism = work->prism;
  const sth_skeleton *skeleton = &work->levelset->skeleton;
  const int *unknown = skeleton->unknown[work->batch->tet][f];
  const isize first = sth_first_face_point(prism, f);
  vec nodal[STH_MAX_FACE], facet[STH_MAX_FACE_POINTS];
  for (isize i = 0; i < prism->face_size; i++) nodal[i] = work->in[unknown[i]];
  sth_contract_lanes(prism->face_points, 1, prism->face_size, skeleton->value[0], STH_MAX_FACE,
                     nodal, 1, facet, 1);
  for (isize q = 0; q < prism->face_points; q++) {
    const face_terms *terms = &work->face[f][q];
    const vec jump = work->value[first + q] - facet[q];
    work->test[first + q] = terms->cell_penalty * jump;
    facet[q] = terms->inflow * (facet[q] - terms->given) - terms->facet_penalty * jump;
  }
  sth_contract_lanes(prism->face_size, 1, prism->face_points, skeleton->tested[0],
                     STH_MAX_FACE_POINTS, facet, 1, nodal, 1);
  for (isize i = 0; i < prism->face_size; i++) work->out[unknown[i]] += nodal[i];
}

static void add_bottom_terms(sth_levelset_work *work, isize f) {
  const isize first = sth_first_face_point(work->prism, f);
  for (isize q = 0; q < work->prism->face_points; q++)
    work->test[first + q] =
        work->face[f][q].cell_penalty * (work->value[first + q] - work->face[f][q].given);
}

// Takes `in` to `out`. Without `with_cell`, the cell's unknowns are known to be zero.
static void apply(sth_levelset_work *work, bool with_cell) {
  const sth_prism *prism = work->prism;
  const isize tet = work->batch->tet, volume = prism->volume_points;
  const isize points = sth_used_points(prism, tet), first = with_cell ? 0 : volume;
  memset(work->out, 0, (size_t)work->levelset->skeleton.size[tet] * sizeof *work->out);
  sth_contract_lanes(points - volume, 1, with_cell ? prism->tet_size : 0, prism->value[volume],
                     STH_MAX_TET, work->in, 1, work->value + volume, 1);
  if (with_cell) add_volume_terms(work);
  for (isize f = 0; f < STH_FACES; f++) {
    const sth_face_role role = sth_faces[tet][f].role;
    if (role == STH_BOTTOM) add_bottom_terms(work, f);
    if (role == STH_INNER || role == STH_LATERAL) add_face_terms(work, f);
  }
  sth_contract_lanes(prism->tet_size, 1, points - first, &prism->tested[0][first], STH_MAX_POINTS,
                     work->test + first, 1, work->out, 1);
}

static sth_levelset_work *start(const sthedg_levelset *levelset, bool for_matrix) {
  const sthedg_slab *slab = levelset->base.slab;
  sth_levelset_work *work = levelset->work;
  work->levelset = levelset;
  work->prism = &slab->prism;
  work->batch = slab->batch;
  work->for_matrix = for_matrix;
  sth_batch_start(work->batch, slab, slab->dt);
  return work;
}

static void apply_to_unknowns(sth_levelset_work *work) {
  const sthedg_levelset *levelset = work->levelset;
  const sth_batch *batch = work->batch;
  const isize size = levelset->skeleton.size[batch->tet];
  for (isize lane = 0; lane < VEC_WIDTH; lane++) {
    const isize at = sth_levelset_offset(levelset, batch->cell[lane], batch->tet);
    for (isize i = 0; i < size; i++)
      work->in[i][lane] = levelset->start[at + i] + levelset->base.unknowns[at + i];
  }
  apply(work, true);
  for (isize lane = 0; lane < batch->count; lane++) {
    double *rows =
        levelset->residual + sth_levelset_offset(levelset, batch->cell[lane], batch->tet);
    for (isize i = 0; i < size; i++) rows[i] = -work->out[i][lane];
  }
}

sthedg_status STH_SIMD(sth_levelset_sweep)(const sthedg_levelset *levelset) {
  sth_levelset_work *work = start(levelset, false);
  for (isize first = 0; first < levelset->base.slab->cell_count; first += VEC_WIDTH)
    for (isize tet = 0; tet < STH_TETS; tet++) {
      STH_TRY(linearize(work, first, tet));
      apply_to_unknowns(work);
    }
  return STHEDG_OK;
}

static double *lane_matrix(const sthedg_levelset *levelset, isize lane, isize tet) {
  return levelset->matrices + (STH_TETS * lane + tet) * sth_levelset_matrix_size(levelset);
}

static void apply_to_unit_vectors(sth_levelset_work *work) {
  const isize tet = work->batch->tet, size = work->levelset->skeleton.size[tet];
  memset(work->in, 0, sizeof work->in);
  for (isize column = 0; column < size; column++) {
    work->in[column] = vec_all(1);
    apply(work, column < work->prism->tet_size);
    work->in[column] = (vec){0};
    for (isize lane = 0; lane < work->batch->count; lane++) {
      double *entries = lane_matrix(work->levelset, lane, tet) + column * size;
      for (isize i = 0; i < size; i++) entries[i] = work->out[i][lane];
    }
  }
}

sthedg_status STH_SIMD(sth_levelset_assemble)(const sthedg_levelset *levelset, isize cell,
                                              double *matrices[STH_TETS]) {
  sth_levelset_work *work = cell == 0 ? start(levelset, true) : levelset->work;
  for (isize tet = 0; tet < STH_TETS; tet++) {
    matrices[tet] = lane_matrix(levelset, cell % VEC_WIDTH, tet);
    if (cell % VEC_WIDTH != 0) continue;
    STH_TRY(linearize(work, cell, tet));
    apply_to_unit_vectors(work);
  }
  return STHEDG_OK;
}
