// Decides when factors have gone stale. It counts passes and not seconds, so that runs repeat
// exactly and all ranks agree.
#ifndef STH_PACE_H
#define STH_PACE_H

#include <stdbool.h>

enum { STH_PACE_SPAN = 5 };

typedef struct sth_pace {
  bool usable;        // factors exist, and are not stale
  int factorizations; // in this step
  int passes;         // on this problem with these factors
  double excess[STH_PACE_SPAN + 1], least_excess;
  int step_passes, best_step, wasted_passes; // since the last factorization
} sth_pace;

// Whether factors made for one length of step can serve another.
bool sth_factors_fit(double factored_dt, double dt);

void sth_pace_begin_step(sth_pace *pace);
void sth_pace_end_step(sth_pace *pace);

// The iteration starts anew, on a changed problem.
void sth_pace_restart(sth_pace *pace);
void sth_pace_factored(sth_pace *pace);

// Notes a pass whose change was `excess` times that at which the iteration stops, and after
// which it may take `passes_left` more.
void sth_pace_record(sth_pace *pace, double excess, int passes_left);

#endif
