// The mathematics that the examples bring themselves.
#include <math.h>

#include "model/linear.h"
#include "support/harness.h"
#include "tables/curve.h"

static const linear_wave sloshing = {{1, 1e-3, 5e-4, 5e-7, 9.81, 0}, 2 * M_PI, 1, 0.2};

static void linear_solution_matches_the_reference(void **state) {
  (void)state;
  const curve reference = curve_read("tests/data/sloshing_linear.csv",
                                     (table_column){"amplitude", UNIT_NONE, true, NULL});
  assert_int_equal(reference.count, 401);
  for (int i = 0; i < reference.count; i++)
    assert_close(linear_amplitude(&sloshing, reference.x[i]), reference.y[i], 1e-8);
}

static void without_viscosity_a_wave_swings_or_grows(void **state) {
  (void)state;
  const double k = 3, inertia = 1 / tanh(k * 0.5) + 0.4 * tanh(k * 0.2);
  linear_wave wave = {{1, 0.4, 1e-16, 1e-16, 2, 0.7}, k, 0.5, 0.2};
  const double omega = sqrt((0.6 * 2 + 0.7 * k * k) * k / inertia);
  for (int i = 0; i < 8; i++)
    assert_close(linear_amplitude(&wave, 7.3 * i), cos(omega * 7.3 * i), 1e-5);

  wave.fluids = (fluids){0.4, 1, 1e-16, 1e-16, 2, 0};
  const double rate = sqrt(0.6 * 2 * k / (0.4 / tanh(k * 0.5) + tanh(k * 0.2)));
  assert_close(linear_amplitude(&wave, 10) / cosh(10 * rate), 1, 1e-5);
}

// In deep creeping flow the amplitude decays at the rate (rho_l - rho_g) g / (2 k (mu_l + mu_g)).
static void with_much_viscosity_a_wave_creeps(void **state) {
  (void)state;
  const linear_wave wave = {{2, 1, 30, 10, 160, 0}, 10, 5, 5};
  assert_close(linear_amplitude(&wave, 5), exp(-1), 1e-3);
}

static void curves_are_compared_where_both_are_defined(void **state) {
  (void)state;
  const double dense_x[] = {0, 0.5, 1, 2, 2.5, 3}, sparse_x[] = {0.2, 2.9, 4};
  double dense_y[6], sparse_y[3];
  for (int i = 0; i < 6; i++) dense_y[i] = pow(dense_x[i], 3);
  for (int i = 0; i < 3; i++) sparse_y[i] = pow(sparse_x[i], 3) + 3 + i;
  const curve dense = {"", 6, dense_x, dense_y, false}, sparse = {"", 3, sparse_x, sparse_y, false};
  assert_close(curve_compare(dense, sparse).distance, sqrt(12.5), 1e-12);
  assert_close(curve_compare(sparse, dense).distance, sqrt(12.5), 1e-12);
  const curve_comparison both = curve_compare(dense, sparse);
  assert_true(both.count == 2 && both.start == 0.2 && both.end == 2.9);
}

TEST_MAIN(cmocka_unit_test(linear_solution_matches_the_reference),
          cmocka_unit_test(without_viscosity_a_wave_swings_or_grows),
          cmocka_unit_test(with_much_viscosity_a_wave_creeps),
          cmocka_unit_test(curves_are_compared_where_both_are_defined))
