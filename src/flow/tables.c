#include "flow/tables.h"

#include <math.h>

#include "fem/quadrature.h"

enum { MODES = 2 * STH_MAX_TET };

// Orthonormal rows of modes: first those that span the divergence, then the velocity space.
typedef struct rows {
  isize count, length;
  double at[MODES][MODES];
} rows;

static void append_orthonormal(rows *basis, const double *candidate) {
  double *row = basis->at[basis->count];
  sth_copy(basis->length, candidate, row);
  for (int sweep = 0; sweep < 2; sweep++)
    for (isize i = 0; i < basis->count; i++)
      sth_add_scaled(basis->length, -sth_dot(basis->length, basis->at[i], row), basis->at[i], row);
  const double norm = sqrt(sth_dot(basis->length, row, row));
  for (isize j = 0; j < basis->length; j++) row[j] /= norm;
  basis->count++;
}

// Ties go to the first, so that rounding does not decide.
static isize least_spanned_mode(const rows *basis) {
  isize best = 0;
  double least = INFINITY;
  for (isize j = 0; j < basis->length; j++) {
    double spanned = 0;
    for (isize i = 0; i < basis->count; i++) spanned += basis->at[i][j] * basis->at[i][j];
    if (spanned >= least - 1e-6) continue;
    least = spanned;
    best = j;
  }
  return best;
}

static void divergence_row(const sth_prism *prism, isize tet, isize i, double *row) {
  for (isize j = 0; j < prism->tet_size; j++)
    for (isize c = 0; c < 2; c++) row[2 * j + c] = prism->derivative[tet][c].at[i][j];
}

static void find_velocity_space(const sth_prism *prism, isize tet, sth_flow_tables *tables) {
  rows basis = {.length = 2 * prism->tet_size};
  for (isize i = 0; i < prism->slope_size; i++) {
    double row[MODES] = {0};
    divergence_row(prism, tet, i, row);
    append_orthonormal(&basis, row);
  }
  for (isize u = 0; u < tables->size; u++) {
    double unit[MODES] = {0};
    unit[least_spanned_mode(&basis)] = 1;
    append_orthonormal(&basis, unit);
    sth_copy(basis.length, basis.at[basis.count - 1], tables->modes[tet][u]);
  }
}

// Row i of a matrix between scalar polynomials, applied to one component.
static double on_component(const sth_prism *prism, const double *row, const double *modes,
                           isize component) {
  double sum = 0;
  for (isize j = 0; j < prism->tet_size; j++) sum += row[j] * modes[2 * j + component];
  return sum;
}

// The modes of a test function, and those of its derivatives.
static void list_test_modes(const sth_prism *prism, isize tet, const double *modes, double *test) {
  sth_copy(2 * prism->tet_size, modes, test);
  test += 2 * prism->tet_size;
  for (isize i = 0; i < prism->slope_size; i++)
    for (isize d = 0; d < 4; d++)
      test[4 * i + d] = on_component(prism, prism->derivative[tet][d / 2].at[i], modes, d % 2);
}

static void tabulate_function(const sth_prism *prism, isize tet, isize u, sth_flow_tables *tables) {
  static const int direction[5] = {0, 1, 0, 2, 2}, component[5] = {0, 0, 1, 0, 1};
  const double *modes = tables->modes[tet][u];
  const isize length = 2 * prism->tet_size;
  list_test_modes(prism, tet, modes, tables->reduce[tet][u]);
  for (isize j = 0; j < length; j++) tables->expand[tet][j][u] = modes[j];
  for (isize i = 0; i < 5 * prism->slope_size; i++)
    tables->expand[tet][length + i][u] = on_component(
        prism, prism->derivative[tet][direction[i % 5]].at[i / 5], modes, component[i % 5]);

  for (isize f = 0; f < STH_FACES; f++) {
    const sth_face *face = &sth_faces[tet][f];
    for (isize i = 0; i < prism->face_size; i++)
      for (isize c = 0; c < 2; c++) {
        const double trace = on_component(prism, prism->trace[f].at[i], modes, c);
        tables->fluxes[tet][u][f * prism->face_size + i] += trace * face->normal[c];
        if (face->role == STH_BOTTOM) tables->bottom[u][2 * i + c] = trace;
        if (face->role == STH_TOP) tables->top[u][2 * i + c] = trace;
      }
  }
  for (isize j = 0; j < length; j++)
    for (isize i = 0; i < prism->face_size; i++)
      tables->extension[tet][2 * i + j % 2][u] += prism->extension[tet].at[j / 2][i] * modes[j];
}

// With B the divergence, the momentum residual r of the other test functions equals B^T p.
static void tabulate_recovery(const sth_prism *prism, sth_flow_tables *tables) {
  const isize tet = STH_PRISM_TETS - 1, count = prism->slope_size;
  double divergence[STH_MAX_SLOPE][MODES] = {{0}};
  sth_square normal = {{{0}}};
  for (isize i = 0; i < count; i++) divergence_row(prism, tet, i, divergence[i]);
  for (isize i = 0; i < count; i++)
    for (isize j = 0; j < count; j++)
      normal.at[i][j] = sth_dot(MODES, divergence[i], divergence[j]);
  sth_invert(count, &normal);
  const sth_square on_top = sth_product(&prism->trace[STH_FACES - 1], &normal);
  for (isize j = 0; j < count; j++) {
    double test[STH_MAX_TEST] = {0};
    list_test_modes(prism, tet, divergence[j], test);
    for (isize i = 0; i < prism->face_size; i++)
      sth_add_scaled(tables->test_size, on_top.at[i][j], test, tables->recover[i]);
  }
}

static void tabulate_time_modes(const sth_prism *prism, sth_half half, sth_flow_tables *tables) {
  const sth_tet_face face = sth_lateral_face(0, half);
  const isize first = sth_first_face_point(prism, face.face);
  for (isize j = 0; j <= prism->degree + 1; j++)
    for (isize q = 0; q < prism->face_points; q++) {
      const double legendre = sth_legendre(j, prism->place[face.tet][first + q][2]);
      sth_add_scaled(prism->face_size, prism->weight[first + q] * legendre, prism->facet_value[q],
                     tables->time_modes[half][j]);
      if (j <= prism->degree) tables->at_end[half][q] += (double)(2 * j + 1) * legendre;
    }
}

void sth_flow_tables_init(sth_flow_tables *tables, const sth_prism *prism) {
  tables->size = 2 * prism->tet_size - prism->slope_size;
  tables->trial_size = 2 * prism->tet_size + 5 * prism->slope_size;
  tables->test_size = 2 * prism->tet_size + 4 * prism->slope_size;
  for (isize tet = 0; tet < STH_PRISM_TETS; tet++) {
    find_velocity_space(prism, tet, tables);
    for (isize u = 0; u < tables->size; u++) tabulate_function(prism, tet, u, tables);
  }
  tabulate_recovery(prism, tables);
  tabulate_time_modes(prism, STH_LOWER, tables);
  tabulate_time_modes(prism, STH_UPPER, tables);
}
