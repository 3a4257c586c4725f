// A PETSc program that runs the library on a communicator and looks at its solvers.
#include <stdio.h>

#include <sthedg/petsc.h>

#include "support/small_wave.h"

static sthedg_status run(sthedg_context *context, small_wave *wave, KSP solvers[2], double *crest) {
  RETURN_ON_FAILURE(small_wave_create(context, wave));
  RETURN_ON_FAILURE(small_wave_step(wave));
  RETURN_ON_FAILURE(sthedg_flow_get_ksp(wave->flow, &solvers[0]));
  RETURN_ON_FAILURE(sthedg_levelset_get_ksp(wave->levelset, &solvers[1]));
  return small_wave_get_crest(wave, crest);
}

int main(int argc, char **argv) {
  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  sthedg_context *context = NULL;
  small_wave wave = {0};
  KSP solvers[2] = {NULL, NULL};
  double crest = 0;
  sthedg_status status = sthedg_context_create_on(PETSC_COMM_WORLD, &context);
  if (status == STHEDG_OK) status = run(context, &wave, solvers, &crest);
  printf("%s %s, crest %g\n", sthedg_status_name(status), sthedg_context_message(context), crest);
  for (int i = 0; i < 2; i++) {
    const char *prefix = NULL;
    PetscCall(KSPGetOptionsPrefix(solvers[i], &prefix));
    printf("prefix %s\n", prefix);
  }
  small_wave_destroy(&wave);
  sthedg_context_destroy(&context);
  PetscCall(PetscFinalize());
  return small_wave_crest_is_right(crest) ? 0 : 1;
}
