#include "fem/dense.h"

#include <petscsys.h>

#include <petscblaslapack.h>
#include <string.h>

// LAPACK sees the transpose, whose inverse is the transposed inverse.
bool sth_invert(isize size, sth_square *matrix) {
  PetscBLASInt count = (PetscBLASInt)size, stride = STH_SQUARE, pivots[STH_SQUARE], info = 0;
  sth_square inverse = {{{0}}};
  for (isize i = 0; i < size; i++) inverse.at[i][i] = 1;
  LAPACKgesv_(&count, &count, &matrix->at[0][0], &stride, pivots, &inverse.at[0][0], &stride,
              &info);
  *matrix = inverse;
  return info == 0;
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
