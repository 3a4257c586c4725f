#include "remesh/change.h"

#include <string.h>

#include "flow/transfer.h"
#include "mover/curves.h"

sthedg_status sth_check_remeshable(const sthedg_slab *slab) {
  const char *lack = !sth_has_stages(&slab->reference) ? "a slab of prisms"
                     : !slab->operators[STH_MOVER]     ? "a mover"
                     : slab->operators[STH_LEVELSET]   ? "a slab without a level set"
                                                       : NULL;
  return lack ? STH_FAIL(slab->context, STHEDG_ERROR_ARGUMENT, "remeshing needs %s", lack)
              : STHEDG_OK;
}

// The new mesh is undisturbed where the bodies are now.
static sthedg_status move_bodies(const sth_change *self) {
  sthedg_slab *slab = self->slab;
  const sthedg_mesh *mesh = slab->mesh;
  slab->bodies->of_edge = STH_NEW(&slab->cell_arena, sth_body *, mesh->edge_count);
  STH_TRY(sth_agree(slab->context, sth_check_memory(slab->context, &slab->cell_arena)));
  for (isize b = 0; b < mesh->boundary_count; b++) {
    sth_body *body = sth_boundary_body(self->old_bodies, &self->old_slab->mesh->boundaries[b]);
    for (isize i = 0; i < mesh->boundaries[b].edge_count && body; i++)
      slab->bodies->of_edge[body->first_edge = mesh->boundaries[b].edges[i]] = body;
  }
  STH_FOR_BODIES(slab, body) {
    sth_copy(STH_MOTIONS, body->record->state.position, body->record->rest);
    body->record->lap = sth_plus(body->record->lap, sth_body_way_home(slab, body));
  }
  return STHEDG_OK;
}

sthedg_status sth_change_begin(sth_change *self, sthedg_slab *slab, sthedg_mesh *mesh) {
  sthedg_flow *flow = (sthedg_flow *)slab->operators[STH_FLOW];
  sthedg_mover *mover = (sthedg_mover *)slab->operators[STH_MOVER];
  *self = (sth_change){.slab = slab, .past = *slab->past};
  sthedg_slab *old_slab = STH_NEW(&self->arena, sthedg_slab, 1);
  sthedg_flow *old_flow = flow ? sth_flow_set_aside(flow, &self->arena) : NULL;
  sth_bodies *old_bodies = STH_NEW(&self->arena, sth_bodies, 1);
  sthedg_mover *old_mover = sth_arena_alloc(&self->arena, 1, sth_mover_size());
  STH_TRY(sth_agree(slab->context, sth_check_memory(slab->context, &self->arena)));

  self->old_slab = memcpy(old_slab, slab, sizeof *slab);
  if (!sth_is_remade(mesh)) *slab->past = (sth_past){0};
  STH_TRY(sth_slab_take_mesh(slab, mesh));
  if (sth_body_count(slab) > 0) {
    self->old_bodies = memcpy(old_bodies, slab->bodies, sizeof *old_bodies);
    STH_TRY(move_bodies(self));
  }
  if (mover) {
    self->old_mover = memcpy(old_mover, mover, sth_mover_size());
    STH_TRY(sth_mover_take_mesh(mover,
                                sth_is_remade(mesh) ? sth_curve_mover_kind() : mover->first_kind));
    mover->rule = STHEDG_RULE_FLUX;
  }
  self->old_flow = old_flow;
  return flow ? sth_flow_move_in(flow, old_flow) : STHEDG_OK;
}

sthedg_status sth_change_end(sth_change *self, sthedg_status status) {
  sthedg_slab *slab = self->slab;
  const bool goes_back = status != STHEDG_OK;
  const long revision = slab->revision;
  if (self->old_flow)
    sth_flow_settle((sthedg_flow *)slab->operators[STH_FLOW], self->old_flow, goes_back);
  if (self->old_mover) {
    sthedg_mover *mover = (sthedg_mover *)slab->operators[STH_MOVER];
    sth_mover_drop_mesh(goes_back ? mover : self->old_mover);
    if (goes_back) memcpy(mover, self->old_mover, sth_mover_size());
  }
  if (self->old_slab) {
    sth_slab_drop_mesh(goes_back ? slab : self->old_slab);
    if (goes_back) *slab = *self->old_slab;
  }
  if (goes_back && self->old_bodies) *slab->bodies = *self->old_bodies;
  if (goes_back) *slab->past = self->past;
  slab->revision = revision + 1;
  sth_arena_free(&self->arena);
  return status;
}
