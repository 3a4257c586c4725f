// The context: messages, agreement among ranks, options and the capture of PETSc's errors.
#include <math.h>
#include <string.h>

#include "core/petsc.h"
#include "support/harness.h"

static void ranks_share_the_first_failure(void **state) {
  (void)state;
  sthedg_context *context = test_context();
  const int culprit = context->size / 2;
  sthedg_status status = STHEDG_OK;
  assert_ok(sth_agree(context, status));
  if (context->rank == culprit) status = STH_FAIL(context, STHEDG_ERROR_MESH, "the first");
  if (context->rank > culprit) status = STH_FAIL(context, STHEDG_ERROR_IO, "a later one");
  assert_fails(sth_agree(context, status), STHEDG_ERROR_MESH, "the first");
}

static void a_message_can_quote_the_last(void **state) {
  (void)state;
  sthedg_context *context = test_context();
  sth_set_message(context, "inner");
  sth_set_message(context, "outer: %s", context->message);
  assert_string_equal(sthedg_context_message(context), "outer: inner");
}

static void reductions_cover_all_ranks(void **state) {
  (void)state;
  sthedg_context *context = test_context();
  const int rank = sthedg_context_rank(context), size = sthedg_context_size(context);
  double sum = rank + 1, largest[2] = {rank, rank == 0 ? (double)NAN : 1.0};
  sth_sum(context, 1, &sum);
  sth_max(context, 2, largest);
  assert_close(sum, 0.5 * size * (size + 1), 0);
  assert_close(largest[0], size - 1, 0);
  assert_false(isfinite(largest[1]));

  bool flag = false;
  assert_ok(sthedg_context_share_flag(context, &flag));
  assert_false(flag);
  flag = rank == size - 1;
  assert_ok(sthedg_context_share_flag(context, &flag));
  assert_true(flag);
}

static void a_prefix_is_checked(void **state) {
  (void)state;
  sthedg_context *context = test_context();
  char longest[STH_PREFIX_SIZE + 1] = "";
  memset(longest, 'a', STH_PREFIX_SIZE);
  const char *const refused[] = {"", "1st_", "-tank_", "two words", longest};
  for (size_t i = 0; i < sizeof refused / sizeof *refused; i++)
    assert_fails(sthedg_context_set_prefix(context, refused[i]), STHEDG_ERROR_ARGUMENT, refused[i]);
  assert_string_equal(context->prefix, "sthedg_");
  assert_ok(sthedg_context_set_prefix(context, longest + 1));
  assert_string_equal(context->prefix, longest + 1);
}

static void assert_option(const char *name, const char *expected) {
  char value[32] = "unset";
  PetscBool found = PETSC_FALSE;
  assert_int_equal(PetscOptionsGetString(NULL, NULL, name, value, sizeof value, &found), 0);
  assert_string_equal(found ? value : "unset", expected);
}

static void options_overlay_those_of_the_host(void **state) {
  (void)state;
  sthedg_context *context = test_context();
  assert_int_equal(PetscOptionsSetValue(NULL, "-both", "of the host"), 0);
  assert_int_equal(PetscOptionsSetValue(NULL, "-host", "two words"), 0);
  assert_ok(sthedg_context_add_options(context, "-both ours -twice 1 -flag"));
  assert_ok(sthedg_context_add_options(context, "-TWICE 2"));
  assert_ok(sthedg_context_add_options(context, ""));
  assert_fails(sthedg_context_add_options(context, "twice 3"), STHEDG_ERROR_ARGUMENT, "twice 3");

  sth_petsc_enter(context);
  sth_petsc_enter(context);
  assert_ok(sth_petsc_leave(context, PETSC_SUCCESS));
  assert_option("-both", "ours");
  assert_option("-host", "two words");
  assert_option("-twice", "2");
  assert_option("-flag", "");
  assert_ok(sth_petsc_leave(context, PETSC_SUCCESS));

  assert_option("-both", "of the host");
  assert_option("-twice", "unset");
  assert_option("-flag", "unset");
}

static void a_petsc_error_becomes_a_status(void **state) {
  (void)state;
  sthedg_context *context = test_context();
  KSP ksp = NULL;
  assert_int_equal(KSPCreate(context->comm, &ksp), 0);
  sth_petsc_enter(context);
  assert_fails(sth_petsc_leave(context, KSPSetType(ksp, "nonsense")), STHEDG_ERROR_SOLVER,
               "nonsense");
  sth_petsc_enter(context);
  assert_ok(sth_petsc_leave(context, KSPDestroy(&ksp)));
  sth_petsc_enter(context);
  assert_fails(sth_petsc_leave(context, PETSC_ERR_MEM), STHEDG_ERROR_MEMORY, "PETSc");
}

TEST_MAIN(cmocka_unit_test(ranks_share_the_first_failure),
          cmocka_unit_test(a_message_can_quote_the_last),
          cmocka_unit_test(reductions_cover_all_ranks), cmocka_unit_test(a_prefix_is_checked),
          cmocka_unit_test(options_overlay_those_of_the_host),
          cmocka_unit_test(a_petsc_error_becomes_a_status))
