// A wave of linear theory, and a current, as the initial state.
#ifndef EXAMPLES_WAVE_H
#define EXAMPLES_WAVE_H

#include "linear.h"
#include "model.h"

typedef struct initial_wave {
  linear_wave layers;
  double amplitude;
  double crest, level; // x1 of a crest, and x2 of the still water
  bool travelling;     // towards larger x1; otherwise released from rest
  bool lid;            // whether the top is closed
  double current;
} initial_wave;

// Sets the height and the velocity. Gives STHEDG_ERROR_ORDER if a boundary has no condition yet.
sthedg_status wave_set_initial(initial_wave *wave, const model *state);

#endif
