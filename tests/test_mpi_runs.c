// Whole runs on several ranks: they agree with one rank, and fail together.
#include <stdio.h>
#include <string.h>

#include "sthedg/petsc.h"
#include "support/trial.h"

static const double AGREEMENT = 1e-7;

static int world_rank(void) { return sthedg_context_rank(test_context()); }
static int world_size(void) { return sthedg_context_size(test_context()); }

// A context on the ranks of the same colour.
static sthedg_context *split_context(int colour) {
  const int rank = world_rank();
  MPI_Comm comm = MPI_COMM_NULL;
  sthedg_context *context = NULL;
  MPI_Comm_split(MPI_COMM_WORLD, colour, rank, &comm);
  assert_ok(sthedg_context_create_on(comm, &context));
  MPI_Comm_free(&comm);
  return context;
}

static rig_state state_of_rank(int rank, rig_state state) {
  MPI_Bcast(&state, sizeof state, MPI_BYTE, rank, MPI_COMM_WORLD);
  return state;
}

// A feature adds to a new rig whatever a checkpoint does not hold.
typedef void (*feature)(rig *tank);

static rig create_with(rig_setup setup, feature add, sthedg_context *context) {
  setup.context = context;
  rig tank = rig_create(setup);
  if (add) add(&tank);
  return tank;
}

static rig_state finish(rig tank, int steps) {
  rig_run(&tank, steps, TRIAL_STEP);
  const rig_state state = rig_observe(&tank);
  rig_destroy(&tank);
  return state;
}

// Three steps on all ranks equal three on one. So do two on all ranks, a checkpoint, and one more
// on one rank or, side by side with it, on all the others.
static void assert_ranks_agree(rig_setup setup, feature add) {
  const char *path = test_path("ranks.checkpoint");
  sthedg_context *group = split_context(world_rank() == 0);
  rig_state serial = {0};
  if (world_rank() == 0) serial = finish(create_with(setup, add, group), 3);
  serial = state_of_rank(0, serial);

  rig tank = create_with(setup, add, test_context());
  rig_run(&tank, 2, TRIAL_STEP);
  assert_ok(sthedg_checkpoint_write(tank.slab, path));
  const rig_state saved = rig_observe(&tank), parallel = finish(tank, 1);
  assert_same_state(parallel, state_of_rank(0, parallel), 0);
  assert_same_state(parallel, serial, AGREEMENT);

  tank = create_with(setup, add, group);
  assert_ok(sthedg_checkpoint_read(tank.slab, path));
  assert_same_state(rig_observe(&tank), saved, 1e-12);
  assert_same_state(finish(tank, 1), serial, AGREEMENT);
  sthedg_context_destroy(&group);
  MPI_Barrier(MPI_COMM_WORLD);
}

static void an_open_tank(void **state) {
  (void)state;
  assert_ranks_agree(trial_setup(), NULL);
}

static void a_closed_unstructured_tank(void **state) {
  (void)state;
  rig_setup setup = trial_setup();
  setup.shape.seed = setup.shape.numbering = 3;
  setup.top = STHEDG_BOUNDARY_VELOCITY;
  setup.rule = STHEDG_RULE_NODAL;
  assert_ranks_agree(setup, NULL);
}

// Only the rank that holds the top of this column has interface cells.
static void ranks_without_an_interface(void **state) {
  (void)state;
  rig_setup setup = trial_setup();
  setup.shape.columns = 1;
  setup.shape.liquid_layers = 11;
  setup.shape.gas_layers = 1;
  setup.rule = STHEDG_RULE_FLUX;
  assert_ranks_agree(setup, NULL);
}

static void drive_lid(rig *tank) {
  static double lid[] = {1, 0}, motion[] = {0.05, 0};
  assert_ok(
      sthedg_flow_set_boundary(tank->flow, "top", STHEDG_BOUNDARY_VELOCITY, constant_vector, lid));
  tank->motion = wobble;
  tank->motion_data = motion;
}

static void ranks_without_a_cell(void **state) {
  (void)state;
  rig_setup setup = box_setup(3);
  setup.shape = (tank_shape){.width = 1, .depth = 1, .columns = 1, .liquid_layers = 1};
  setup.parts = RIG_FLOW | RIG_LEVELSET;
  assert_ranks_agree(setup, drive_lid);
}

static void periodic_sides_with_surface_tension(void **state) {
  (void)state;
  rig_setup setup = trial_setup();
  setup.shape.width = 1;
  setup.shape.columns = 4;
  setup.shape.periodic = true;
  setup.tension = 0.1;
  assert_ranks_agree(setup, NULL);
}

VECTOR_FIELD(shaking, 0.5 * sin(9 * t), 0.2 * cos(5 * t))

static void add_zones_and_shaking(rig *tank) {
  assert_ok(sthedg_flow_add_wave_zone(tank->flow, 0.2, 0, STHEDG_WAVE_STOKES2, 0.02, 0.5, 1));
  assert_ok(sthedg_flow_add_zone(tank->flow, 0.3, 0.5, 20, NULL, NULL));
  assert_ok(sthedg_flow_set_frame_acceleration(tank->flow, shaking, NULL));
}

static void zones_in_a_shaken_tank(void **state) {
  (void)state;
  assert_ranks_agree(trial_setup(), add_zones_and_shaking);
}

static void assert_factorization_agrees(const char *package) {
  rig_setup setup = trial_setup();
  setup.top = STHEDG_BOUNDARY_SLIP;
  const rig_state expected = rig_outcome(setup, 2, TRIAL_STEP);
  char options[256];
  (void)snprintf(options, sizeof options,
                 "-sthedg_flow_pc_type lu -sthedg_flow_pc_factor_mat_solver_type %s "
                 "-sthedg_levelset_pc_type lu -sthedg_levelset_pc_factor_mat_solver_type %s",
                 package, package);
  setup.context = split_context(0);
  assert_ok(sthedg_context_add_options(setup.context, options));
  assert_same_state(rig_outcome(setup, 2, TRIAL_STEP), expected, AGREEMENT);
  sthedg_context_destroy(&setup.context);
}

static void the_factorizations_of_petsc_give_the_same_wave(void **state) {
  (void)state;
  const char *const packages[] = {
#ifdef PETSC_HAVE_MUMPS
      "mumps",
#endif
#ifdef PETSC_HAVE_SUPERLU_DIST
      "superlu_dist",
#endif
      NULL};
  if (!packages[0]) skip_because("this PETSc has neither MUMPS nor SuperLU_DIST");
  for (int i = 0; packages[i]; i++) assert_factorization_agrees(packages[i]);
}

static void the_suggested_step_is_shared_and_survives_a_restart(void **state) {
  (void)state;
  const char *path = test_path("step.checkpoint");
  double dt = NAN, restored = NAN;
  trial run = trial_start();
  rig_run(&run.tank, 1, TRIAL_STEP);
  assert_ok(sthedg_flow_suggest_step(run.tank.flow, 1e-4, &dt));
  assert_ok(sthedg_checkpoint_write(run.tank.slab, path));
  rig_destroy(&run.tank);
  assert_true(dt < TRIAL_STEP);
  MPI_Bcast(&dt, 1, MPI_DOUBLE, 0, MPI_COMM_WORLD);

  rig tank = rig_create(trial_setup());
  assert_ok(sthedg_checkpoint_read(tank.slab, path));
  assert_ok(sthedg_flow_suggest_step(tank.flow, 1e-4, &restored));
  assert_close(restored, dt, 0);
  rig_destroy(&tank);
}

static void assert_same_message(void) {
  char message[1024] = "";
  strncpy(message, sthedg_context_message(test_context()), sizeof message - 1);
  MPI_Bcast(message, sizeof message, MPI_CHAR, 0, MPI_COMM_WORLD);
  assert_string_equal(sthedg_context_message(test_context()), message);
}

#define assert_all_fail(call, status, text)                                                        \
  (assert_fails(call, status, text), assert_same_message())

static void a_nan_on_one_rank_fails_all(void **state) {
  (void)state;
  const sthedg_status status = STHEDG_ERROR_CALLBACK;
  double c[] = {world_rank() == world_size() - 1 ? (double)NAN : 0, 0}, error = NAN;
  trial run = trial_start();
  rig *tank = &run.tank;
  assert_ok(sthedg_flow_set_body_force(tank->flow, constant_vector, c));
  assert_all_fail(rig_step(tank, TRIAL_STEP), status, "force");
  assert_survived(&run);
  assert_ok(sthedg_flow_set_body_force(tank->flow, NULL, NULL));

  assert_ok(sthedg_levelset_set_source(tank->levelset, constant_scalar, c));
  assert_all_fail(rig_step(tank, TRIAL_STEP), status, "source");
  assert_all_fail(sthedg_levelset_advect(tank->levelset, constant_vector, c), status, "callback");
  assert_all_fail(sthedg_mover_set_height(tank->mover, constant_scalar, c), status, "height");
  assert_survived(&run);
  assert_ok(sthedg_levelset_set_source(tank->levelset, NULL, NULL));

  assert_all_fail(sthedg_levelset_measure_error(tank->levelset, constant_scalar, c, &error), status,
                  "exact");
  assert_all_fail(
      sthedg_flow_measure_error(tank->flow, STHEDG_FIELD_VELOCITY, constant_vector, c, &error),
      status, "exact");
  trial_finish(&run);
}

VECTOR_FIELD(corner_nan, x > 0.9 && y < -0.9 ? (double)NAN : 0, 0)
VECTOR_FIELD(corner_fold, x > 0.9 && y < -0.9 ? -9 * t : 0, x > 0.9 && y < -0.9 ? 9 * t : 0)

static void a_fault_in_one_corner_fails_all(void **state) {
  (void)state;
  rig_setup setup = box_setup(1);
  setup.shape.columns = setup.shape.liquid_layers = 4;
  rig tank = rig_create(setup);
  const double x1[] = {0.5, 1.5}, x2[] = {-0.5, -0.5};
  double pressure[2];
  assert_all_fail(sthedg_flow_set_initial(tank.flow, corner_nan, NULL), STHEDG_ERROR_CALLBACK,
                  "velocity");
  assert_all_fail(sthedg_flow_sample(tank.flow, STHEDG_FIELD_PRESSURE, 2, x1, x2, pressure),
                  STHEDG_ERROR_ARGUMENT, "outside");
  assert_ok(sthedg_flow_set_initial(tank.flow, eddy, (double[]){1}));
  const rig_state before = rig_observe(&tank);

  assert_ok(sthedg_slab_begin(tank.slab, 0.1));
  assert_all_fail(sthedg_slab_displace(tank.slab, corner_fold, NULL), STHEDG_ERROR_GEOMETRY,
                  "invert");
  assert_ok(sthedg_slab_reject(tank.slab));
  rig_set_velocity(&tank, corner_nan, NULL);
  assert_all_fail(rig_step(&tank, 0.1), STHEDG_ERROR_CALLBACK, "callback");
  assert_ok(sthedg_slab_reject(tank.slab));
  assert_same_state(rig_observe(&tank), before, 0);

  rig_set_velocity(&tank, NULL, NULL);
  rig_run(&tank, 1, 0.1);
  rig_destroy(&tank);
}

static void a_file_that_cannot_be_written_fails_all(void **state) {
  (void)state;
  trial run = trial_start();
  assert_all_fail(sthedg_checkpoint_write(run.tank.slab, test_path("absent/state")),
                  STHEDG_ERROR_IO, "absent/state");
  trial_finish(&run);
}

// The groups differ in fluids and in their number of steps, so no collective call can pair up.
static void two_simulations_run_side_by_side(void **state) {
  (void)state;
  rig_setup setups[] = {trial_setup(), trial_setup()};
  setups[1].density[STHEDG_GAS] = 0.5;
  const int colour = world_rank() % 2;
  sthedg_context *group = split_context(colour);
  const rig_state mine = finish(create_with(setups[colour], NULL, group), 1 + colour);
  sthedg_context_destroy(&group);
  for (int i = 0; i < 2 && i < world_size(); i++)
    assert_same_state(state_of_rank(i, mine), rig_outcome(setups[i], 1 + i, TRIAL_STEP), AGREEMENT);
}

TEST_MAIN(cmocka_unit_test(an_open_tank), cmocka_unit_test(a_closed_unstructured_tank),
          cmocka_unit_test(ranks_without_an_interface), cmocka_unit_test(ranks_without_a_cell),
          cmocka_unit_test(periodic_sides_with_surface_tension),
          cmocka_unit_test(zones_in_a_shaken_tank),
          cmocka_unit_test(the_factorizations_of_petsc_give_the_same_wave),
          cmocka_unit_test(the_suggested_step_is_shared_and_survives_a_restart),
          cmocka_unit_test(a_nan_on_one_rank_fails_all),
          cmocka_unit_test(a_fault_in_one_corner_fails_all),
          cmocka_unit_test(a_file_that_cannot_be_written_fails_all),
          cmocka_unit_test(two_simulations_run_side_by_side))
