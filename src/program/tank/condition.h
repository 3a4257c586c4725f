// The value of a --boundary option.
#ifndef PROGRAM_CONDITION_H
#define PROGRAM_CONDITION_H

#include "sthedg/sthedg.h"

// The first are the library's conditions without data.
typedef enum condition_kind {
  CONDITION_WALL = STHEDG_BOUNDARY_VELOCITY,
  CONDITION_SLIP = STHEDG_BOUNDARY_SLIP,
  CONDITION_DRAIN = STHEDG_BOUNDARY_TRACTION,
  CONDITION_OUTLET = STHEDG_BOUNDARY_OUTLET,
  CONDITION_OPEN = STHEDG_BOUNDARY_OPEN,
  CONDITION_FREE,
  CONDITION_NONE,
  CONDITION_VELOCITY,
  CONDITION_PARABOLA,
  CONDITION_NAVIER
} condition_kind;

typedef struct condition {
  const char *name;
  condition_kind kind;
  double *numbers; // those after the colon; they last until app_finish()
} condition;

// Reads "NAME=KIND", and exits if it is none.
condition condition_read(const char *text);

// Whether it is a wall of some kind, which fixes the flux through it.
bool condition_is_solid(const condition *self);

#endif
