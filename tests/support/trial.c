#include "trial.h"

rig_setup trial_setup(void) {
  rig_setup setup = sloshing_setup();
  setup.tolerance = 1e-9;
  return setup;
}

trial trial_start(void) {
  trial run = {.tank = rig_create(trial_setup())};
  rig_run(&run.tank, 1, TRIAL_STEP);
  run.accepted = rig_observe(&run.tank);
  return run;
}

void assert_survived(trial *run) {
  assert_same_state(rig_observe(&run->tank), run->accepted, 0);
  assert_ok(sthedg_slab_reject(run->tank.slab));
  assert_same_state(rig_observe(&run->tank), run->accepted, 0);
}

void trial_finish(trial *run) {
  static rig_state undisturbed;
  if (undisturbed.time == 0) undisturbed = rig_outcome(trial_setup(), 2, TRIAL_STEP);
  assert_survived(run);
  rig_run(&run->tank, 1, TRIAL_STEP);
  assert_same_state(rig_observe(&run->tank), undisturbed, 1e-7);
  rig_destroy(&run->tank);
}
