// The coupling loop of one step, and its retries.
#include <math.h>

#include "slab/level.h"
#include "sthedg/sthedg.h"

// A step that misses the shortest by this fraction, through rounding, is still allowed.
static const double slack = 1e-6;

typedef struct drive {
  sthedg_context *context;
  sthedg_slab *slab;
  sthedg_flow *flow;
  sthedg_levelset *levelset;
  sthedg_mover *mover;
  sthedg_coupling coupling;
  sthedg_watch_fn watch;
  void *user;
} drive;

static sthedg_status tell(const drive *self, sthedg_event event, double dt) {
  if (!self->watch) return STHEDG_OK;
  sthedg_status status = self->watch(event, dt, self->user);
  if (status != STHEDG_OK)
    status = STH_FAIL(self->context, STHEDG_ERROR_CALLBACK,
                      "the watcher interrupted the step from t = %g with %s",
                      sthedg_slab_time(self->slab), sthedg_status_name(status));
  return sth_agree(self->context, status);
}

static sthedg_status take_pass(const drive *self, bool *done) {
  const bool fused = self->mover && self->coupling == STHEDG_COUPLING_FUSED;
  STH_TRY(fused ? sthedg_flow_iterate(self->flow) : sthedg_flow_solve(self->flow));
  if (self->levelset) STH_TRY(sthedg_levelset_solve(self->levelset, self->flow));
  *done = true;
  return self->mover ? sthedg_mover_update(self->mover, self->flow, self->levelset, done)
                     : STHEDG_OK;
}

static sthedg_status try_step(const drive *self, double dt) {
  STH_TRY(sthedg_slab_begin(self->slab, dt));
  STH_TRY(tell(self, STHEDG_EVENT_OPENED, dt));
  for (bool done = false; !done;) {
    STH_TRY(take_pass(self, &done));
    STH_TRY(tell(self, STHEDG_EVENT_PASSED, dt));
  }
  return sthedg_slab_accept(self->slab);
}

static sthedg_status check_call(const drive *self, const sth_level *level, double min_dt) {
  const char *stranger = self->flow != level->flow           ? "flow"
                         : self->levelset != level->levelset ? "level set"
                         : !self->mover != !level->has_mover ? "mover"
                                                             : NULL;
  if (stranger)
    return STH_FAIL(self->context, STHEDG_ERROR_ARGUMENT,
                    "sthedg_slab_advance: the %s is null, or is not the slab's own", stranger);
  if (self->coupling != STHEDG_COUPLING_FUSED && self->coupling != STHEDG_COUPLING_NESTED)
    return STH_FAIL(self->context, STHEDG_ERROR_ARGUMENT, "there is no coupling %d",
                    (int)self->coupling);
  if (!(min_dt > 0) || !isfinite(min_dt))
    return STH_FAIL(self->context, STHEDG_ERROR_ARGUMENT,
                    "the shortest step min_dt must be positive and finite, not %g", min_dt);
  if (level->step_is_open)
    return STH_FAIL(self->context, STHEDG_ERROR_ORDER,
                    "sthedg_slab_advance: a step is open; accept or reject it first");
  return STHEDG_OK;
}

sthedg_status sthedg_slab_advance(sthedg_slab *slab, sthedg_flow *flow, sthedg_levelset *levelset,
                                  sthedg_mover *mover, sthedg_coupling coupling, double dt,
                                  double min_dt, sthedg_watch_fn watch, void *user) {
  if (!slab) return STHEDG_ERROR_ARGUMENT;
  const sth_level level = sth_slab_level(slab);
  STH_REQUIRE(level.context, flow);
  const drive self = {level.context, slab, flow, levelset, mover, coupling, watch, user};
  STH_TRY(check_call(&self, &level, min_dt));
  for (;;) {
    const sthedg_status status = try_step(&self, dt);
    if (status == STHEDG_OK) return status;
    STH_TRY(sthedg_slab_reject(slab));
    dt /= 2;
    const bool curable = status == STHEDG_ERROR_CONVERGENCE || status == STHEDG_ERROR_GEOMETRY ||
                         status == STHEDG_ERROR_TOUCHING;
    if (!curable || dt < min_dt * (1 - slack)) return status;
    STH_TRY(tell(&self, STHEDG_EVENT_RETRY, dt));
  }
}
