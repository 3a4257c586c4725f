#include "model/stepper.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/app.h"

// Times closer than this fraction of a step are the same.
static const double slack = 1e-6;

void schedule_options(options *table, schedule *plan) {
  options_heading(table, "Time");
  options_real(table, "dt T", POSITIVE, &plan->dt, "the step; under step control, the first");
  options_real(table, "end-time T", NOT_NEGATIVE, &plan->end_time, "when to stop");
  options_real(table, "output-interval T", NOT_NEGATIVE, &plan->output_interval,
               "time between frames; 0 for every step");
  options_real(table, "step-error E", POSITIVE, &plan->step_error,
               "control the step, aiming at this error, such as 1e-3");
  options_real(table, "min-dt T", POSITIVE, &plan->min_dt,
               "a failed step is halved down to this [dt/64]");
  options_real(table, "max-dt T", POSITIVE, &plan->max_dt, "longest step under step control");
}

void schedule_check(const schedule *plan) {
  if (plan->min_dt > plan->dt) app_refuse("--min-dt %g exceeds --dt %g", plan->min_dt, plan->dt);
  if (plan->max_dt > 0 && plan->max_dt < plan->dt)
    app_refuse("--dt %g exceeds --max-dt %g", plan->dt, plan->max_dt);
  if (plan->end_time > 1e9 * plan->dt)
    app_refuse("--end-time %g is over a billion steps of --dt %g", plan->end_time, plan->dt);
  if (plan->max_dt > 0 && plan->step_error == 0)
    app_caution("--max-dt is not used: there is no --step-error");
  app_advise(STHEDG_WARNING_STEP, plan->step_error > 0 ? "--dt, --step-error, --max-dt and --stages"
                                                       : "--dt and --stages");
}

bool schedule_has_ended(const schedule *plan, double t) {
  return t >= plan->end_time - slack * fmin(plan->dt, plan->end_time);
}

// The first multiple of `interval` after `t`, rounded so that 3 x 0.1 is 0.3.
static double next_multiple(double t, double interval) {
  char digits[32];
  (void)snprintf(digits, sizeof digits, "%.15g", (floor(t / interval + slack) + 1) * interval);
  return strtod(digits, NULL);
}

bool schedule_wants_output(const schedule *plan, double before, double t) {
  const double interval = plan->output_interval;
  return interval == 0 || schedule_has_ended(plan, t) ||
         next_multiple(before, interval) < next_multiple(t, interval);
}

static double shortest_step(const schedule *plan) {
  return plan->min_dt > 0 ? plan->min_dt : plan->dt / 64;
}

// The next time that must be a time level.
static double next_landing(const schedule *plan, double t) {
  const double interval = plan->step_error > 0 ? plan->output_interval : plan->dt;
  const double multiple = interval > 0 ? next_multiple(t, interval) : INFINITY;
  return schedule_has_ended(plan, multiple) ? plan->end_time : multiple;
}

// The small cells of a remade mesh keep a step short for long, and a try that fails is dear. So a
// step grows again only after one that was easy.
static double cautious_step(const model *state, const schedule *plan) {
  enum { FEW_PASSES = 10 };
  if (sthedg_slab_remesh_count(state->slab) == 0) return INFINITY;
  const bool was_easy = sthedg_slab_count(state->slab, STHEDG_COUNTER_PASSES) <= FEW_PASSES;
  return fmax((was_easy ? 2 : 1) * sthedg_slab_last_step(state->slab), 4 * shortest_step(plan));
}

// Depends on nothing that a checkpoint lacks, so a restarted run takes the same steps.
static double choose_step(const model *state, const schedule *plan) {
  double wanted = plan->dt;
  if (plan->step_error > 0 && sthedg_slab_step_count(state->slab) > 0) {
    app_check(sthedg_flow_suggest_step(state->flow, plan->step_error, &wanted));
    wanted = fmin(fmax(wanted, shortest_step(plan)), plan->max_dt > 0 ? plan->max_dt : INFINITY);
  }
  wanted = fmin(wanted, cautious_step(state, plan));
  const double t = sthedg_slab_time(state->slab), gap = next_landing(plan, t) - t;
  return gap / fmax(ceil(gap / wanted - 2 * slack), 1);
}

static double steepest_slope(const sthedg_mover *mover) {
  enum { PIECES = 8 };
  const size_t count = PIECES * (size_t)sthedg_mover_edge_count(mover) + 1;
  double *x1 = app_allocate(count, sizeof *x1), *x2 = app_allocate(count, sizeof *x2), slope = 0;
  app_check(sthedg_mover_get_polyline(mover, PIECES, x1, x2));
  for (size_t i = 1; i < count; i++)
    slope = fmax(slope, fabs((x2[i] - x2[i - 1]) / (x1[i] - x1[i - 1])));
  return slope;
}

static void explain_failure(const model *state, double dt, sthedg_status status) {
  app_warn("a step of %g from t = %g failed: %s", dt, sthedg_slab_time(state->slab),
           sthedg_context_message(app_context()));
  if (state->has_met_bound)
    app_warn("the likely cause is a splash or a ripple finer than the mesh, which has reached its "
             "bound of size or triangles: see the last frame, and try the true --surface-tension, "
             "another --min-size or --max-triangles, or --remesh off");
  else if (sthedg_slab_remesh_count(state->slab) > 0)
    app_warn("the mesh has been remade: see the last frame for a splash, and try a smaller "
             "--min-dt, or --remesh off");
  // A wave about to break may defeat the iteration before the mover finds it too steep.
  if (status != STHEDG_ERROR_CONVERGENCE || !state->mover || state->follows_curves) return;
  const double degrees = atan(steepest_slope(state->mover)) * 180 / M_PI;
  if (degrees > 45)
    app_warn("the interface slopes at up to %.0f degrees: the wave is too steep to stay a graph, "
             "and --mover curve would follow it further",
             degrees);
}

static bool warns_only_of_resolution(void) {
  for (int i = 0; i < sthedg_context_warning_count(app_context()); i++) {
    const sthedg_warning topic = sthedg_context_warning_topic(app_context(), i);
    if (topic != STHEDG_WARNING_CELLS && topic != STHEDG_WARNING_STEP) return false;
  }
  return true;
}

typedef struct watcher {
  const model *state;
  step_hook after_pass;
  int rejections;
  double dt; // of the latest try
  bool stopped;
} watcher;

// Looks for signals after every pass, since a scheduler's SIGKILL may follow soon.
static sthedg_status watch(sthedg_event event, double dt, void *user) {
  watcher *self = user;
  self->dt = dt;
  if (event == STHEDG_EVENT_OPENED) {
    if (self->state->is_coarse_on_purpose && warns_only_of_resolution())
      (void)sthedg_context_clear_warnings(app_context());
    app_show_warnings();
  }
  if (event == STHEDG_EVENT_RETRY && ++self->rejections <= 5)
    app_warn("retrying from t = %g with a step of %g: %s", sthedg_slab_time(self->state->slab), dt,
             sthedg_context_message(app_context()));
  const step_hook hook = self->after_pass;
  if (event == STHEDG_EVENT_PASSED && hook.call && !hook.call(hook.user)) self->stopped = true;
  self->stopped |= app_stop_requested();
  return self->stopped ? STHEDG_ERROR_CALLBACK : STHEDG_OK;
}

outcome stepper_advance_with(const model *state, const schedule *plan, step_hook after_pass,
                             int *rejections) {
  watcher seen = {state, after_pass, *rejections, choose_step(state, plan), false};
  const sthedg_status status =
      sthedg_slab_advance(state->slab, state->flow, state->levelset, state->mover,
                          state->nested ? STHEDG_COUPLING_NESTED : STHEDG_COUPLING_FUSED, seen.dt,
                          shortest_step(plan), watch, &seen);
  *rejections = seen.rejections;
  if (status == STHEDG_OK) return OUTCOME_DONE;
  if (seen.stopped) return OUTCOME_STOPPED;
  app_show_warnings();
  if (status == STHEDG_ERROR_ARGUMENT) {
    app_warn("%s", sthedg_context_message(app_context()));
    return OUTCOME_REFUSED;
  }
  if (status == STHEDG_ERROR_TOUCHING) {
    app_warn("%s", sthedg_context_message(app_context()));
    return OUTCOME_TOUCHING;
  }
  explain_failure(state, seen.dt, status);
  return OUTCOME_FAILED;
}

outcome stepper_advance(const model *state, const schedule *plan, int *rejections) {
  return stepper_advance_with(state, plan, (step_hook){0}, rejections);
}

void stepper_rehearse(const model *state, const schedule *plan, bool with_pass) {
  const bool has_ended = schedule_has_ended(plan, sthedg_slab_time(state->slab));
  sthedg_status status =
      sthedg_slab_begin(state->slab, has_ended ? plan->dt : choose_step(state, plan));
  if (status == STHEDG_OK && with_pass) status = sthedg_flow_iterate(state->flow);
  // A run would try a shorter step.
  const bool curable = status == STHEDG_ERROR_CONVERGENCE || status == STHEDG_ERROR_GEOMETRY;
  app_check(curable ? STHEDG_OK : status);
  app_check(sthedg_slab_reject(state->slab));
}

int outcome_status(outcome result) {
  if (result == OUTCOME_REFUSED) return APP_BAD_USAGE;
  if (result == OUTCOME_TOUCHING) return APP_TOUCHING;
  return result == OUTCOME_FAILED ? APP_FAILURE : APP_SUCCESS;
}
