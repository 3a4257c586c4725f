// A symmetric positive definite band matrix, with room for one right-hand side.
#ifndef STH_BAND_H
#define STH_BAND_H

#include "core/arena.h"

typedef struct sth_band {
  isize size, width;
  double *lower; // [row][row - column]
  double *vector;
} sth_band;

sth_band sth_band_create(sth_arena *arena, isize size, isize width);

// Entries above the diagonal are ignored.
void sth_band_add(const sth_band *band, isize row, isize column, double value);
void sth_band_factor(const sth_band *band);

// Replaces `vector` by the solution.
void sth_band_solve(const sth_band *band);

#endif
