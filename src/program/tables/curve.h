// A quantity sampled at increasing times or places.
#ifndef PROGRAM_CURVE_H
#define PROGRAM_CURVE_H

#include <stdbool.h>

#include "tables/csv.h"
#include "tables/table.h"

typedef struct curve {
  const char *name;
  int count;
  const double *x, *y;
  bool dots; // plotted as dots rather than as a line
} curve;

// A column of a table against its first.
curve curve_of(const csv_table *table, const char *column);

// A column of a user's table against its time, named after the file. Exits on a fault.
curve curve_read(const char *path, table_column wanted);

// The part from `x` on.
curve curve_from(curve whole, double x);

// The part from `start` to `end`, round-off forgiven.
curve curve_within(curve whole, double start, double end);

// The value at `x` of the cubic through the four nearest samples.
double curve_at(curve samples, double x);

// The mean of the samples, their largest, and their smallest.
double curve_mean(curve samples);
double curve_max(curve samples);
double curve_min(curve samples);

typedef struct curve_comparison {
  double distance; // the RMS difference; NaN without samples
  int count;       // of the samples compared
  double start, end;
} curve_comparison;

// Fewer samples than this say nothing about a curve.
enum { CURVE_FEWEST_COMPARED = 3 };

// Compares at the samples of whichever curve has fewer where both are defined.
curve_comparison curve_compare(curve first, curve second);

#endif
