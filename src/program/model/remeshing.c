#include "model/remeshing.h"

#include "base/app.h"
#include "folder/checkpoints.h"

// Curves move by the flux rule.
static void drop_level_set(model *state) {
  app_check(sthedg_mover_set_rule(state->mover, STHEDG_RULE_FLUX));
  sthedg_levelset_destroy(&state->levelset);
}

static void watch_graph(model *state) {
  if (state->has_outgrown_graph) return;
  app_check(sthedg_slab_needs_remesh(state->slab, &state->has_outgrown_graph));
  if (state->has_outgrown_graph)
    app_caution(
        "at t = %g the interface slopes by over 45 degrees or is close to floor or lid, but "
        "stays a graph: --remesh auto would follow it as a curve",
        sthedg_slab_time(state->slab));
}

// Remeshing takes what the iteration leaves in the interface for a shape, and refines for it.
static void watch_tolerance(model *state) {
  const double loosest = 1e-4;
  if (state->tolerance <= loosest || state->has_doubted_tolerance || !state->has_interface ||
      sthedg_slab_remesh_count(state->slab) == 0)
    return;
  state->has_doubted_tolerance = true;
  app_caution("--tolerance %g is loose for an interface that is remeshed: it leaves wrinkles, "
              "which refining can turn into a false splash; take %g or less",
              state->tolerance, loosest);
}

outcome remeshing_follow_step(model *state) {
  if (!state->may_remesh) return OUTCOME_DONE;
  if (state->keeps_graph && !state->follows_curves) {
    watch_graph(state);
    return OUTCOME_DONE;
  }
  const bool is_due =
      state->remesh_every > 0 && sthedg_slab_step_count(state->slab) % state->remesh_every == 0;
  if (!state->follows_curves) {
    bool is_needed = is_due;
    if (!is_due) app_check(sthedg_slab_needs_remesh(state->slab, &is_needed));
    if (!is_needed) return OUTCOME_DONE;
    drop_level_set(state);
  }
  const sthedg_status status =
      sthedg_slab_remesh(state->slab, is_due ? STHEDG_REMESH_NOW : STHEDG_REMESH_IF_NEEDED);
  for (int i = 0; i < sthedg_context_warning_count(app_context()); i++)
    state->has_met_bound |= sthedg_context_warning_topic(app_context(), i) == STHEDG_WARNING_REMESH;
  app_show_warnings();
  if (status != STHEDG_OK) {
    app_warn("%s", sthedg_context_message(app_context()));
    return status == STHEDG_ERROR_TOUCHING ? OUTCOME_TOUCHING : OUTCOME_FAILED;
  }
  if (!state->follows_curves)
    app_warn("note: from t = %g the interface is followed as a curve",
             sthedg_slab_time(state->slab));
  state->follows_curves = true;
  watch_tolerance(state);
  return OUTCOME_DONE;
}

void remeshing_restore(model *state, const char *path) {
  if (state->mover && checkpoint_is_remeshed(path)) drop_level_set(state);
  app_check(sthedg_checkpoint_read(state->slab, path));
  state->follows_curves |= sthedg_slab_remesh_count(state->slab) > 0;
}
