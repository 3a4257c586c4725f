// A sloshing run for provoking errors in, which then shows that they did no harm.
#ifndef TEST_TRIAL_H
#define TEST_TRIAL_H

#include "rig.h"

#define TRIAL_STEP 0.05

typedef struct {
  rig tank;
  rig_state accepted;
} trial;

rig_setup trial_setup(void);

// Takes the first step.
trial trial_start(void);

// Drops the open step. The accepted level must be whole both before and after.
void assert_survived(trial *run);

// The second step must be that of a run that met no error. Destroys the rig.
void trial_finish(trial *run);

#endif
