// A time series of VTK files, which rank 0 writes.
#include <string.h>

#include "io/series.h"
#include "io/vtu.h"
#include "sthedg/io.h"

struct sthedg_vtk {
  sth_arena arena;
  sthedg_slab *slab;
  sth_series series;
  bool resumed; // the entries of an earlier run have been taken up
};

// The slab may be restored before or after the series is created.
static sthedg_status resume_if_restored(sthedg_vtk *vtk) {
  if (vtk->resumed || !sth_slab_level(vtk->slab).was_restored) return STHEDG_OK;
  STH_TRY(sth_series_resume(&vtk->series, sthedg_slab_time(vtk->slab)));
  vtk->resumed = true;
  return STHEDG_OK;
}

// Local. `*vtk` is the caller's to destroy after a failure too.
static sthedg_status start(sthedg_context *context, sthedg_slab *slab, const char *stem,
                           sthedg_vtk **vtk) {
  sth_arena arena = {0};
  sthedg_vtk *const self = *vtk = STH_NEW(&arena, sthedg_vtk, 1);
  STH_TRY(sth_check_memory(context, &arena));
  *self =
      (sthedg_vtk){.arena = arena, .slab = sth_slab_retain(slab), .series = {.context = context}};
  const size_t size = strlen(stem) + 1;
  char *const copy = STH_NEW(&self->arena, char, (isize)size);
  STH_TRY(sth_check_memory(context, &self->arena));
  self->series.stem = memcpy(copy, stem, size);
  if (context->rank != 0) return STHEDG_OK;
  STH_TRY(sth_series_check(&self->series));
  return resume_if_restored(self);
}

sthedg_status sthedg_vtk_create(sthedg_slab *slab, const char *stem, sthedg_vtk **vtk) {
  if (vtk) *vtk = NULL;
  if (!slab) return STHEDG_ERROR_ARGUMENT;
  sthedg_context *const context = sth_slab_level(slab).context;
  STH_REQUIRE(context, stem);
  STH_REQUIRE(context, vtk);
  const sthedg_status status = sth_agree(context, start(context, slab, stem, vtk));
  if (status != STHEDG_OK) sthedg_vtk_destroy(vtk);
  return status;
}

static sthedg_status store(sthedg_vtk *vtk, const sth_buffer *xml) {
  STH_TRY(resume_if_restored(vtk));
  return sth_series_add(&vtk->series, sthedg_slab_time(vtk->slab), xml);
}

sthedg_status sthedg_vtk_write(sthedg_vtk *vtk) {
  if (!vtk) return STHEDG_ERROR_ARGUMENT;
  sthedg_context *const context = vtk->series.context;
  sth_buffer xml = {0};
  sthedg_status status = sth_vtu_compose(vtk->slab, &xml);
  if (status == STHEDG_OK && context->rank == 0) status = store(vtk, &xml);
  sth_buffer_free(&xml);
  return sth_agree(context, status);
}

void sthedg_vtk_destroy(sthedg_vtk **vtk) {
  if (!vtk || !*vtk) return;
  sthedg_vtk *const self = *vtk;
  *vtk = NULL;
  sth_buffer_free(&self->series.entries);
  sthedg_slab_destroy(&self->slab);
  sth_arena_free(&self->arena);
}
