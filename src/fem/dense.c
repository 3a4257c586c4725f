#include "fem/dense.h"

#include <petscsys.h>

#include <petscblaslapack.h>
#include <string.h>

static bool solve_columns(isize size, sth_square *matrix, isize columns, double *right) {
  PetscBLASInt rows = (PetscBLASInt)size, count = (PetscBLASInt)columns, stride = STH_SQUARE;
  PetscBLASInt pivots[STH_SQUARE], info = 0;
  LAPACKgesv_(&rows, &count, &matrix->at[0][0], &stride, pivots, right, &stride, &info);
  return info == 0;
}

// LAPACK sees the transpose, whose inverse is the transposed inverse.
bool sth_invert(isize size, sth_square *matrix) {
  sth_square factors = *matrix;
  *matrix = (sth_square){{{0}}};
  for (isize i = 0; i < size; i++) matrix->at[i][i] = 1;
  return solve_columns(size, &factors, size, &matrix->at[0][0]);
}

bool sth_solve(isize size, sth_square *matrix, double *vector) {
  return solve_columns(size, matrix, 1, vector);
}

sth_square sth_product(const sth_square *left, const sth_square *right) {
  sth_square product = {{{0}}};
  for (isize i = 0; i < STH_SQUARE; i++)
    for (isize j = 0; j < STH_SQUARE; j++)
      if (left->at[i][j] != 0)
        sth_add_scaled(STH_SQUARE, left->at[i][j], right->at[j], product.at[i]);
  return product;
}

void sth_apply(const sth_square *matrix, isize rows, isize columns, const double *x, double *y) {
  for (isize i = 0; i < rows; i++) y[i] = sth_dot(columns, matrix->at[i], x);
}

void sth_copy(isize count, const double *from, double *to) {
  memcpy(to, from, (size_t)count * sizeof *to);
}

void sth_clear(isize count, double *values) { memset(values, 0, (size_t)count * sizeof *values); }
