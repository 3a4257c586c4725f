// The functions for waves and moving frames refuse null handles and arguments.
#include <math.h>

#include "support/harness.h"
#include "support/small_wave.h"

#define REFUSES_HANDLE(call) assert_int_equal((call), STHEDG_ERROR_ARGUMENT)
#define REFUSES(call)                                                                              \
  do {                                                                                             \
    assert_fails(sthedg_context_set_prefix(test_context(), ""), STHEDG_ERROR_ARGUMENT, "prefix");  \
    assert_fails(call, STHEDG_ERROR_ARGUMENT, "null");                                             \
  } while (0)

static const double t[] = {0, 1, 2, 3}, elevation[] = {0, 0.01, -0.01, 0};

static void waves_need_a_context_and_a_place(void **state) {
  (void)state;
  sthedg_context *context = test_context();
  sthedg_waves *waves = NULL;
  REFUSES_HANDLE(sthedg_waves_create_steady(NULL, 1, 1, 0, 0.1, 5, &waves));
  REFUSES_HANDLE(sthedg_waves_create_steady_by_length(NULL, 1, 1, 0, 0.1, 5, &waves));
  REFUSES_HANDLE(sthedg_waves_create_solitary(NULL, 1, 1, 0, 0.1, &waves));
  REFUSES_HANDLE(sthedg_waves_create_jonswap(NULL, 1, 1, 0, 0.1, 5, 3.3, 1, &waves));
  REFUSES_HANDLE(sthedg_waves_create_series(NULL, 1, 1, 0, 4, t, elevation, &waves));
  REFUSES(sthedg_waves_create_steady(context, 1, 1, 0, 0.1, 5, NULL));
  REFUSES(sthedg_waves_create_steady_by_length(context, 1, 1, 0, 0.1, 5, NULL));
  REFUSES(sthedg_waves_create_solitary(context, 1, 1, 0, 0.1, NULL));
  REFUSES(sthedg_waves_create_jonswap(context, 1, 1, 0, 0.1, 5, 3.3, 1, NULL));
  REFUSES(sthedg_waves_create_series(context, 1, 1, 0, 4, t, elevation, NULL));
  REFUSES(sthedg_waves_create_series(context, 1, 1, 0, 4, NULL, elevation, &waves));
  REFUSES(sthedg_waves_create_series(context, 1, 1, 0, 4, t, NULL, &waves));
  sthedg_waves_destroy(NULL);
  sthedg_waves_destroy(&waves);
}

static void queries_need_waves_and_points(void **state) {
  (void)state;
  sthedg_context *context = NULL;
  sthedg_waves *waves = NULL;
  double values[2];
  REFUSES_HANDLE(sthedg_waves_place(NULL, 0, 0, false));
  REFUSES_HANDLE(sthedg_waves_evaluate_height(1, t, t, t, STHEDG_LIQUID, values, NULL));
  REFUSES_HANDLE(sthedg_waves_evaluate_velocity(1, t, t, t, STHEDG_LIQUID, values, NULL));
  assert_true(isnan(sthedg_waves_property(NULL, STHEDG_PROPERTY_HEIGHT)));
  assert_ok(sthedg_waves_create_steady(test_context(), 1, 1, 0, 0.1, 5, &waves));
  assert_true(isnan(sthedg_waves_property(waves, (sthedg_property)99)));
  REFUSES(sthedg_waves_evaluate_height(1, NULL, t, t, STHEDG_LIQUID, values, waves));
  REFUSES(sthedg_waves_evaluate_height(1, t, t, NULL, STHEDG_LIQUID, values, waves));
  REFUSES(sthedg_waves_evaluate_height(1, t, t, t, STHEDG_LIQUID, NULL, waves));
  REFUSES(sthedg_waves_evaluate_velocity(1, t, NULL, t, STHEDG_LIQUID, values, waves));
  sthedg_waves_destroy(&waves);

  assert_ok(sthedg_context_create(&context));
  assert_ok(sthedg_waves_create_steady(context, 1, 1, 0, 0.1, 5, &waves));
  sthedg_context_destroy(&context);
  assert_int_equal(sthedg_waves_place(waves, NAN, 0, false), STHEDG_ERROR_ARGUMENT);
  sthedg_waves_destroy(&waves);
  assert_false(waves);
}

static void motions_need_times_and_places(void **state) {
  (void)state;
  sthedg_motion *motion = NULL;
  double values[3];
  REFUSES_HANDLE(sthedg_motion_create(NULL, 4, t, t, t, t, &motion));
  REFUSES(sthedg_motion_create(test_context(), 4, NULL, t, t, t, &motion));
  REFUSES(sthedg_motion_create(test_context(), 4, t, t, t, t, NULL));
  REFUSES_HANDLE(sthedg_motion_evaluate(0, values, values, values, NULL));
  assert_ok(sthedg_motion_create(test_context(), 4, t, NULL, NULL, NULL, &motion));
  REFUSES(sthedg_motion_evaluate(0, NULL, values, values, motion));
  REFUSES(sthedg_motion_evaluate(0, values, NULL, values, motion));
  REFUSES(sthedg_motion_evaluate(0, values, values, NULL, motion));
  sthedg_motion_destroy(&motion);
  sthedg_motion_destroy(&motion);
  sthedg_motion_destroy(NULL);

  sthedg_waves *waves = NULL;
  assert_ok(sthedg_waves_create_steady(test_context(), 1, 1, 0, 0.01, 6, &waves));
  REFUSES_HANDLE(sthedg_motion_create_paddle(NULL, STHEDG_PADDLE_FLAP, &motion));
  REFUSES(sthedg_motion_create_paddle(waves, STHEDG_PADDLE_FLAP, NULL));
  sthedg_waves_destroy(&waves);
}

static void zones_frames_and_loads_need_a_flow(void **state) {
  (void)state;
  double force[2];
  small_wave tank;
  assert_ok(small_wave_create(test_context(), &tank));
  REFUSES_HANDLE(sthedg_flow_add_waves(NULL, 0, 1, NULL));
  REFUSES(sthedg_flow_add_waves(tank.flow, 0, 1, NULL));
  REFUSES_HANDLE(sthedg_flow_set_frame_motion(NULL, 0, 0, sthedg_motion_evaluate, NULL));
  REFUSES_HANDLE(sthedg_flow_get_dynamic_force(NULL, "left", STHEDG_INSTANT_END, force, NULL));
  REFUSES(sthedg_flow_get_dynamic_force(tank.flow, NULL, STHEDG_INSTANT_END, force, NULL));
  REFUSES(sthedg_flow_get_dynamic_force(tank.flow, "left", STHEDG_INSTANT_END, NULL, NULL));
  small_wave_destroy(&tank);
}

TEST_MAIN(cmocka_unit_test(zones_frames_and_loads_need_a_flow),
          cmocka_unit_test(motions_need_times_and_places),
          cmocka_unit_test(waves_need_a_context_and_a_place),
          cmocka_unit_test(queries_need_waves_and_points))
