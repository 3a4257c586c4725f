// The public waves, against independent solutions and against the equations that define them.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/harness.h"

#define PROPERTY(waves, name) sthedg_waves_property((waves), STHEDG_PROPERTY_##name)

static double height_at(sthedg_waves *waves, double x1, double t) {
  double height = NAN;
  assert_ok(sthedg_waves_evaluate_height(1, &x1, NULL, &t, STHEDG_LIQUID, &height, waves));
  return height;
}

static void velocity_at(sthedg_waves *waves, double x1, double x2, double t, double u[2]) {
  assert_ok(sthedg_waves_evaluate_velocity(1, &x1, &x2, &t, STHEDG_LIQUID, u, waves));
}

// Returns the number of rows under the header.
static int read_rows(const char *path, int columns, double rows[8][5]) {
  FILE *file = fopen(path, "r");
  assert_non_null(file);
  char line[256];
  int count = -1;
  for (; count < 8 && fgets(line, sizeof line, file); count++) {
    char *next = line;
    for (int j = 0; j < columns && count >= 0; j++) rows[count][j] = strtod(next + (j > 0), &next);
  }
  fclose(file);
  return count;
}

// In the wave's frame the surface is a streamline of constant pressure.
static void check_surface(sthedg_waves *waves, double gravity, double reach, double tolerance) {
  const double speed = PROPERTY(waves, SPEED), height = PROPERTY(waves, HEIGHT), dx = 1e-6 * reach;
  double at_crest = 0;
  for (int i = 0; i <= 20; i++) {
    const double x1 = reach * pow(i / 20.0, 2), x2 = height_at(waves, x1, 0);
    const double slope = (height_at(waves, x1 + dx, 0) - height_at(waves, x1 - dx, 0)) / (2 * dx);
    double u[2];
    velocity_at(waves, x1, x2, 0, u);
    const double head = x2 + (pow(u[0] - speed, 2) + u[1] * u[1]) / (2 * gravity);
    if (i == 0) at_crest = head;
    assert_close(head, at_crest, tolerance * height);
    assert_close(u[1], slope * (u[0] - speed), 1e-5 * sqrt(gravity * height));
  }
}

static void steady_waves_match_the_reference(void **state) {
  (void)state;
  double rows[8][5] = {{0}};
  assert_int_equal(read_rows("tests/data/steady_waves.csv", 5, rows), 4);
  for (int i = 0; i < 4; i++) {
    const double *row = rows[i], depth = i % 2 ? 1 : 40, gravity = i % 2 ? 1 : 981;
    const double period = row[0] * sqrt(depth / gravity);
    sthedg_waves *waves = NULL, *by_length = NULL;
    assert_ok(sthedg_waves_create_steady(test_context(), gravity, depth, 0, row[1] * depth, period,
                                         &waves));
    assert_close(PROPERTY(waves, WAVELENGTH) / depth, row[2], 1e-8);
    assert_close(PROPERTY(waves, CREST) / depth, row[3], 1e-8);
    assert_close(PROPERTY(waves, TROUGH) / depth, row[4], 1e-8);
    assert_close(height_at(waves, 0, 2.5 * period) / depth, row[4], 1e-8);
    check_surface(waves, gravity, row[2] * depth / 2, 1e-8);
    assert_ok(sthedg_waves_create_steady_by_length(test_context(), gravity, depth, 0,
                                                   row[1] * depth, row[2] * depth, &by_length));
    assert_close(PROPERTY(by_length, PERIOD) / period, 1, 1e-8);
    sthedg_waves_destroy(&waves);
    sthedg_waves_destroy(&by_length);
  }
}

// The energy checks the velocity throughout the liquid, by Simpson's rule over the depth.
static void solitary_waves_match_the_reference(void **state) {
  (void)state;
  double rows[8][5] = {{0}};
  assert_int_equal(read_rows("tests/data/solitary_waves.csv", 4, rows), 3);
  for (int i = 0; i < 3; i++) {
    sthedg_waves *waves = NULL;
    assert_ok(sthedg_waves_create_solitary(test_context(), 1, 1, 0, rows[i][0], &waves));
    assert_close(PROPERTY(waves, SPEED), rows[i][1], 1e-9);
    assert_close(height_at(waves, 7 * rows[i][1], 7), rows[i][0], 1e-9);
    check_surface(waves, 1, 10, 1e-8);
    double area = 0, energy = 0, u[2];
    for (int m = 0; m < 200; m++) {
      const double x1 = 0.25 * (m + 0.5), top = height_at(waves, x1, 0);
      area += 0.5 * top;
      energy += 0.25 * top * top;
      for (int j = 0; j <= 40; j++) {
        velocity_at(waves, x1, -1 + (1 + top) * j / 40, 0, u);
        energy +=
            0.25 * (1 + top) / 120 * (j % 40 ? 2 + 2 * (j % 2) : 1) * pow(hypot(u[0], u[1]), 2);
      }
    }
    assert_close(area, rows[i][2], 1e-7);
    assert_close(energy, rows[i][3], 1e-7);
    sthedg_waves_destroy(&waves);
  }
}

static void low_high_deep_and_long_waves_are_steady(void **state) {
  (void)state;
  const double cases[][2] = {{1e-9, 5}, {0.013, 0.1}, {1.2e-5, 1e-4}, {0.62, 8}, {0.2, 150}};
  for (int i = 0; i < 5; i++) {
    sthedg_waves *waves = NULL;
    assert_ok(sthedg_waves_create_steady_by_length(test_context(), 1, 1, 0, cases[i][0],
                                                   cases[i][1], &waves));
    check_surface(waves, 1, cases[i][1] / 2, 1e-6);
    sthedg_waves_destroy(&waves);
  }
}

static void a_current_carries_placed_waves(void **state) {
  (void)state;
  sthedg_waves *still = NULL, *carried = NULL;
  assert_ok(sthedg_waves_create_steady(test_context(), 9.81, 2, -0.4, 0.5, 2, &carried));
  assert_ok(sthedg_waves_create_steady_by_length(test_context(), 9.81, 2, 0, 0.5,
                                                 PROPERTY(carried, WAVELENGTH), &still));
  assert_close(PROPERTY(carried, SPEED), PROPERTY(still, SPEED) - 0.4, 1e-9);
  assert_close(PROPERTY(carried, SPEED), PROPERTY(carried, WAVELENGTH) / 2, 1e-9);
  assert_ok(sthedg_waves_place(carried, 3, 2, true));
  assert_close(height_at(carried, 3 - PROPERTY(carried, SPEED) * 0.3, 0.3),
               2 + PROPERTY(still, CREST), 1e-9);
  double mean = 0, u[2];
  for (int i = 0; i < 32; i++) {
    velocity_at(carried, 1, 1.2, i / 16.0, u);
    mean += u[0] / 32;
  }
  assert_close(mean, 0.4, 1e-9);
  sthedg_waves_destroy(&still);
  sthedg_waves_destroy(&carried);
}

static void impossible_waves_are_refused_with_the_limit(void **state) {
  (void)state;
  sthedg_context *context = test_context();
  sthedg_waves *waves = NULL;
  assert_fails(sthedg_waves_create_solitary(context, 1, 2, 0, 1.7, &waves), STHEDG_ERROR_ARGUMENT,
               "is 1.67 high");
  assert_fails(sthedg_waves_create_steady_by_length(context, 1, 50, 0, 0.15, 1, &waves),
               STHEDG_ERROR_ARGUMENT, "is 0.141 high");
  // In deep water the limit is 0.0268 g T^2.
  assert_fails(sthedg_waves_create_steady(context, 1, 50, 0, 3, 10, &waves), STHEDG_ERROR_ARGUMENT,
               "is 2.6");
  assert_fails(sthedg_waves_create_steady(context, 9.81, 50, -0.5, 0.01, 1, &waves),
               STHEDG_ERROR_ARGUMENT, "less than 0.39");
  assert_fails(sthedg_waves_create_jonswap(context, 1, 50, 0, 3, 10, 3.3, 1, &waves),
               STHEDG_ERROR_ARGUMENT, "about 2.7 high");
  assert_fails(sthedg_waves_create_jonswap(context, 1, 1, 0, 0.1, 10, 0.5, 1, &waves),
               STHEDG_ERROR_ARGUMENT, "gamma");
  assert_fails(sthedg_waves_create_solitary(context, 0, 1, 0, 0.1, &waves), STHEDG_ERROR_ARGUMENT,
               "gravity");
  assert_fails(sthedg_waves_create_solitary(context, 1, 1, 0, -0.1, &waves), STHEDG_ERROR_ARGUMENT,
               "height");
  const double t[] = {0, 1, 2, 3, 3}, elevation[] = {0, 5, -5, 0, 0}, still[4] = {0};
  assert_fails(sthedg_waves_create_series(context, 9.81, 1, 0, 5, t, elevation, &waves),
               STHEDG_ERROR_ARGUMENT, "sample 5");
  assert_fails(sthedg_waves_create_series(context, 9.81, 1, 0, 4, t, elevation, &waves),
               STHEDG_ERROR_ARGUMENT, "would break");
  assert_fails(sthedg_waves_create_series(context, 9.81, 1, 0, 4, t, still, &waves),
               STHEDG_ERROR_ARGUMENT, "no waves");
  assert_false(waves);
}

static void a_sea_has_its_height_and_does_not_repeat(void **state) {
  (void)state;
  enum { SAMPLES = 1600 };
  static double record[2 * SAMPLES];
  double first[4];
  for (unsigned seed = 0; seed < 4; seed++) {
    sthedg_waves *waves = NULL;
    assert_ok(sthedg_waves_create_jonswap(test_context(), 9.81, 1, 0, 0.04, 1, 3.3, seed, &waves));
    for (int i = 0; i < 2 * SAMPLES; i++) record[i] = height_at(waves, seed, i / 8.0);
    first[seed] = height_at(waves, 0, 0);
    sthedg_waves_destroy(&waves);
    double variance = 0, rates = 0;
    for (int i = 0; i < SAMPLES; i++) {
      variance += record[i] * record[i] / SAMPLES;
      rates += record[i] * record[i + 1] / SAMPLES;
    }
    assert_close(4 * sqrt(variance), 0.04, 0.025 * 0.04);
    // The mean period that neighbouring samples show, against a quadrature of the spectrum.
    assert_close(2 * M_PI / 8 / acos(rates / variance), 0.836, 0.005);
    for (int lag = 80; lag < SAMPLES; lag++) {
      double product = 0;
      for (int i = 0; i < SAMPLES; i++) product += record[i] * record[i + lag] / SAMPLES;
      assert_at_most(product / variance, lag < 150 * 8 ? 0.2 : 0.7);
    }
  }
  assert_true(first[0] != first[1]);
  // A seed must give the same sea in every release.
  assert_close(first[1], -0.0015092089930, 1e-12);
}

static double packet(double t) { return 0.01 * exp(-pow((t - 20) / 6, 2)) * cos(4 * t); }

static void a_series_is_met_and_travels(void **state) {
  (void)state;
  enum { SAMPLES = 800 };
  static double t[SAMPLES], elevation[SAMPLES];
  for (int uneven = 0; uneven < 2; uneven++) {
    for (int i = 0; i < SAMPLES; i++) {
      t[i] = 0.05 * i + 0.02 * uneven * sin(i);
      elevation[i] = packet(t[i]);
    }
    sthedg_waves *waves = NULL;
    assert_ok(
        sthedg_waves_create_series(test_context(), 9.81, 50, 0, SAMPLES, t, elevation, &waves));
    assert_close(PROPERTY(waves, PERIOD), M_PI / 2, 0.02);
    for (int i = -50; i < 600; i++)
      assert_close(height_at(waves, 0, 0.7 * i), packet(0.7 * i), 2e-5);
    // The surface rises with the liquid, and the group travels at g / (2 omega).
    double u[2], highest = 0;
    const double x1 = 5 * 9.81 / 8;
    velocity_at(waves, x1, 0, 25, u);
    assert_close(u[1], (height_at(waves, x1, 25.0001) - height_at(waves, x1, 24.9999)) / 2e-4,
                 1e-8);
    for (int i = -8; i <= 8; i++) highest = fmax(highest, height_at(waves, x1, 25 + 0.1 * i));
    assert_close(highest, 0.01, 3e-4);
    sthedg_waves_destroy(&waves);
  }
  assert_int_equal(sthedg_context_warning_count(test_context()), 0);
  for (int i = 0; i < SAMPLES; i++) elevation[i] += 0.002;
  sthedg_waves *waves = NULL;
  assert_ok(sthedg_waves_create_series(test_context(), 9.81, 50, 0, SAMPLES, t, elevation, &waves));
  assert_non_null(strstr(sthedg_context_warning_text(test_context(), 0), "offset"));
  sthedg_waves_destroy(&waves);
}

TEST_MAIN(cmocka_unit_test(steady_waves_match_the_reference),
          cmocka_unit_test(solitary_waves_match_the_reference),
          cmocka_unit_test(low_high_deep_and_long_waves_are_steady),
          cmocka_unit_test(a_current_carries_placed_waves),
          cmocka_unit_test(impossible_waves_are_refused_with_the_limit),
          cmocka_unit_test(a_sea_has_its_height_and_does_not_repeat),
          cmocka_unit_test(a_series_is_met_and_travels))
