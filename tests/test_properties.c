// Identities that hold on any mesh, for any degree, fluids and motion, tried on seeded random ones.
// PROPERTY_SEEDS in the environment asks for more seeds.
#include <stdio.h>
#include <stdlib.h>

#include "support/rig.h"

static double random_decades(uint64_t *random, double low, double high) {
  return exp(random_between(random, log(low), log(high)));
}

static rig_setup random_setup(uint64_t *random, unsigned seed) {
  rig_setup setup = sloshing_setup();
  setup.degree = 1 + (int)(seed % 4);
  setup.geometry_degree = 1 + random_below(random, setup.degree);
  setup.shape.seed = seed;
  setup.shape.numbering = seed;
  setup.shape.width = 1;
  setup.shape.headroom = random_between(random, 0.2, 1);
  setup.shape.first_layer = random_decades(random, 0.01, 0.2);
  setup.shape.periodic = random_below(random, 4) == 0;
  setup.shape.columns = setup.shape.periodic ? 3 : 2 + random_below(random, 2);
  setup.shape.liquid_layers = 2 + random_below(random, 2);
  setup.shape.gas_layers = 1 + random_below(random, 2);
  setup.density[0] = random_decades(random, 0.1, 1e4);
  setup.density[1] = setup.density[0] * random_decades(random, 1e-3, 0.9);
  for (int i = 0; i < 2; i++)
    setup.viscosity[i] = setup.density[i] * random_decades(random, 1e-6, 0.1);
  setup.gravity = random_between(random, 1, 20);
  setup.tension = random_below(random, 2) * setup.density[0] * random_decades(random, 1e-5, 1e-2);
  setup.sides = (sthedg_boundary)random_below(random, 2);
  setup.bottom = (sthedg_boundary)random_below(random, 2);
  setup.top = (sthedg_boundary)random_below(random, 3);
  setup.rule = (sthedg_rule)random_below(random, 3);
  setup.amplitude = 0;
  return setup;
}

static void for_each_seed(void (*property)(rig_setup, uint64_t *, double dt)) {
  const char *asked = getenv("PROPERTY_SEEDS");
  const unsigned long seeds = asked ? strtoul(asked, NULL, 10) : 8;
  for (unsigned seed = 1; seed <= seeds; seed++) {
    uint64_t random = seed;
    printf("seed %u\n", seed);
    (void)fflush(stdout);
    const rig_setup setup = random_setup(&random, seed);
    property(setup, &random, random_decades(&random, 0.005, 0.1));
  }
}

static void stays_still(rig_setup setup, uint64_t *random, double dt) {
  rig tank = rig_create(setup);
  rig_run(&tank, 1, dt);
  rig_run(&tank, 1, dt * random_between(random, 0.3, 3));
  assert_at_most(rig_measure(&tank, STHEDG_QUANTITY_MAX_SPEED), 1e-10);
  assert_close(rig_height(&tank, random_between(random, 0, 1)), 0, 1e-11);
  rig_destroy(&tank);
}

// rig_run() checks the divergence, the normal jump and the volume.
static void conserves(rig_setup setup, uint64_t *random, double dt) {
  setup.amplitude = random_decades(random, 1e-4, 0.03);
  rig tank = rig_create(setup);
  const double volume = rig_volume(&tank);
  rig_run(&tank, 2, dt);
  assert_true(rig_measure(&tank, STHEDG_QUANTITY_MAX_SPEED) > 1e-3 * setup.amplitude);
  assert_close(rig_volume(&tank), volume, 1e-12);
  rig_destroy(&tank);
}

static void keeps_constants(rig_setup setup, uint64_t *random, double dt) {
  double velocity[2], motion[2], phi = random_between(random, -2, 2);
  for (int i = 0; i < 2; i++) {
    velocity[i] = random_between(random, -2, 2);
    motion[i] = random_between(random, -0.03, 0.03);
  }
  setup.parts = RIG_FLOW | RIG_LEVELSET;
  setup.shape.periodic = false;
  setup.shape.first_layer = 0;
  setup.density[1] = setup.density[0]; // the stream crosses the interface
  setup.gravity = setup.tension = 0;
  setup.tolerance = 1e-12;
  rig tank = rig_create(setup);
  tank.motion = wobble;
  tank.motion_data = motion;
  rig_set_velocity(&tank, constant_vector, velocity);
  assert_ok(sthedg_flow_set_initial(tank.flow, constant_vector, velocity));
  assert_ok(sthedg_levelset_set_initial(tank.levelset, constant_scalar, &phi));
  assert_ok(sthedg_levelset_set_inflow(tank.levelset, constant_scalar, &phi));
  rig_run(&tank, 2, dt);
  assert_at_most(rig_error(&tank, STHEDG_FIELD_VELOCITY, constant_vector, velocity), 1e-10);
  assert_at_most(rig_levelset_error(&tank, constant_scalar, &phi), 1e-10);
  rig_destroy(&tank);
}

static void still_water_stays_still(void **state) {
  (void)state;
  for_each_seed(stays_still);
}

static void a_wave_conserves_mass_and_volume(void **state) {
  (void)state;
  for_each_seed(conserves);
}

static void constants_survive_any_motion(void **state) {
  (void)state;
  for_each_seed(keeps_constants);
}

TEST_MAIN(cmocka_unit_test(still_water_stays_still),
          cmocka_unit_test(a_wave_conserves_mass_and_volume),
          cmocka_unit_test(constants_survive_any_motion))
