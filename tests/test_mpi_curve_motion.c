// The mover of curves away from the benchmarks: periodic sides, currents, thin layers, corners,
// failures and restarts.
#include "support/vessel.h"

SCALAR_FIELD(tilt, c[0] * x)

static sthedg_mesh *tank(int columns, int gas_layers, double first_layer, bool is_periodic) {
  sthedg_mesh *mesh = NULL;
  assert_ok(sthedg_mesh_create_tank(test_context(), 0, 2, 1, 0.25 * gas_layers, columns, 3,
                                    gas_layers, first_layer, &mesh));
  if (is_periodic) assert_ok(sthedg_mesh_make_periodic(mesh, "left", "right"));
  if (gas_layers == 0) assert_ok(sthedg_mesh_set_free_surface(mesh, "top"));
  return mesh;
}

static double height_after_swing(sthedg_mesh *mesh, bool is_graph) {
  vessel_setup setup = water_setup(4);
  setup.is_graph = is_graph;
  setup.density[1] = 1e-5;
  setup.tension = 0.01;
  vessel v = vessel_create(mesh, setup);
  assert_ok(sthedg_mover_set_height(v.mover, cosine_height, (double[]){0.04, M_PI}));
  assert_close(vessel_height(&v, 0.3), 0.04 * cos(0.3 * M_PI), 2e-5);
  vessel_run(&v, 4, 0.4);
  const double height = vessel_height(&v, 0.1);
  vessel_destroy(&v);
  return height;
}

// The first layer is a quarter as thick as the wave is high, and the wave bulges by more than that.
static void curves_and_free_surfaces_agree_with_the_graph(void **state) {
  (void)state;
  const double expected = height_after_swing(tank(4, 2, 0.01, false), true);
  assert_at_most(expected, -0.03);
  assert_close(height_after_swing(tank(4, 2, 0.01, false), false), expected, 2e-5);
  assert_close(height_after_swing(tank(4, 0, 0.01, false), true), expected, 2e-5);
  assert_close(height_after_swing(tank(4, 0, 0.01, true), false), expected, 2e-5);
}

// The liquid is the cells of a periodic tank between x2 = -2/3 and -1/3, in the first and last
// column.
static sthedg_mesh *drop_on_the_seam(void) {
  enum { COLUMNS = 6, COUNT = 2 * COLUMNS * 3 };
  sthedg_mesh *mesh = NULL;
  assert_ok(sthedg_mesh_create_tank(test_context(), 0, 2, 1, 0, COLUMNS, 3, 0, 0, &mesh));
  double x[2 * (COLUMNS + 1) * 4];
  int corners[COUNT][3];
  sthedg_fluid fluids[COUNT];
  assert_ok(sthedg_mesh_get_arrays(mesh, x, corners[0]));
  for (int t = 0; t < COUNT; t++) {
    double centre[2] = {0, 0};
    for (int n = 0; n < 6; n++) centre[n % 2] += x[2 * corners[t][n / 2] + n % 2] / 3;
    fluids[t] = fabs(centre[0] - 1) > 2.0 / 3 && fabs(centre[1] + 0.5) < 1.0 / 6 ? STHEDG_LIQUID
                                                                                 : STHEDG_GAS;
  }
  assert_ok(sthedg_mesh_set_fluids(mesh, COUNT, fluids));
  assert_ok(sthedg_mesh_make_periodic(mesh, "left", "right"));
  return mesh;
}

static void stream_carries_a_drop_through_periodic_sides(void **state) {
  (void)state;
  vessel_setup setup = water_setup(2);
  setup.gravity = 0;
  vessel v = vessel_create(drop_on_the_seam(), setup);
  assert_int_equal(sthedg_mover_curve_count(v.mover), 1);
  assert_ok(sthedg_flow_set_initial(v.flow, constant_vector, (double[]){0.1, 0}));
  double before[4], after[4];
  sthedg_fluid fluids[2];
  assert_ok(sthedg_slab_measure_regions(v.slab, fluids, NULL, before));
  vessel_run(&v, 1, 0.01);
  vessel_run(&v, 10, 0.199);
  assert_ok(sthedg_slab_measure_regions(v.slab, NULL, NULL, after));
  const int liquid = fluids[0] == STHEDG_LIQUID ? 0 : 2;
  assert_close(after[liquid] - before[liquid], 0.2, 1e-4);
  assert_close(vessel_measure(&v, STHEDG_QUANTITY_MAX_SPEED), 0.1, 1e-4);
  assert_false(isnan(vessel_height(&v, 0.4) + vessel_height(&v, 1.95)));
  assert_true(isnan(vessel_height(&v, 1.7)));
  assert_close(vessel_pressure(&v, 0.01, -0.5), vessel_pressure(&v, 1.99, -0.5), 1e-4);
  vessel_destroy(&v);
}

static void ripple_leaves_a_current_that_enters_under_a_curve(void **state) {
  (void)state;
  for (int gas_layers = 0; gas_layers <= 2; gas_layers += 2) {
    vessel v = vessel_create(tank(4, gas_layers, 0, false), water_setup(3));
    double stream[2] = {-2, 0};
    assert_ok(sthedg_flow_set_boundary(v.flow, "right", STHEDG_BOUNDARY_VELOCITY, constant_vector,
                                       stream));
    assert_ok(sthedg_flow_set_boundary(v.flow, "left", STHEDG_BOUNDARY_OUTLET, NULL, NULL));
    assert_ok(sthedg_mover_set_height(v.mover, cosine_height, (double[]){1e-3, M_PI}));
    assert_ok(sthedg_flow_set_initial(v.flow, constant_vector, stream));
    for (int step = 0; step < 30; step++) assert_ok(vessel_step(&v, 0.15));
    for (int i = 0; i <= 4; i++) assert_close(vessel_height(&v, 0.5 * i), 0, 3e-4);
    vessel_destroy(&v);
  }
}

static void into_diamond(double x[2]) { x[0] *= 1 - 0.6 * fabs(x[1]); }

static void ends_on_corners_stay_there(void **state) {
  (void)state;
  sthedg_context_clear_warnings(test_context());
  vessel_setup setup = water_setup(3);
  setup.tension = 1;
  setup.viscosity[0] = 1e-3, setup.viscosity[1] = 1e-4;
  vessel v = vessel_create(mapped_mesh(4, 2, 4, into_diamond), setup);
  assert_int_equal(sthedg_context_warning_count(test_context()), 2);
  assert_ok(sthedg_mover_set_height(v.mover, cosine_height, (double[]){0.02, 1.5 * M_PI}));
  double energy = vessel_energy(&v), x[2];
  for (int step = 0; step < 4; step++) {
    vessel_run(&v, 1, 0.5);
    assert_at_most(vessel_energy(&v), energy);
    energy = vessel_energy(&v);
  }
  vessel_end(&v, 0, 1, x);
  assert_true(x[0] == 1 && x[1] == 0);
  vessel_destroy(&v);
}

static void failed_step_says_where_and_leaves_the_level(void **state) {
  (void)state;
  vessel v = vessel_create(vee_mesh(3, true), water_setup(2));
  double slope = 0.05;
  assert_ok(sthedg_mover_set_height(v.mover, tilt, &slope));
  const double energy = vessel_energy(&v), height = vessel_height(&v, 0.5);
  slope = 0.5;
  assert_fails(sthedg_mover_set_height(v.mover, tilt, &slope), STHEDG_ERROR_GEOMETRY, "(1.");
  double acceleration[] = {-3, 0};
  assert_ok(sthedg_flow_set_frame_acceleration(v.flow, constant_vector, acceleration));
  assert_fails(vessel_step(&v, 1), STHEDG_ERROR_GEOMETRY, " (");
  assert_close(vessel_energy(&v), energy, 0);
  assert_close(vessel_height(&v, 0.5), height, 0);
  vessel_run(&v, 2, 0.02);
  vessel_destroy(&v);
}

// A bay in the surface, whose mouth is a twelfth wide.
static void fold_over(double x[2]) {
  const double angle = 3.1 * x[0], radius = 1 - x[1];
  x[0] = radius * sin(angle);
  x[1] = -radius * cos(angle);
}

VECTOR_FIELD(closing, y > 0 ? -c[0] * x / (0.1 + fabs(x)) : 0, 0)

static void free_surface_may_not_pass_through_itself(void **state) {
  (void)state;
  sthedg_mesh *mesh = mapped_mesh(12, 1, 1, fold_over);
  assert_ok(sthedg_mesh_add_boundary(mesh, "lips", 2, (const int[]){0, 13, 12, 25}));
  assert_ok(sthedg_mesh_set_free_surface(mesh, "lips"));
  vessel_setup setup = water_setup(2);
  setup.gravity = 0;
  vessel v = vessel_create(mesh, setup);
  assert_ok(sthedg_flow_set_initial(v.flow, closing, (double[]){1}));
  sthedg_status status = STHEDG_OK;
  for (int step = 0; step < 40 && status == STHEDG_OK; step++) status = vessel_step(&v, 0.01);
  assert_fails(status, STHEDG_ERROR_TOUCHING, "touches itself");
  assert_at_most(0.02, sthedg_slab_time(v.slab));
  vessel_destroy(&v);
}

static void restart_goes_on_alike(void **state) {
  (void)state;
  vessel first = vessel_create(round_mesh(2, true, true), water_setup(2));
  vessel second = vessel_create(round_mesh(2, true, true), water_setup(2));
  assert_ok(sthedg_mover_set_height(first.mover, tilt, (double[]){0.1}));
  vessel_run(&first, 2, 0.3);
  assert_ok(sthedg_checkpoint_write(first.slab, test_path("curves")));
  assert_ok(sthedg_checkpoint_read(second.slab, test_path("curves")));
  assert_close(vessel_energy(&second), vessel_energy(&first), 0);
  vessel_run(&first, 3, 0.3);
  vessel_run(&second, 3, 0.3);
  assert_close(vessel_height(&second, 0.9), vessel_height(&first, 0.9), 1e-6);
  vessel_destroy(&first);
  vessel_destroy(&second);
}

TEST_MAIN(cmocka_unit_test(curves_and_free_surfaces_agree_with_the_graph),
          cmocka_unit_test(stream_carries_a_drop_through_periodic_sides),
          cmocka_unit_test(ripple_leaves_a_current_that_enters_under_a_curve),
          cmocka_unit_test(ends_on_corners_stay_there),
          cmocka_unit_test(failed_step_says_where_and_leaves_the_level),
          cmocka_unit_test(free_surface_may_not_pass_through_itself),
          cmocka_unit_test(restart_goes_on_alike))
