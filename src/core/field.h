// A field supplied by the application.
#ifndef STH_FIELD_H
#define STH_FIELD_H

#include "core/context.h"

typedef struct sth_field {
  sthedg_field_fn fn;
  void *user;
  const char *name; // for messages, as in "the body force"
  isize components;
} sth_field;

// Calls the field, or gives zeros if it has no callback. A failure or a value that is not finite
// gives STHEDG_ERROR_CALLBACK and a message with the field's name and the point. Local.
sthedg_status sth_field_evaluate(sthedg_context *context, const sth_field *field, isize count,
                                 const double *x1, const double *x2, const double *t,
                                 sthedg_fluid fluid, double *values);

#endif
