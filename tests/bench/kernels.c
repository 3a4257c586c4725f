// Rates of the dense kernels, and of BLAS and LAPACK on the same work. Prints a line for each:
// the operation, its sizes, our Gflop/s and the library's.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include <petscsys.h> // must come first

#include <petscblaslapack.h>

#include "fem/contract.h"
#include "solver/front.h"

enum { LARGEST = 1200, AREA = LARGEST * (LARGEST + STH_LANES), BATCHES = 11 };

typedef struct job {
  PetscBLASInt m, n, k;
  double *a, *b, *c;
  sth_front_work work;
} job;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static int compare_seconds(const void *first, const void *second) {
  const double a = *(const double *)first, b = *(const double *)second;
  return (a > b) - (a < b);
}

// That of the median batch.
static double rate(void (*operation)(const job *), const job *j, double flops) {
  const int repeats = 1 + (int)(1e8 / flops);
  double seconds[BATCHES];
  for (int batch = 0; batch < BATCHES; batch++) {
    const double start = now();
    for (int i = 0; i < repeats; i++) operation(j);
    seconds[batch] = now() - start;
  }
  qsort(seconds, BATCHES, sizeof *seconds, compare_seconds);
  return 1e-9 * flops * repeats / seconds[BATCHES / 2];
}

static void our_product(const job *j) {
  STH_BEST(sth_contract)(j->m, j->n, j->k, j->a, j->k, j->b, j->n, j->c, j->n);
}

static void blas_product(const job *j) {
  const double one = 1, zero = 0;
  BLASgemm_("N", "N", &j->n, &j->m, &j->k, &one, j->b, &j->n, j->a, &j->k, &zero, j->c, &j->n);
}

// Both eliminate k of n unknowns from a fresh copy of a.
static sth_matrix copy_front(const job *j) {
  const sth_matrix front = {j->c, j->n, sth_padded(j->n), false};
  for (isize i = 0; i < j->n; i++) {
    double *column = front.values + i * front.stride;
    memcpy(column, j->a + i * j->n, (size_t)j->n * sizeof(double));
    memset(column + j->n, 0, (size_t)(front.stride - j->n) * sizeof(double));
  }
  return front;
}

static void our_front(const job *j) {
  int pivot_row[LARGEST];
  const sth_matrix front = copy_front(j);
  if (STH_BEST(sth_front_balance)(&front, j->k, &j->work) != STH_REGULAR ||
      !STH_BEST(sth_front_eliminate)(&front, j->k, pivot_row, &j->work))
    abort();
}

static void lapack_front(const job *j) {
  PetscBLASInt pivot_row[LARGEST], info = 0;
  const sth_matrix front = copy_front(j);
  const PetscBLASInt stride = (PetscBLASInt)front.stride, rest = j->n - j->k;
  const double one = 1, minus_one = -1;
  double *right = front.values + j->k * front.stride;
  LAPACKgetrf_(&j->k, &j->k, front.values, &stride, pivot_row, &info);
  if (info != 0) abort();
  LAPACKgetrs_("N", &j->k, &rest, front.values, &stride, pivot_row, right, &stride, &info);
  BLASgemm_("N", "N", &rest, &rest, &j->k, &minus_one, front.values + j->k, &stride, right, &stride,
            &one, right + j->k, &stride);
}

static double *random_numbers(sth_arena *arena) {
  static unsigned short seed[3];
  double *numbers = STH_NEW(arena, double, AREA);
  if (!numbers) abort();
  for (isize i = 0; i < AREA; i++) numbers[i] = erand48(seed) - 0.5;
  return numbers;
}

int main(void) {
  // Rows, width and depth of the products in the residuals and matrices of degree 4.
  static const int products[][3] = {
      {225, 16, 35}, {125, 40, 20}, {35, 16, 225}, {20, 32, 225}, {170, 8, 50}};
  // Rows and pivots of fronts: a tetrahedron of degree 2, one of degree 4, and two separators.
  static const int fronts[][2] = {{76, 16}, {200, 50}, {360, 120}, {LARGEST, 300}};
  sth_arena arena = {0};
  job j = {.a = random_numbers(&arena), .b = random_numbers(&arena), .c = random_numbers(&arena)};
  j.work = (sth_front_work){random_numbers(&arena), random_numbers(&arena), random_numbers(&arena),
                            random_numbers(&arena), random_numbers(&arena)};
  for (size_t i = 0; i < sizeof products / sizeof *products; i++) {
    j.m = products[i][0], j.n = products[i][1], j.k = products[i][2];
    const double flops = 2.0 * j.m * j.n * j.k;
    printf("product %dx%dx%d %.1f %.1f\n", products[i][0], products[i][1], products[i][2],
           rate(our_product, &j, flops), rate(blas_product, &j, flops));
  }
  for (size_t i = 0; i < sizeof fronts / sizeof *fronts; i++) {
    j.n = fronts[i][0], j.k = fronts[i][1];
    // The count of an LU, although our elimination does more.
    const double flops = 2.0 / 3 * (pow(j.n, 3) - pow(j.n - j.k, 3));
    printf("front %d/%d %.1f %.1f\n", fronts[i][1], fronts[i][0], rate(our_front, &j, flops),
           rate(lapack_front, &j, flops));
  }
  sth_arena_free(&arena);
  return 0;
}
