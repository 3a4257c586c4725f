// Linear theory of a wave between two fluid layers.
#ifndef PROGRAM_LINEAR_H
#define PROGRAM_LINEAR_H

#include <stdbool.h>

#include "model/fluids.h"

// The liquid lies on a floor at x2 = -depth, and the gas ends at x2 = headroom.
typedef struct linear_wave {
  fluids fluids;
  double wavenumber, depth, headroom;
} linear_wave;

// The square of the angular frequency without viscosity, under a lid or an open top. Negative if
// the layers are unstable.
double linear_frequency_squared(const linear_wave *wave, bool lid);

// The exact amplitude at time `t` of a small viscous standing wave released from rest with
// amplitude 1, between a no-slip floor and a top free of traction. Good to about 1e-8.
double linear_amplitude(const linear_wave *wave, double t);

#endif
