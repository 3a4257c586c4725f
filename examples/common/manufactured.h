// The manufactured solution of Sosa Jones and Rhebergen on [-1, 1] x [-1, 1].
//
// The interface is zeta = wave sin(pi (x1 - t)), and the fluids cross it. With
// g = 0.1 (exp(-t) - 1) sin(pi (x2 - zeta)) / mu, the velocity is (2 + g, 2 + g d zeta / d x1) and
// the pressure (2 + cos t) sin(pi x1) cos(pi x2). Each fluid's density equals its viscosity.
#ifndef EXAMPLES_MANUFACTURED_H
#define EXAMPLES_MANUFACTURED_H

#include "sthedg/sthedg.h"

typedef enum manufactured_quantity {
  EXACT_VELOCITY,
  EXACT_FORCE,
  EXACT_TOP_TRACTION,
  EXACT_PRESSURE, // the first scalar
  EXACT_HEIGHT,
  EXACT_LEVELSET,
  EXACT_LEVELSET_SOURCE,
  EXACT_QUANTITIES
} manufactured_quantity;

typedef struct manufactured {
  manufactured_quantity quantity;
  double wave, mu_gas; // the liquid's viscosity is 1
} manufactured;

// A sthedg_field_fn whose `user` points to a `manufactured`.
sthedg_status manufactured_field(int count, const double *x1, const double *x2, const double *t,
                                 sthedg_fluid fluid, double *values, void *user);

#endif
