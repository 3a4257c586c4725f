// A wall that makes the waves, as a piston or a flap.
#ifndef PROGRAM_PADDLE_H
#define PROGRAM_PADDLE_H

#include "run/run.h"
#include "tank/waves.h"

// Adds the wall of --paddle to the model's bodies, once the boundaries have their conditions.
void paddle_create(const waves *settings, const flume *site, const run_settings *run, model *state);

#endif
