#include "core/field.h"

#include <limits.h>
#include <math.h>

sthedg_status sth_field_evaluate(sthedg_context *context, const sth_field *field, isize count,
                                 const double *x1, const double *x2, const double *t,
                                 sthedg_fluid fluid, double *values) {
  const isize value_count = count * field->components;
  // NaN shows up a callback that leaves a value unset.
  const double preset = field->fn ? (double)NAN : 0.0;
  for (isize i = 0; i < value_count; i++) values[i] = preset;
  if (!field->fn || count == 0) return STHEDG_OK;
  if (value_count > INT_MAX)
    return STH_FAIL(context, STHEDG_ERROR_ARGUMENT, "%td points are too many for one call of %s",
                    count, field->name);

  const sthedg_status status = field->fn((int)count, x1, x2, t, fluid, values, field->user);
  if (status != STHEDG_OK)
    return STH_FAIL(context, STHEDG_ERROR_CALLBACK,
                    "the callback for %s returned %s for the points from x = (%g, %g), t = %g on",
                    field->name, sthedg_status_name(status), x1[0], x2[0], t[0]);
  for (isize i = 0; i < value_count; i++) {
    if (isfinite(values[i])) continue;
    const isize point = i / field->components;
    return STH_FAIL(context, STHEDG_ERROR_CALLBACK,
                    "the callback for %s gave a value that is not finite (%s) at x = (%g, %g), "
                    "t = %g",
                    field->name, isnan(values[i]) ? "NaN, or left unset" : "infinity", x1[point],
                    x2[point], t[point]);
  }
  return STHEDG_OK;
}
