// The solver's dense kernels, real and complex, in every instruction set that this processor has.
#include <stdlib.h>

#include "fem/dense.h"
#include "solver/front.h"
#include "support/harness.h"

typedef struct kernels {
  __typeof__(sth_front_add_generic) *add;
  __typeof__(sth_front_balance_generic) *balance;
  __typeof__(sth_front_eliminate_generic) *eliminate;
  __typeof__(sth_panel_store_generic) *store;
  __typeof__(sth_panel_forward_generic) *forward;
  __typeof__(sth_panel_backward_generic) *backward;
} kernels;

#define KERNELS(isa)                                                                               \
  ((kernels){sth_front_add_##isa, sth_front_balance_##isa, sth_front_eliminate_##isa,              \
             sth_panel_store_##isa, sth_panel_forward_##isa, sth_panel_backward_##isa})

static double *numbers(sth_arena *arena, isize count) {
  double *result = STH_NEW(arena, double, count);
  assert_non_null(result);
  return result;
}

// A cyclic shift within the first p rows, so that the diagonal is of no use, plus noise. The shift
// of a complex matrix is imaginary in every other column.
static sth_matrix make_matrix(sth_arena *arena, isize p, isize n, bool is_complex) {
  unsigned short seed[3] = {1, 2, 3};
  const isize parts = 1 + is_complex, rows = parts * n;
  double *a = numbers(arena, rows * n);
  for (isize i = 0; i < rows * n; i++) a[i] = (erand48(seed) - 0.5) / sqrt((double)rows);
  for (isize j = 0; j < p; j++) {
    sth_clear(parts, a + parts * j + j * rows);
    a[parts * ((j + 1) % p) + j % parts + j * rows] += 2;
  }
  return (sth_matrix){a, rows, rows, is_complex};
}

static sth_panel make_panel(sth_arena *arena, sth_panel panel, isize rows, isize columns) {
  panel.rows = rows;
  panel.columns = columns >> panel.is_complex;
  if (panel.single)
    panel.floats = STH_NEW(arena, float, rows *panel.columns + STH_LANES);
  else
    panel.doubles = numbers(arena, rows * panel.columns + STH_LANES);
  return panel;
}

// Eliminates some unknowns, with factors of this `kind`. The reduced equations must hold for the
// border's true values, which must then give back the others.
static void check_front(kernels k, int pivots, int unknowns, sth_panel kind) {
  sth_arena arena = {0};
  const int p = pivots << kind.is_complex, n = unknowns << kind.is_complex;
  const isize stride = sth_padded(n);
  const sth_matrix given = make_matrix(&arena, pivots, unknowns, kind.is_complex);
  const sth_matrix front = {numbers(&arena, stride * (unknowns + STH_LANES)), n, stride,
                            kind.is_complex};
  const sth_front_work work = {numbers(&arena, stride), numbers(&arena, stride),
                               numbers(&arena, stride), numbers(&arena, stride * p),
                               numbers(&arena, STH_PACKED_SIZE)};
  sth_run runs[] = {{0, p, 0}, {p, n - p, p}};
  const sth_block whole = {runs, 2, n}, border = {runs + 1, 1, n - p};
  const sth_panel left = make_panel(&arena, kind, n, p), right = make_panel(&arena, kind, p, n - p);
  int *pivot_row = STH_NEW(&arena, int, pivots);
  assert_true(!arena.failed);

  k.add(&front, &given, &whole);
  assert_int_equal(k.balance(&front, p, &work), STH_REGULAR);
  assert_true(k.eliminate(&front, p, pivot_row, &work));
  k.store(&left, front.values, stride, pivot_row);
  k.store(&right, front.values + pivots * stride, stride, NULL);

  double *x = numbers(&arena, n), *scratch = numbers(&arena, n + 2 * STH_LANES);
  for (isize j = 0; j < n; j++)
    for (isize i = 0; i < n; i++) x[i] += sth_matrix_entry(&given, i, j) * cos((double)j);
  const double tolerance = kind.single ? 1e-6 : 1e-13;
  k.forward(&left, &border, x, x, scratch);
  for (isize i = p; i < n; i++) {
    for (isize j = p; j < n; j++) x[i] -= sth_matrix_entry(&front, i, j) * cos((double)j);
    assert_close(x[i], 0, tolerance);
    x[i] = cos((double)i);
  }
  k.backward(&right, &border, pivot_row, x, x, scratch);
  for (isize i = 0; i < p; i++) assert_close(x[i], cos((double)i), tolerance);
  sth_arena_free(&arena);
}

// Two rows that differ by a factor and by rounding error alone. A complex factor is imaginary.
static void check_singular(kernels k, bool is_complex) {
  double a[STH_LANES * (3 + STH_LANES)] = {0}, scales[3][STH_LANES], rows[6 * STH_LANES];
  const isize parts = 1 + is_complex, size = 3 * parts;
  for (isize j = 0; j < 3; j++) {
    double *column = a + j * STH_LANES;
    column[0] = 1 / (3.0 + (double)j), column[parts] = cos((double)j);
    column[size - 1] = 0.7e9 * column[0];
  }
  const sth_matrix front = {a, size, STH_LANES, is_complex};
  const sth_front_work work = {scales[0], scales[1], scales[2], rows, NULL};
  int pivot_row[3];
  assert_int_equal(k.balance(&front, size, &work), STH_REGULAR);
  assert_true(!k.eliminate(&front, size, pivot_row, &work));
}

static void check(kernels k) {
  for (int is_complex = 0; is_complex < 2; is_complex++) {
    for (int p = 1; p < 70; p += 3)
      for (int border = 0; border < 40; border += 13)
        check_front(k, p, p + border, (sth_panel){.single = p % 2 == 0, .is_complex = is_complex});
    check_front(k, 300, 421, (sth_panel){.is_complex = is_complex});
    check_singular(k, is_complex);
  }
}

static void generic_kernels_eliminate(void **state) {
  (void)state;
  check(KERNELS(generic));
}

#if defined(__x86_64__) && !defined(STH_NO_AVX)
static void avx2_kernels_eliminate(void **state) {
  (void)state;
  if (!sth_has_avx2()) skip_because("the processor lacks AVX2");
  check(KERNELS(avx2));
}

static void avx512_kernels_eliminate(void **state) {
  (void)state;
  if (!sth_has_avx512()) skip_because("the processor lacks AVX-512");
  check(KERNELS(avx512));
}

TEST_MAIN(cmocka_unit_test(generic_kernels_eliminate), cmocka_unit_test(avx2_kernels_eliminate),
          cmocka_unit_test(avx512_kernels_eliminate))
#else
TEST_MAIN(cmocka_unit_test(generic_kernels_eliminate))
#endif
