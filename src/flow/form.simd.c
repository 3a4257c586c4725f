// The two-fluid space-time HDG form, with convection integrated by parts once more than in the
// paper, so that uniform flows are exact whatever the quadrature.
#include "flow/work.h"

typedef struct velocity {
  vec value[2];
  vec slope[3][2]; // along xi, eta and tau
} velocity;

STH_INLINE velocity map_trial(const sth_piola *map, const sth_trial *trial, isize slopes) {
  const vec slope[3][2] = {{trial->slope[0], trial->slope[2]},
                           {trial->slope[1], -trial->slope[0]},
                           {trial->slope[3], trial->slope[4]}};
  velocity u = {{{0}}, {{{0}}}};
  STH_UNROLL
  for (isize i = 0; i < 2; i++) {
    u.value[i] = sth_dot2(map->matrix[i], trial->value);
    STH_UNROLL
    for (isize d = 0; d < slopes; d++)
      u.slope[d][i] = sth_dot2(map->matrix[i], slope[d]) + sth_dot2(map->slope[d][i], trial->value);
  }
  return u;
}

typedef struct tensor {
  vec at[2][2];
} tensor;

// `scale` times twice the strain rate.
STH_INLINE tensor viscous_stress(const sth_piola *map, const velocity *u, vec scale) {
  vec gradient[2][2];
  STH_UNROLL
  for (isize n = 0; n < 4; n++)
    gradient[n / 2][n % 2] =
        u->slope[0][n / 2] * map->inverse[0][n % 2] + u->slope[1][n / 2] * map->inverse[1][n % 2];
  const vec shear = scale * (gradient[0][1] + gradient[1][0]);
  return (tensor){{{2 * scale * gradient[0][0], shear}, {shear, 2 * scale * gradient[1][1]}}};
}

// Writes force . v + stress : grad v in terms of the reference test function.
STH_INLINE sth_test map_test(const sth_piola *map, const vec force[2], const tensor *stress) {
  sth_test test;
  vec along[2][2];
  STH_UNROLL
  for (isize n = 0; n < 4; n++)
    along[n / 2][n % 2] = sth_dot2(stress->at[n % 2], map->inverse[n / 2]);
  STH_UNROLL
  for (isize c = 0; c < 2; c++) {
    test.value[c] = force[0] * map->matrix[0][c] + force[1] * map->matrix[1][c];
    STH_UNROLL
    for (isize d = 0; d < 2; d++) {
      test.value[c] += along[d][0] * map->slope[d][0][c] + along[d][1] * map->slope[d][1][c];
      test.slope[d][c] = along[d][0] * map->matrix[0][c] + along[d][1] * map->matrix[1][c];
    }
  }
  return test;
}

// rho (du/dt + w . grad u) . v + 2 mu eps(u) : eps(v) - f . v
static void add_volume_terms(sth_flow_work *work) {
  for (isize q = 0; q < work->prism->volume_points; q++) {
    const sth_volume_terms *terms = &work->volume[q];
    const velocity u = map_trial(&terms->map, &work->trial[q], 3);
    vec force[2];
    STH_UNROLL
    for (isize i = 0; i < 2; i++)
      force[i] = terms->transport[0] * u.slope[0][i] + terms->transport[1] * u.slope[1][i] +
                 terms->transport[2] * u.slope[2][i] + terms->drag * u.value[i] - terms->push[i];
    const tensor stress = viscous_stress(&terms->map, &u, work->viscosity * terms->measure);
    work->test[q] = map_test(&terms->map, force, &stress);
  }
}

// rho (u - u of the last level) . v
static void add_bottom_terms(sth_flow_work *work, isize f) {
  const isize first = sth_first_face_point(work->prism, f);
  for (isize q = 0; q < work->prism->face_points; q++) {
    const sth_face_terms *terms = &work->face[f][q];
    const vec *value = work->trial[first + q].value;
    const vec jump[2] = {value[0] - work->previous[q][0], value[1] - work->previous[q][1]};
    const vec force[2] = {terms->cell_penalty * sth_dot2(terms->map.matrix[0], jump),
                          terms->cell_penalty * sth_dot2(terms->map.matrix[1], jump)};
    work->test[first + q] = map_test(&terms->map, force, &(const tensor){{{{0}}}});
  }
}

// With j = u - ubar, s = 2 mu eps(u) n, and the penalties of sth_face_terms:
//   (cell_penalty j - s + pbar n) . v - 2 mu eps(v) n . j + (s - facet_penalty j) . vbar + qbar u .
//   n
// A facet without a normal velocity of its own takes that of u, and its pressure then includes the
// normal viscous stress.
STH_INLINE void add_point_terms(sth_flow_work *work, isize f, isize q,
                                vec facet[STH_FACET_FIELDS]) {
  const sth_face_terms *terms = &work->face[f][q];
  const double *reference_normal = sth_faces[work->batch->tet][f].normal;
  const isize point = sth_first_face_point(work->prism, f) + q;
  const sth_trial *trial = &work->trial[point];
  const vec *along = terms->tangent, *n = terms->normal, across[2] = {along[1], -along[0]};
  const vec scale = terms->inverse_square, normal_scale = work->lanes[f].has_normal * scale;

  const velocity u = map_trial(&terms->map, trial, 2);
  const tensor stress = viscous_stress(&terms->map, &u, work->viscosity);
  const vec s[2] = {sth_dot2(stress.at[0], n), sth_dot2(stress.at[1], n)};
  const vec s_t = scale * sth_dot2(s, along), s_n = normal_scale * sth_dot2(s, across);
  const vec ubar_t = facet[STH_TANGENTIAL] + terms->given_tangential;
  const vec u_n = sth_dot2(u.value, across);
  const vec j_t = scale * (sth_dot2(u.value, along) - ubar_t);
  const vec j_n = normal_scale * (u_n - facet[STH_NORMAL]);
  const vec pressure = facet[STH_PRESSURE] + terms->given_pressure;

  const vec force_t = terms->cell_penalty * j_t - s_t;
  const vec force_n = terms->cell_penalty * j_n - s_n + terms->normal_drag * scale * u_n;
  vec force[2], j[2];
  STH_UNROLL
  for (isize i = 0; i < 2; i++) {
    force[i] = force_t * along[i] + force_n * across[i];
    j[i] = -work->viscosity * (j_t * along[i] + j_n * across[i]);
    work->traction[f][q][i] = force[i] + pressure * n[i];
  }
  const vec shear = j[0] * n[1] + j[1] * n[0];
  const tensor adjoint = {{{2 * j[0] * n[0], shear}, {shear, 2 * j[1] * n[1]}}};
  sth_test test = map_test(&terms->map, force, &adjoint);
  for (isize c = 0; c < 2; c++) test.value[c] += pressure * reference_normal[c];
  work->test[point] = test;

  facet[STH_PRESSURE] =
      trial->value[0] * reference_normal[0] + trial->value[1] * reference_normal[1];
  facet[STH_TANGENTIAL] =
      s_t - terms->facet_penalty * j_t + scale * (terms->inflow * ubar_t - terms->given_shear);
  facet[STH_NORMAL] = s_n - terms->facet_penalty * j_n;
}

static void add_face_terms(sth_flow_work *work, isize f) {
  const sth_prism *prism = work->prism;
  const isize fields = sth_face_has_normal(work->flow, &sth_faces[work->batch->tet][f]) ? 3 : 2;
  vec facet[STH_MAX_FACE_POINTS][STH_FACET_FIELDS];
  if (fields < STH_FACET_FIELDS)
    for (isize q = 0; q < prism->face_points; q++) facet[q][STH_NORMAL] = (vec){0};
  sth_contract_lanes(prism->face_points, fields, prism->face_size, prism->facet_value[0],
                     STH_MAX_FACE, work->in.facet[f][0], STH_FACET_FIELDS, facet[0],
                     STH_FACET_FIELDS);
  for (isize q = 0; q < prism->face_points; q++) add_point_terms(work, f, q, facet[q]);
  sth_contract_lanes(prism->face_size, fields, prism->face_points, prism->facet_tested[0],
                     STH_MAX_FACE_POINTS, facet[0], STH_FACET_FIELDS, work->out.facet[f][0],
                     STH_FACET_FIELDS);
}

// Sums a run of points against the cell's test functions.
static void integrate(sth_flow_work *work, isize first, isize count) {
  const sth_prism *prism = work->prism;
  const sth_flow_tables *tables = &work->flow->tables;
  sth_contract_lanes(prism->tet_size, 2, count, &prism->tested[0][first], STH_MAX_POINTS,
                     work->test[first].value, STH_VECTORS(sth_test), work->test_modes, 2);
  sth_contract_lanes(prism->slope_size, 4, count, &prism->tested[0][first], STH_MAX_POINTS,
                     work->test[first].slope[0], STH_VECTORS(sth_test),
                     work->test_modes + 2 * prism->tet_size, 4);
  sth_contract_lanes(tables->size, 1, tables->test_size, tables->reduce[work->batch->tet][0],
                     STH_MAX_TEST, work->test_modes, 1, work->out.cell, 1);
}

void sth_flow_evaluate(sth_flow_work *work) {
  const sth_prism *prism = work->prism;
  const sth_flow_tables *tables = &work->flow->tables;
  const isize points = sth_used_points(prism, work->batch->tet), volume = prism->volume_points;
  vec modes[STH_MAX_TRIAL];
  const vec *slopes = modes + 2 * prism->tet_size;
  sth_contract_lanes(tables->trial_size, 1, tables->size, tables->expand[work->batch->tet][0],
                     STH_MAX_VELOCITY, work->in.cell, 1, modes, 1);
  sth_contract_lanes(points, 2, prism->tet_size, prism->value[0], STH_MAX_TET, modes, 2,
                     work->trial[0].value, STH_VECTORS(sth_trial));
  sth_contract_lanes(volume, 5, prism->slope_size, prism->value[0], STH_MAX_TET, slopes, 5,
                     work->trial[0].slope, STH_VECTORS(sth_trial));
  sth_contract_lanes(points - volume, 3, prism->slope_size, prism->value[volume], STH_MAX_TET,
                     slopes, 5, work->trial[volume].slope, STH_VECTORS(sth_trial));
}

void sth_flow_apply(sth_flow_work *work) {
  add_volume_terms(work);
  for (isize f = 0; f < STH_FACES; f++) {
    const sth_face_role role = sth_faces[work->batch->tet][f].role;
    if (role == STH_BOTTOM) add_bottom_terms(work, f);
    if (role == STH_INNER || role == STH_LATERAL) add_face_terms(work, f);
  }
  integrate(work, 0, sth_used_points(work->prism, work->batch->tet));
}

void sth_flow_apply_face(sth_flow_work *work, isize face) {
  add_face_terms(work, face);
  integrate(work, sth_first_face_point(work->prism, face), work->prism->face_points);
}
