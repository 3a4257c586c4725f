// Remeshing between steps, and a graph's turning into curves. Collective.
#ifndef PROGRAM_REMESHING_H
#define PROGRAM_REMESHING_H

#include "model/stepper.h"

// Remeshes if the model may and needs to. Says why if the run cannot go on.
outcome remeshing_follow_step(model *state);

// Reads a checkpoint, whose run may have gone over to curves.
void remeshing_restore(model *state, const char *path);

#endif
