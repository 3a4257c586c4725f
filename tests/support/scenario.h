// Programs of which each run plays one scenario, named by the first argument, because MPI starts
// only once in a process. A scenario is silent unless an assertion fails.
#ifndef TEST_SCENARIO_H
#define TEST_SCENARIO_H

#include "support/harness.h"

typedef struct scenario {
  const char *name;
  void (*play)(void);
} scenario;

#define SCENARIO(function)                                                                         \
  { #function, function }
#define SCENARIO_MAIN(...)                                                                         \
  int main(int argc, char **argv) {                                                                \
    const scenario scenarios[] = {__VA_ARGS__};                                                    \
    return play_scenario(argc > 1 ? argv[1] : "", scenarios,                                       \
                         sizeof scenarios / sizeof *scenarios);                                    \
  }

int play_scenario(const char *name, const scenario *scenarios, size_t count);

// The call succeeds. A failure shows the message of `context`.
#define assert_ok_in(context, call) assert_fails_in(context, call, STHEDG_OK, "")

// Takes a step of the small wave, checks it, and returns the height of the crest.
double simulate_in(sthedg_context *context);

// The same, in a context of its own on all ranks.
double simulate(void);

#endif
