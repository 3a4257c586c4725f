// The motion of the whole tank.
#ifndef PROGRAM_MOTION_H
#define PROGRAM_MOTION_H

#include "model/model.h"

typedef struct motion {
  const options *table;
  const char *shake, *roll, *file, *centre;
  double shaking[3], rolling[4];
  sthedg_motion *samples;
} motion;

// Adds to the present section of options.
void motion_options(options *table, motion *self);

// Gives the flow its frame. `self` must outlive the flow.
void motion_set(motion *self, double end_time, const model *state);

#endif
