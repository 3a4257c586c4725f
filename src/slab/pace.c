#include "slab/pace.h"

#include <math.h>

// A factorization costs about this many passes, over a wide range of sizes and degrees.
static const double factorization_cost = 40;
static const double divergence = 30;

bool sth_factors_fit(double factored_dt, double dt) {
  return fabs(dt - factored_dt) <= 0.1 * factored_dt;
}

void sth_pace_begin_step(sth_pace *pace) {
  pace->factorizations = 0;
  pace->step_passes = 0;
  sth_pace_restart(pace);
}

// Refactors once the passes lost to ageing would have paid for it. One more than in the best step
// is ordinary scatter.
void sth_pace_end_step(sth_pace *pace) {
  if (pace->factorizations > 0) return;
  if (pace->best_step == 0 || pace->step_passes < pace->best_step)
    pace->best_step = pace->step_passes;
  if (pace->step_passes > pace->best_step + 1)
    pace->wasted_passes += pace->step_passes - pace->best_step - 1;
  if (pace->wasted_passes > factorization_cost) pace->usable = false;
}

void sth_pace_restart(sth_pace *pace) {
  pace->passes = 0;
  pace->least_excess = INFINITY;
}

void sth_pace_factored(sth_pace *pace) {
  pace->usable = true;
  pace->factorizations++;
  pace->best_step = pace->wasted_passes = 0;
  sth_pace_restart(pace);
}

void sth_pace_record(sth_pace *pace, double excess, int passes_left) {
  for (int age = STH_PACE_SPAN; age > 0; age--) pace->excess[age] = pace->excess[age - 1];
  pace->excess[0] = excess;
  pace->step_passes++;
  pace->passes++;
  if (excess <= 1) return;
  if (excess > divergence * fmax(pace->least_excess, 1)) pace->usable = false;
  pace->least_excess = fmin(pace->least_excess, excess);
  // Where new factors have not helped, more will hardly do so, and each restarts the mixing.
  if (pace->passes <= (STH_PACE_SPAN + 1) * (1 + pace->factorizations)) return;
  const double gain_per_pass = log(pace->excess[STH_PACE_SPAN] / excess) / STH_PACE_SPAN;
  const double affordable = fmin(factorization_cost, passes_left / 2.0);
  if (log(excess) > affordable * gain_per_pass) pace->usable = false;
}
