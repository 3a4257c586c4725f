// A step that fails says why, and can be tried again from the accepted level.
#include "support/trial.h"

// Each spoils only a part of the tank.
SCALAR_FIELD(scalar_nan, x > 0.4 ? (double)NAN : 0)
VECTOR_FIELD(vector_nan, 0, x > 0.4 ? (double)NAN : 0)
VECTOR_FIELD(vector_infinity, x > 0.4 ? (double)INFINITY : 0, 0)

static FIELD_HEAD(refusal) {
  (void)count, (void)x1, (void)x2, (void)times, (void)fluid, (void)user;
  values[0] = 0;
  return STHEDG_ERROR_IO;
}

static sthedg_status set_floor(sthedg_flow *flow, sthedg_field_fn data, void *user) {
  return sthedg_flow_set_boundary(flow, "bottom", STHEDG_BOUNDARY_VELOCITY, data, user);
}

static sthedg_status set_lid(sthedg_flow *flow, sthedg_field_fn data, void *user) {
  return sthedg_flow_set_boundary(flow, "top", STHEDG_BOUNDARY_TRACTION, data, user);
}

static void a_bad_callback_of_the_flow_is_named(void **state) {
  (void)state;
  const struct {
    sthedg_status (*set)(sthedg_flow *, sthedg_field_fn, void *);
    const char *name;
  } slots[] = {{sthedg_flow_set_body_force, "force"},
               {sthedg_flow_set_frame_acceleration, "acceleration"},
               {set_floor, "bottom"},
               {set_lid, "top"}};
  const sthedg_field_fn callbacks[] = {vector_nan, vector_infinity, refusal};
  trial run = trial_start();
  for (int i = 0; i < 4; i++)
    for (int j = 0; j < 3; j++) {
      assert_ok(slots[i].set(run.tank.flow, callbacks[j], NULL));
      assert_fails(rig_step(&run.tank, TRIAL_STEP), STHEDG_ERROR_CALLBACK, slots[i].name);
      assert_int_equal(sthedg_slab_accept(run.tank.slab), STHEDG_ERROR_ORDER);
      assert_survived(&run);
      assert_ok(slots[i].set(run.tank.flow, NULL, NULL));
    }
  trial_finish(&run);
}

static void other_bad_callbacks_are_named(void **state) {
  (void)state;
  const sthedg_status status = STHEDG_ERROR_CALLBACK;
  trial run = trial_start();
  rig *tank = &run.tank;
  double error = NAN;
  assert_ok(sthedg_levelset_set_source(tank->levelset, scalar_nan, NULL));
  assert_fails(rig_step(tank, TRIAL_STEP), status, "source");
  assert_survived(&run);
  assert_ok(sthedg_levelset_set_source(tank->levelset, NULL, NULL));
  assert_ok(sthedg_levelset_set_inflow(tank->levelset, scalar_nan, NULL));
  assert_fails(rig_step(tank, TRIAL_STEP), status, "inflow");
  assert_survived(&run);
  assert_ok(sthedg_levelset_set_inflow(tank->levelset, NULL, NULL));

  assert_ok(sthedg_slab_begin(tank->slab, TRIAL_STEP));
  assert_fails(sthedg_levelset_advect(tank->levelset, vector_nan, NULL), status, "velocity");
  assert_fails(sthedg_mover_set_height(tank->mover, scalar_nan, NULL), status, "height");
  assert_fails(sthedg_levelset_measure_error(tank->levelset, scalar_nan, NULL, &error), status,
               "exact");
  assert_fails(sthedg_flow_measure_error(tank->flow, STHEDG_FIELD_VELOCITY, refusal, NULL, &error),
               status, "exact");
  trial_finish(&run);
}

static void bad_initial_values_change_nothing(void **state) {
  (void)state;
  const sthedg_status status = STHEDG_ERROR_CALLBACK;
  trial run = {.tank = rig_create(trial_setup())};
  rig *tank = &run.tank;
  run.accepted = rig_observe(tank);
  assert_fails(sthedg_flow_set_initial(tank->flow, vector_nan, NULL), status, "velocity");
  assert_fails(sthedg_levelset_set_initial(tank->levelset, scalar_nan, NULL), status, "initial");
  assert_fails(sthedg_mover_set_height(tank->mover, scalar_nan, NULL), status, "height");
  assert_fails(sthedg_mover_set_height(tank->mover, constant_scalar, (double[]){0.3}),
               STHEDG_ERROR_GEOMETRY, "lid");
  assert_survived(&run);
  rig_run(tank, 1, TRIAL_STEP);
  run.accepted = rig_observe(tank);
  trial_finish(&run);
}

static void an_interface_at_floor_or_lid_is_named(void **state) {
  (void)state;
  trial run = trial_start();
  assert_ok(sthedg_slab_begin(run.tank.slab, TRIAL_STEP));
  assert_fails(sthedg_mover_set_height(run.tank.mover, constant_scalar, (double[]){0.25}),
               STHEDG_ERROR_GEOMETRY, "lid");
  assert_fails(sthedg_mover_set_height(run.tank.mover, constant_scalar, (double[]){-1.1}),
               STHEDG_ERROR_GEOMETRY, "floor");
  assert_survived(&run);

  double flood[] = {0, 6};
  assert_ok(set_floor(run.tank.flow, constant_vector, flood));
  assert_fails(rig_step(&run.tank, TRIAL_STEP), STHEDG_ERROR_GEOMETRY, "lid");
  assert_survived(&run);
  assert_ok(set_floor(run.tank.flow, NULL, NULL));
  trial_finish(&run);
}

VECTOR_FIELD(fold, -30 * t * x, 0)

static void an_inverted_cell_is_named(void **state) {
  (void)state;
  rig tank = rig_create(box_setup(2));
  assert_ok(sthedg_flow_set_initial(tank.flow, eddy, (double[]){1}));
  const rig_state before = rig_observe(&tank);
  tank.motion = fold;
  assert_fails(rig_step(&tank, 0.1), STHEDG_ERROR_GEOMETRY, "invert");
  assert_fails(sthedg_slab_displace(tank.slab, vector_nan, NULL), STHEDG_ERROR_CALLBACK,
               "displacement");
  assert_ok(sthedg_slab_reject(tank.slab));
  assert_same_state(rig_observe(&tank), before, 0);
  tank.motion = NULL;
  rig_run(&tank, 1, 0.1);
  assert_close(rig_volume(&tank), 1, 1e-14);
  rig_destroy(&tank);
}

static void an_iteration_that_fails_can_be_tried_again(void **state) {
  (void)state;
  trial run = trial_start();
  rig *tank = &run.tank;
  assert_ok(sthedg_mover_set_tolerance(tank->mover, 1e-9, 2));
  assert_fails(rig_step(tank, TRIAL_STEP), STHEDG_ERROR_CONVERGENCE, "2 passes");
  assert_survived(&run);
  assert_ok(sthedg_mover_set_tolerance(tank->mover, 1e-9, 100));

  assert_ok(sthedg_flow_set_tolerance(tank->flow, 1e-9, 1));
  assert_ok(sthedg_slab_begin(tank->slab, TRIAL_STEP));
  assert_fails(sthedg_flow_solve(tank->flow), STHEDG_ERROR_CONVERGENCE, "Picard");
  assert_fails(sthedg_slab_accept(tank->slab), STHEDG_ERROR_ORDER, "converge");
  assert_survived(&run);
  assert_ok(sthedg_flow_set_tolerance(tank->flow, 1e-9, 100));
  trial_finish(&run);
}

static void assert_solver_fails(const char *options, sthedg_status status, const char *cause) {
  rig_setup setup = sloshing_setup();
  assert_ok(sthedg_context_create(&setup.context));
  assert_ok(sthedg_context_add_options(setup.context, options));
  trial run = {.tank = rig_create(setup)};
  run.accepted = rig_observe(&run.tank);
  assert_fails_in(setup.context, rig_step(&run.tank, TRIAL_STEP), status, cause);
  assert_survived(&run);
  rig_destroy(&run.tank);
  sthedg_context_destroy(&setup.context);
}

static void a_linear_solver_that_fails_is_named(void **state) {
  (void)state;
  assert_solver_fails("-sthedg_flow_ksp_type gmres -sthedg_flow_pc_type none "
                      "-sthedg_flow_ksp_max_it 2",
                      STHEDG_ERROR_SOLVER, "flow KSP did not converge");
  assert_solver_fails("-sthedg_flow_pc_type lu -sthedg_flow_pc_factor_mat_solver_type petsc "
                      "-sthedg_flow_pc_factor_zeropivot 1e9",
                      STHEDG_ERROR_SOLVER, "factor");
}

TEST_MAIN(cmocka_unit_test(a_bad_callback_of_the_flow_is_named),
          cmocka_unit_test(other_bad_callbacks_are_named),
          cmocka_unit_test(bad_initial_values_change_nothing),
          cmocka_unit_test(an_interface_at_floor_or_lid_is_named),
          cmocka_unit_test(an_inverted_cell_is_named),
          cmocka_unit_test(an_iteration_that_fails_can_be_tried_again),
          cmocka_unit_test(a_linear_solver_that_fails_is_named))
