// A program that knows nothing of MPI or PETSc. It is built as C99 and as C++11.
#include <stdio.h>
#include <string.h>

#include <sthedg/sthedg.h>

#include "support/small_wave.h"

#ifdef __cplusplus
// With this the program loads the C++ library itself, which must then suit PETSc's packages too.
#include <iostream>
#endif

#if defined(MPI_VERSION) || defined(PETSC_VERSION_MAJOR)
#error "sthedg/sthedg.h has included MPI or PETSc"
#endif

int main(void) {
  char version[64];
  snprintf(version, sizeof version, "%d.%d.%d", STHEDG_VERSION_MAJOR, STHEDG_VERSION_MINOR,
           STHEDG_VERSION_PATCH);
  sthedg_context *context = NULL;
  double crest = 0;
  sthedg_status status = sthedg_context_create(&context);
  if (status == STHEDG_OK) status = small_wave_run(context, &crest);
  printf("libsthedg %s: %s %s, crest %g\n", sthedg_version(), sthedg_status_name(status),
         sthedg_context_message(context), crest);
  sthedg_context_destroy(&context);
  return small_wave_crest_is_right(crest) && strcmp(version, sthedg_version()) == 0 ? 0 : 1;
}
