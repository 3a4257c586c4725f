// Calls out of order are refused, and handles can be destroyed in any order.
#include "support/trial.h"

static const sthedg_status ARGUMENT = STHEDG_ERROR_ARGUMENT, ORDER = STHEDG_ERROR_ORDER;

static void calls_outside_a_step_are_refused(void **state) {
  (void)state;
  trial run = trial_start();
  rig *tank = &run.tank;
  bool done = false;
  double zero[] = {0, 0};
  assert_fails(sthedg_slab_accept(tank->slab), ORDER, "step");
  assert_fails(sthedg_flow_iterate(tank->flow), ORDER, "step");
  assert_fails(sthedg_flow_solve(tank->flow), ORDER, "step");
  assert_fails(sthedg_levelset_solve(tank->levelset, tank->flow), ORDER, "step");
  assert_fails(sthedg_levelset_advect(tank->levelset, constant_vector, zero), ORDER, "step");
  assert_fails(sthedg_mover_update(tank->mover, tank->flow, tank->levelset, &done), ORDER, "step");
  assert_fails(sthedg_mover_set_height(tank->mover, constant_scalar, zero), ORDER, "step");
  assert_fails(sthedg_flow_set_initial(tank->flow, constant_vector, zero), ORDER, "first step");
  assert_fails(sthedg_levelset_set_initial(tank->levelset, constant_scalar, zero), ORDER,
               "first step");
  assert_fails(sthedg_mesh_set_water_level(tank->mesh, 0), ORDER, "slab");
  trial_finish(&run);
}

static void calls_out_of_turn_in_a_step_are_refused(void **state) {
  (void)state;
  trial run = trial_start();
  rig *tank = &run.tank;
  bool done = false;
  assert_ok(sthedg_slab_begin(tank->slab, TRIAL_STEP));
  assert_fails(sthedg_slab_begin(tank->slab, TRIAL_STEP), ORDER, "open");
  assert_fails(sthedg_flow_set_gravity(tank->flow, 1), ORDER, "open");
  assert_fails(sthedg_flow_set_body_force(tank->flow, NULL, NULL), ORDER, "open");
  assert_fails(sthedg_levelset_set_source(tank->levelset, NULL, NULL), ORDER, "open");
  assert_fails(sthedg_mover_set_rule(tank->mover, STHEDG_RULE_FLUX), ORDER, "open");
  assert_fails(sthedg_slab_displace(tank->slab, wobble, (double[]){0, 0}), ORDER, "mover");
  assert_fails(sthedg_slab_accept(tank->slab), ORDER, "converge");
  assert_fails(sthedg_mover_update(tank->mover, tank->flow, tank->levelset, &done), ORDER, "flow");
  assert_ok(sthedg_flow_solve(tank->flow));
  assert_fails(sthedg_mover_update(tank->mover, tank->flow, tank->levelset, &done), ORDER, "level");
  assert_ok(sthedg_levelset_solve(tank->levelset, tank->flow));
  assert_fails(sthedg_slab_accept(tank->slab), ORDER, "converge");
  assert_fails(sthedg_mover_update(tank->mover, tank->flow, NULL, &done), ARGUMENT, "level");
  assert_ok(sthedg_mover_update(tank->mover, tank->flow, tank->levelset, &done));
  assert_false(done);
  assert_fails(sthedg_slab_accept(tank->slab), ORDER, "converge");
  trial_finish(&run);
}

static void a_flow_solved_before_the_mesh_moved_is_not_accepted(void **state) {
  (void)state;
  rig tank = rig_create(box_setup(1));
  assert_ok(sthedg_slab_begin(tank.slab, 0.1));
  assert_ok(sthedg_flow_solve(tank.flow));
  assert_ok(sthedg_slab_displace(tank.slab, wobble, (double[]){0.05, 0}));
  assert_fails(sthedg_slab_accept(tank.slab), ORDER, "flow");
  assert_ok(sthedg_flow_solve(tank.flow));
  assert_ok(sthedg_slab_accept(tank.slab));
  rig_destroy(&tank);
}

static void operators_belong_to_one_slab(void **state) {
  (void)state;
  trial run = trial_start();
  rig other = rig_create(sloshing_setup()), spare = {0};
  bool done = false;
  double out[2];
  assert_fails(sthedg_flow_create(other.slab, &spare.flow), ORDER, "flow");
  assert_fails(sthedg_levelset_create(other.slab, &spare.levelset), ORDER, "level");
  assert_fails(sthedg_mover_create(other.slab, &spare.mover), ORDER, "mover");
  assert_fails(sthedg_flow_suggest_step(other.flow, 1e-3, out), ORDER, "step");
  assert_fails(sthedg_flow_get_force(other.flow, "top", STHEDG_INSTANT_END, out, NULL), ORDER,
               "step");

  assert_ok(sthedg_slab_begin(run.tank.slab, TRIAL_STEP));
  assert_ok(sthedg_flow_iterate(run.tank.flow));
  assert_fails(sthedg_levelset_solve(run.tank.levelset, other.flow), ARGUMENT, "slab");
  assert_fails(sthedg_mover_update(run.tank.mover, run.tank.flow, other.levelset, &done), ARGUMENT,
               "slab");
  rig_destroy(&other);
  trial_finish(&run);
}

static void destroy_one(rig *tank, int which) {
  switch (which) {
  case 0: sthedg_context_destroy(&tank->setup.context); break;
  case 1: sthedg_mesh_destroy(&tank->mesh); break;
  case 2: sthedg_slab_destroy(&tank->slab); break;
  case 3: sthedg_flow_destroy(&tank->flow); break;
  case 4: sthedg_levelset_destroy(&tank->levelset); break;
  default: sthedg_mover_destroy(&tank->mover);
  }
}

// What is left must still answer as it did.
static void assert_rest_works(const rig *tank, const double before[4]) {
  if (tank->slab) assert_close(rig_volume(tank), before[0], 0);
  if (tank->flow) assert_close(rig_measure(tank, STHEDG_QUANTITY_KINETIC_ENERGY), before[1], 0);
  if (tank->levelset) assert_close(rig_levelset_integral(tank), before[2], 0);
  if (tank->mover) assert_close(rig_height(tank, 0.1), before[3], 0);
}

// Between them, these orders put each handle before and after each other, with and without an open
// step.
static void handles_can_be_destroyed_in_any_order(void **state) {
  (void)state;
  for (int order = 0; order < 12; order++) {
    rig_setup setup = sloshing_setup();
    setup.degree = 1;
    assert_ok(sthedg_context_create(&setup.context));
    rig tank = rig_create(setup);
    rig_run(&tank, 1, TRIAL_STEP);
    const double before[] = {rig_volume(&tank), rig_measure(&tank, STHEDG_QUANTITY_KINETIC_ENERGY),
                             rig_levelset_integral(&tank), rig_height(&tank, 0.1)};
    if (order % 2) assert_ok(sthedg_slab_begin(tank.slab, TRIAL_STEP));
    for (int i = 0; i < 6; i++) {
      destroy_one(&tank, (order + (order < 6 ? i : 6 - i)) % 6);
      assert_rest_works(&tank, before);
    }
    assert_true(!tank.setup.context && !tank.mesh && !tank.slab);
    assert_true(!tank.flow && !tank.levelset && !tank.mover);
    rig_destroy(&tank);
  }
}

static void a_run_goes_on_without_a_destroyed_operator(void **state) {
  (void)state;
  trial run = trial_start();
  rig *tank = &run.tank;
  const double height = rig_amplitude(tank);
  sthedg_mesh_destroy(&tank->mesh);
  sthedg_levelset_destroy(&tank->levelset);
  assert_fails(sthedg_levelset_create(tank->slab, &tank->levelset), ORDER, "first step");
  assert_ok(sthedg_mover_set_rule(tank->mover, STHEDG_RULE_FLUX));
  rig_run(tank, 1, TRIAL_STEP);
  assert_close(rig_amplitude(tank), 2 * height * height - 1, 0.02); // the cosine of twice the angle

  sthedg_mover_destroy(&tank->mover);
  rig_run(tank, 1, TRIAL_STEP);
  assert_close(rig_volume(tank), run.accepted.volume, 1e-12);
  rig_destroy(tank);
}

TEST_MAIN(cmocka_unit_test(calls_outside_a_step_are_refused),
          cmocka_unit_test(calls_out_of_turn_in_a_step_are_refused),
          cmocka_unit_test(a_flow_solved_before_the_mesh_moved_is_not_accepted),
          cmocka_unit_test(operators_belong_to_one_slab),
          cmocka_unit_test(handles_can_be_destroyed_in_any_order),
          cmocka_unit_test(a_run_goes_on_without_a_destroyed_operator))
