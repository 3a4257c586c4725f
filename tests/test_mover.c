// The slab and the mover without a flow.
#include "support/rig.h"

static rig create(int parts, int degree) {
  rig_setup setup = sloshing_setup();
  setup.shape.seed = 4;
  setup.parts = parts;
  setup.degree = degree;
  setup.amplitude = 0;
  setup.tolerance = 1e-10;
  return rig_create(setup);
}

VECTOR_FIELD(stretch, (0.1 + t) * x, t *y)

static void a_slab_alone_keeps_time_and_volume(void **state) {
  (void)state;
  rig tank = create(0, 2);
  assert_ok(sthedg_slab_displace(tank.slab, stretch, NULL));
  assert_close(rig_volume(&tank), 0.55, 1e-14);

  assert_ok(sthedg_slab_begin(tank.slab, 0.25));
  assert_ok(sthedg_slab_displace(tank.slab, stretch, NULL));
  assert_close(rig_volume(&tank), 0.55, 1e-14);
  assert_ok(sthedg_slab_accept(tank.slab));
  assert_ok(sthedg_slab_begin(tank.slab, 0.5)); // the mesh rests
  assert_ok(sthedg_slab_accept(tank.slab));

  double gas = NAN;
  assert_ok(sthedg_slab_measure_volume(tank.slab, STHEDG_GAS, &gas));
  assert_close(gas, 0.1 * 1.35 * 1.25, 1e-14);
  assert_close(rig_volume(&tank), 0.5 * 1.35 * 1.25, 1e-14);
  assert_close(sthedg_slab_time(tank.slab), 0.75, 0);
  assert_int_equal(sthedg_slab_step_count(tank.slab), 2);
  rig_destroy(&tank);
}

// A height of degree c[0] that travels with the speed 1/2.
static double hump(double x, double t, double degree) { return 0.05 * pow(2 * x - t, degree); }
SCALAR_FIELD(hump_height, hump(x, t, c[0]))
SCALAR_FIELD(hump_levelset, hump(x, t, c[0]) - y)

static void assert_hump(const rig *tank, double t, double degree, double tolerance) {
  enum { PIECES = 3, MOST = 4 * PIECES + 1 };
  double x1[MOST] = {0}, x2[MOST] = {0};
  const int last = PIECES * sthedg_mover_edge_count(tank->mover);
  assert_true(last >= 3 * PIECES && last < MOST);
  assert_ok(sthedg_mover_get_polyline(tank->mover, PIECES, x1, x2));
  assert_close(x1[0], 0, 1e-15);
  assert_close(x1[last], 0.5, 1e-15);
  for (int i = 0; i <= last; i++) {
    assert_true(i == 0 || x1[i] > x1[i - 1]);
    assert_close(x2[i], hump(x1[i], t, degree), tolerance);
    assert_close(rig_height(tank, x1[i]), x2[i], 1e-14);
  }
  const double area = (pow(1 - t, degree + 1) - pow(-t, degree + 1)) * 0.025 / (degree + 1);
  assert_close(rig_volume(tank), 0.5 + area, tolerance);
}

static void a_mover_alone_follows_a_given_height(void **state) {
  (void)state;
  for (int k = 1; k <= 4; k++) {
    double degree = k, gas = NAN;
    rig tank = create(RIG_MOVER, k);
    assert_ok(sthedg_mover_set_height(tank.mover, hump_height, &degree));
    assert_hump(&tank, 0, degree, 1e-13);
    assert_ok(sthedg_slab_begin(tank.slab, 0.3));
    assert_ok(sthedg_mover_set_height(tank.mover, hump_height, &degree));
    assert_hump(&tank, 0, degree, 1e-13);
    assert_ok(sthedg_slab_accept(tank.slab));
    assert_hump(&tank, 0.3, degree, 1e-13);
    assert_ok(sthedg_slab_measure_volume(tank.slab, STHEDG_GAS, &gas));
    assert_close(gas + rig_volume(&tank), 0.6, 1e-13);
    rig_destroy(&tank);
  }
}

static void the_level_set_follows_the_initial_height(void **state) {
  (void)state;
  double degree = 3;
  rig tank = create(RIG_MOVER | RIG_LEVELSET, 3);
  assert_ok(sthedg_mover_set_height(tank.mover, hump_height, &degree));
  assert_at_most(rig_levelset_error(&tank, hump_levelset, &degree), 1e-4);
  rig_destroy(&tank);
}

static void advect_and_move(rig *tank, double dt, sthedg_field_fn velocity, double *c) {
  assert_ok(sthedg_slab_begin(tank->slab, dt));
  for (bool done = false; !done;) {
    assert_ok(sthedg_levelset_advect(tank->levelset, velocity, c));
    assert_ok(sthedg_mover_update(tank->mover, NULL, tank->levelset, &done));
  }
  assert_ok(sthedg_slab_accept(tank->slab));
}

// The slope c[1] must not matter: the height is the zero of the level set.
SCALAR_FIELD(scaled_levelset, (hump(x, t, c[0]) - y) * c[1])

static void a_mover_follows_an_advected_level_set(void **state) {
  (void)state;
  for (int rule = STHEDG_RULE_PROJECTED; rule <= STHEDG_RULE_NODAL; rule++) {
    double c[] = {2, 1.3};
    rig tank = create(RIG_MOVER | RIG_LEVELSET, 4);
    assert_ok(sthedg_mover_set_rule(tank.mover, (sthedg_rule)rule));
    assert_ok(sthedg_mover_set_volume_correction(tank.mover, false));
    assert_ok(sthedg_mover_set_height(tank.mover, hump_height, c));
    assert_ok(sthedg_levelset_set_initial(tank.levelset, scaled_levelset, c));
    assert_ok(sthedg_levelset_set_inflow(tank.levelset, scaled_levelset, c));
    for (int step = 0; step < 2; step++)
      advect_and_move(&tank, 0.1, constant_vector, (double[]){0.5, 0});
    assert_hump(&tank, 0.2, 2, 1e-6);
    rig_destroy(&tank);
  }
}

// Squeezes the level set towards the interface, so that its slope grows as exp(t).
VECTOR_FIELD(squeeze, x, -y)
SCALAR_FIELD(squeezed_levelset, -exp(t) * y)

// Returns the slope at t = 0.5, the first level at which it has grown by more than 1.5.
static double squeezed_slope(double drift, int expected_resets) {
  rig tank = create(RIG_MOVER | RIG_LEVELSET, 2);
  assert_ok(sthedg_mover_set_reset_drift(tank.mover, drift));
  assert_ok(sthedg_levelset_set_inflow(tank.levelset, squeezed_levelset, NULL));
  int resets = 0;
  for (int step = 0; step < 5; step++) {
    advect_and_move(&tank, 0.1, squeeze, NULL);
    resets += sthedg_slab_count(tank.slab, STHEDG_COUNTER_LEVELSET_RESETS);
  }
  const double x1 = 0.25, x2 = -0.03;
  double phi = NAN;
  assert_int_equal(resets, expected_resets);
  assert_close(rig_height(&tank, x1), 0, 1e-3);
  assert_ok(sthedg_levelset_sample(tank.levelset, 1, &x1, &x2, &phi));
  rig_destroy(&tank);
  return phi / x2;
}

static void a_drifted_level_set_is_reset(void **state) {
  (void)state;
  assert_close(squeezed_slope(INFINITY, 0), -exp(0.5), 0.01);
  assert_close(squeezed_slope(1.5, 1), -1, 0.01);
}

// A tank of 3 by 4 unit squares, with water up to the third row and one square left out below it.
static sthedg_mesh *tank_with_obstacle(void) {
  double points[5][4][2];
  int triangles[11][6], count = 0;
  for (int row = 0; row < 5; row++)
    for (int column = 0; column < 4; column++) {
      points[row][column][0] = column;
      points[row][column][1] = row - 3;
      if (row == 4 || column == 3 || (row == 1 && column == 1)) continue;
      const int offsets[6] = {0, 1, 5, 0, 5, 4};
      for (int i = 0; i < 6; i++) triangles[count][i] = 4 * row + column + offsets[i];
      count++;
    }
  sthedg_mesh *mesh = NULL;
  assert_ok(sthedg_mesh_create(test_context(), 20, **points, 2 * count, *triangles, &mesh));
  assert_ok(sthedg_mesh_set_water_level(mesh, 0));
  return mesh;
}

static void an_obstacle_stays_in_place(void **state) {
  (void)state;
  rig tank = {.mesh = tank_with_obstacle()};
  assert_ok(sthedg_slab_create(tank.mesh, 3, 0, &tank.slab));
  assert_ok(sthedg_mover_create(tank.slab, &tank.mover));
  assert_ok(sthedg_levelset_create(tank.slab, &tank.levelset));
  assert_ok(sthedg_mover_set_height(tank.mover, constant_scalar, (double[]){0.4}));
  assert_close(rig_volume(&tank), 8 + 3 * 0.4, 1e-12);

  const double x1[] = {1.5, 1.5}, outside[] = {-0.999, -2.001}, inside[] = {-1.001, -1.999};
  double phi[2] = {NAN, NAN};
  assert_ok(sthedg_levelset_sample(tank.levelset, 2, x1, outside, phi));
  assert_close(phi[0], 1.399, 1e-10);
  for (int i = 0; i < 2; i++)
    assert_fails(sthedg_levelset_sample(tank.levelset, 1, x1, &inside[i], phi),
                 STHEDG_ERROR_ARGUMENT, "outside");
  rig_destroy(&tank);
}

TEST_MAIN(cmocka_unit_test(a_slab_alone_keeps_time_and_volume),
          cmocka_unit_test(a_mover_alone_follows_a_given_height),
          cmocka_unit_test(the_level_set_follows_the_initial_height),
          cmocka_unit_test(a_mover_follows_an_advected_level_set),
          cmocka_unit_test(a_drifted_level_set_is_reset),
          cmocka_unit_test(an_obstacle_stays_in_place))
