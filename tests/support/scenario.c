#include "support/scenario.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/small_wave.h"

int play_scenario(const char *name, const scenario *scenarios, size_t count) {
  for (size_t i = 0; i < count; i++) {
    if (strcmp(name, scenarios[i].name) != 0) continue;
    scenarios[i].play();
    return EXIT_SUCCESS;
  }
  fprintf(stderr, "no scenario is named \"%s\"\n", name);
  return EXIT_FAILURE;
}

double simulate_in(sthedg_context *context) {
  double crest = 0;
  assert_ok_in(context, small_wave_run(context, &crest));
  if (!small_wave_crest_is_right(crest)) fail_test("the crest is at %g", crest);
  return crest;
}

double simulate(void) {
  sthedg_context *context = NULL;
  assert_ok(sthedg_context_create(&context));
  const double crest = simulate_in(context);
  sthedg_context_destroy(&context);
  return crest;
}
