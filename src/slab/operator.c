#include "slab/slab.h"

enum { MIXING_DEPTH = 10 };

static sthedg_status check_vacancy(sthedg_slab *slab, const sth_hooks *hooks) {
  if (slab->operators[hooks->role])
    return STH_FAIL(slab->context, STHEDG_ERROR_ORDER, "the slab already has a %s", hooks->name);
  if (slab->step_is_open || slab->clock->steps > 0)
    return STH_FAIL(slab->context, STHEDG_ERROR_ORDER, "a %s must be created before the first step",
                    hooks->name);
  return STHEDG_OK;
}

sthedg_status sth_operator_create(sthedg_slab *slab, const sth_hooks *hooks, size_t size,
                                  sth_operator **self) {
  STH_TRY(check_vacancy(slab, hooks));
  sth_arena arena = {0};
  sth_operator *created = sth_arena_alloc(&arena, 1, size);
  STH_TRY(sth_agree_on_arena(slab->context, &arena));
  *created = (sth_operator){
      .hooks = hooks, .arena = arena, .context = slab->context, .slab = sth_slab_retain(slab)};
  *self = slab->operators[hooks->role] = created;
  return STHEDG_OK;
}

void sth_operator_destroy(sth_operator *self) {
  sthedg_slab *slab = self->slab;
  slab->operators[self->hooks->role] = NULL;
  sth_arena_free(&self->arena);
  sthedg_slab_reject(slab);
  sth_mixer_forget(&slab->history);
  sthedg_slab_destroy(&slab);
}

void sth_operator_clear(sth_operator *self) { sth_clear(self->unknown_count, self->unknowns); }

void sth_bundle_operator(const sth_operator *self, double scale, sth_bundle *state,
                         sth_bundle *image) {
  state->part[state->count++] = (struct sth_part){self->unknowns, self->unknown_count, 1};
  if (image) image->part[image->count++] = (struct sth_part){self->image, self->image_count, scale};
}

sthedg_status sth_operator_mix(const sth_operator *self, sth_mixer *mixer) {
  sthedg_context *context = self->context;
  sth_bundle state = {0}, image = {0};
  sth_bundle_operator(self, 1, &state, &image);
  STH_TRY(sth_mixer_reserve(mixer, context, MIXING_DEPTH, &state, &image));
  sth_mixer_record(mixer, context, &state, &image);
  sth_mixer_accelerate(mixer, context, &state);
  return STHEDG_OK;
}
