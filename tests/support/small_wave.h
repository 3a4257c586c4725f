// The smallest coupled simulation, for tests of what surrounds the numerics. It is both C99 and
// C++11, and needs the public API alone, so the downstream programs use it too.
#ifndef TEST_SMALL_WAVE_H
#define TEST_SMALL_WAVE_H

#include <sthedg/sthedg.h>

// Returns from the caller if `call` fails.
#define RETURN_ON_FAILURE(call)                                                                    \
  do {                                                                                             \
    const sthedg_status call_status = (call);                                                      \
    if (call_status != STHEDG_OK) return call_status;                                              \
  } while (0)

typedef struct small_wave {
  sthedg_mesh *mesh;
  sthedg_slab *slab;
  sthedg_flow *flow;
  sthedg_levelset *levelset;
  sthedg_mover *mover;
} small_wave;

// A scalar field: half a wavelength of a cosine on 0 <= x1 <= 0.5.
sthedg_status small_wave_shape(int count, const double *x1, const double *x2, const double *t,
                               sthedg_fluid fluid, double *values, void *user);

// Sets the fluids, gravity and the conditions on the four sides of a tank.
sthedg_status small_wave_set_physics(sthedg_flow *flow);

// Destroy the wave after a failure too.
sthedg_status small_wave_create(sthedg_context *context, small_wave *wave);
void small_wave_destroy(small_wave *wave);

// Takes a step, or leaves none open.
sthedg_status small_wave_step(small_wave *wave);

// The height of the crest, at the left wall.
sthedg_status small_wave_get_crest(const small_wave *wave, double *crest);

// All of the above, for one step.
sthedg_status small_wave_run(sthedg_context *context, double *crest);

// Whether the crest has fallen in one step as linear theory says, to a fifth of that fall.
bool small_wave_crest_is_right(double crest);

#endif
