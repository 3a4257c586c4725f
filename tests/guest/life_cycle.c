// Whoever starts MPI or PETSc ends it. Driven by tests/test_guest.sh.
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sthedg/petsc.h"
#include "support/scenario.h"
#include "support/small_wave.h"

static int start_mpi(void) {
  int rank = 0;
  assert_int_equal(MPI_Init(NULL, NULL), MPI_SUCCESS);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  return rank;
}

static bool petsc_runs(void) {
  PetscBool initialized = PETSC_FALSE;
  assert_int_equal(PetscInitialized(&initialized), 0);
  return initialized;
}

static void finalize_mpi(void) {
  int finalized = 0;
  MPI_Finalized(&finalized);
  assert_false(finalized);
  assert_int_equal(MPI_Finalize(), MPI_SUCCESS);
}

static void simulate_on(MPI_Comm comm) {
  sthedg_context *context = NULL;
  assert_ok(sthedg_context_create_on(comm, &context));
  simulate_in(context);
  sthedg_context_destroy(&context);
}

static void host_starts_nothing(void) {
  sthedg_context *context = NULL;
  assert_int_equal(sthedg_context_create_on(MPI_COMM_WORLD, &context), STHEDG_ERROR_ORDER);
  const double first = simulate();
  for (int i = 0; i < 2; i++) assert_close(simulate(), first, 0);
}

static void host_starts_mpi(void) {
  start_mpi();
  simulate();
  MPI_Errhandler handler = MPI_ERRHANDLER_NULL;
  MPI_Comm_get_errhandler(MPI_COMM_WORLD, &handler);
  assert_true(handler == MPI_ERRORS_ARE_FATAL);
  MPI_Errhandler_free(&handler);
  finalize_mpi();
  assert_false(petsc_runs());

  sthedg_context *context = NULL;
  assert_int_equal(sthedg_context_create(&context), STHEDG_ERROR_ORDER);
  assert_null(context);
}

static void host_starts_petsc(void) {
  assert_int_equal(PetscInitializeNoArguments(), 0);
  simulate();
  simulate_on(PETSC_COMM_SELF);
  assert_true(petsc_runs());
  assert_int_equal(PetscFinalize(), 0);
}

static void host_restarts_petsc(void) {
  start_mpi();
  for (int i = 0; i < 2; i++) {
    assert_int_equal(PetscInitializeNoArguments(), 0);
    simulate();
    assert_int_equal(PetscFinalize(), 0);
  }
  simulate();
  finalize_mpi();
}

static void host_finalizes_what_the_library_started(void) {
  simulate();
  assert_int_equal(PetscFinalize(), 0);
  finalize_mpi();
}

// As in a C++ main whose destructors run after its last statement.
static void handles_outlive_petsc(void) {
  assert_int_equal(PetscInitializeNoArguments(), 0);
  sthedg_context *context = NULL;
  small_wave wave;
  assert_ok(sthedg_context_create(&context));
  assert_ok_in(context, small_wave_create(context, &wave));
  assert_ok_in(context, small_wave_step(&wave));
  assert_int_equal(PetscFinalize(), 0);
  assert_fails_in(context, small_wave_step(&wave), STHEDG_ERROR_ORDER, "finalized");
  small_wave_destroy(&wave);
  sthedg_context_destroy(&context);
}

static void one_rank_uses_the_library(void) {
  if (start_mpi() == 0) simulate_on(MPI_COMM_SELF);
  finalize_mpi();
}

static void one_rank_begins_and_all_follow(void) {
  if (start_mpi() == 0) simulate_on(MPI_COMM_SELF);
  simulate();
  finalize_mpi();
}

static void a_forked_child_exits(void) {
  const double before = simulate();
  const pid_t child = fork();
  if (child == 0) exit(EXIT_SUCCESS);
  int status = -1;
  assert_int_equal(waitpid(child, &status, 0), child);
  assert_int_equal(status, 0);
  assert_close(simulate(), before, 0);
}

// The others wait for ever, so the launcher must learn of the exit.
static void one_rank_exits_with_3(void) {
  sthedg_context *context = test_context();
  if (sthedg_context_rank(context) == 0) exit(3);
  bool flag = false;
  assert_ok(sthedg_context_share_flag(context, &flag));
}

static void only_creates_a_context(void) {
  sthedg_context *context = NULL;
  assert_ok(sthedg_context_create(&context));
  sthedg_context_destroy(&context);
}

SCENARIO_MAIN(SCENARIO(host_starts_nothing), SCENARIO(host_starts_mpi), SCENARIO(host_starts_petsc),
              SCENARIO(host_restarts_petsc), SCENARIO(host_finalizes_what_the_library_started),
              SCENARIO(handles_outlive_petsc), SCENARIO(one_rank_uses_the_library),
              SCENARIO(one_rank_begins_and_all_follow), SCENARIO(a_forked_child_exits),
              SCENARIO(one_rank_exits_with_3), SCENARIO(only_creates_a_context))
