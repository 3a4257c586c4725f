#include "fem/band.h"

#include <math.h>

static double *entry(const sth_band *band, isize row, isize column) {
  return &band->lower[row * (band->width + 1) + row - column];
}

static isize first_column(const sth_band *band, isize row) {
  return row > band->width ? row - band->width : 0;
}

sth_band sth_band_create(sth_arena *arena, isize size, isize width) {
  return (sth_band){size, width, STH_NEW(arena, double, (width + 1) * size),
                    STH_NEW(arena, double, size)};
}

void sth_band_add(const sth_band *band, isize row, isize column, double value) {
  if (column <= row) *entry(band, row, column) += value;
}

// Cholesky's method.
void sth_band_factor(const sth_band *band) {
  for (isize i = 0; i < band->size; i++)
    for (isize j = first_column(band, i); j <= i; j++) {
      double rest = *entry(band, i, j);
      for (isize l = first_column(band, i); l < j; l++)
        rest -= *entry(band, i, l) * *entry(band, j, l);
      *entry(band, i, j) = i == j ? sqrt(rest) : rest / *entry(band, j, j);
    }
}

void sth_band_solve(const sth_band *band) {
  double *x = band->vector;
  for (isize i = 0; i < band->size; i++) {
    for (isize j = first_column(band, i); j < i; j++) x[i] -= *entry(band, i, j) * x[j];
    x[i] /= *entry(band, i, i);
  }
  for (isize i = band->size - 1; i >= 0; i--) {
    x[i] /= *entry(band, i, i);
    for (isize j = first_column(band, i); j < i; j++) x[j] -= *entry(band, i, j) * x[i];
  }
}
