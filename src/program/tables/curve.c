#include "tables/curve.h"

#include <math.h>

#include "base/app.h"

curve curve_of(const csv_table *table, const char *column) {
  return (curve){column, table->rows, table->values[0], csv_column(table, column), false};
}

curve curve_read(const char *path, table_column wanted) {
  const table_column columns[] = {{TABLE_TIME_NAMES, UNIT_TIME, true, NULL}, wanted};
  const table_data file = table_read(path, COUNT_OF(columns), columns);
  return (curve){path, file.rows, file.values[0], file.values[1], false};
}

// The number of samples before `x`.
static int count_before(curve samples, double x) {
  int low = 0, high = samples.count;
  while (low < high) {
    const int middle = low + (high - low) / 2;
    if (samples.x[middle] < x)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

curve curve_from(curve whole, double x) {
  const int skipped = count_before(whole, x);
  return (curve){whole.name, whole.count - skipped, whole.x + skipped, whole.y + skipped,
                 whole.dots};
}

double curve_at(curve samples, double x) {
  const int used = samples.count < 4 ? samples.count : 4;
  const int first = (int)fmin(fmax(count_before(samples, x) - 2, 0), samples.count - used);
  double sum = 0;
  for (int i = first; i < first + used; i++) {
    double term = samples.y[i];
    for (int j = first; j < first + used; j++)
      if (j != i) term *= (x - samples.x[j]) / (samples.x[i] - samples.x[j]);
    sum += term;
  }
  return sum;
}

double curve_mean(curve samples) {
  double sum = 0;
  for (int i = 0; i < samples.count; i++) sum += samples.y[i];
  return sum / samples.count;
}

static double fold(curve samples, double (*choose)(double, double)) {
  double result = NAN;
  for (int i = 0; i < samples.count; i++) result = choose(result, samples.y[i]);
  return result;
}

double curve_max(curve samples) { return fold(samples, fmax); }
double curve_min(curve samples) { return fold(samples, fmin); }

curve curve_within(curve whole, double start, double end) {
  const double slack = 1e-9 * (end - start);
  curve part = curve_from(whole, start - slack);
  part.count = count_before(part, nextafter(end + slack, INFINITY));
  return part;
}

static curve within(curve whole, curve other) {
  return curve_within(whole, other.x[0], other.x[other.count - 1]);
}

curve_comparison curve_compare(curve first, curve second) {
  const curve a = within(first, second), b = within(second, first);
  const curve sparse = a.count <= b.count ? a : b, dense = a.count <= b.count ? second : first;
  if (sparse.count == 0) return (curve_comparison){NAN, 0, NAN, NAN};
  double sum = 0;
  for (int i = 0; i < sparse.count; i++) sum += pow(sparse.y[i] - curve_at(dense, sparse.x[i]), 2);
  return (curve_comparison){sqrt(sum / sparse.count), sparse.count, sparse.x[0],
                            sparse.x[sparse.count - 1]};
}
