#include "small_wave.h"

#include <math.h>
#include <string.h>

static const double amplitude = 0.01, wavenumber = 6.283185307179586, gravity = 9.81, step = 0.05;

sthedg_status small_wave_shape(int count, const double *x1, const double *x2, const double *t,
                               sthedg_fluid fluid, double *values, void *user) {
  (void)x2, (void)t, (void)fluid, (void)user;
  for (int i = 0; i < count; i++) values[i] = amplitude * cos(wavenumber * x1[i]);
  return STHEDG_OK;
}

sthedg_status small_wave_set_physics(sthedg_flow *flow) {
  RETURN_ON_FAILURE(sthedg_flow_set_fluid(flow, STHEDG_LIQUID, 1, 5e-4));
  RETURN_ON_FAILURE(sthedg_flow_set_fluid(flow, STHEDG_GAS, 1e-3, 5e-7));
  RETURN_ON_FAILURE(sthedg_flow_set_gravity(flow, gravity));
  const char *const walls[] = {"left", "right", "bottom"};
  for (int i = 0; i < 3; i++)
    RETURN_ON_FAILURE(sthedg_flow_set_boundary(flow, walls[i], STHEDG_BOUNDARY_SLIP, NULL, NULL));
  return sthedg_flow_set_boundary(flow, "top", STHEDG_BOUNDARY_TRACTION, NULL, NULL);
}

sthedg_status small_wave_create(sthedg_context *context, small_wave *wave) {
  memset(wave, 0, sizeof *wave);
  RETURN_ON_FAILURE(sthedg_mesh_create_tank(context, 0, 0.5, 0.5, 0.2, 4, 2, 1, 0.15, &wave->mesh));
  RETURN_ON_FAILURE(sthedg_slab_create(wave->mesh, 2, 0, &wave->slab));
  RETURN_ON_FAILURE(sthedg_flow_create(wave->slab, &wave->flow));
  RETURN_ON_FAILURE(sthedg_levelset_create(wave->slab, &wave->levelset));
  RETURN_ON_FAILURE(sthedg_mover_create(wave->slab, &wave->mover));
  RETURN_ON_FAILURE(small_wave_set_physics(wave->flow));
  return sthedg_mover_set_height(wave->mover, small_wave_shape, NULL);
}

void small_wave_destroy(small_wave *wave) {
  sthedg_mover_destroy(&wave->mover);
  sthedg_levelset_destroy(&wave->levelset);
  sthedg_flow_destroy(&wave->flow);
  sthedg_slab_destroy(&wave->slab);
  sthedg_mesh_destroy(&wave->mesh);
}

static sthedg_status try_step(small_wave *wave) {
  RETURN_ON_FAILURE(sthedg_slab_begin(wave->slab, step));
  for (bool done = false; !done;) {
    RETURN_ON_FAILURE(sthedg_flow_iterate(wave->flow));
    RETURN_ON_FAILURE(sthedg_levelset_solve(wave->levelset, wave->flow));
    RETURN_ON_FAILURE(sthedg_mover_update(wave->mover, wave->flow, wave->levelset, &done));
  }
  return sthedg_slab_accept(wave->slab);
}

sthedg_status small_wave_step(small_wave *wave) {
  const sthedg_status status = try_step(wave);
  if (status != STHEDG_OK) RETURN_ON_FAILURE(sthedg_slab_reject(wave->slab));
  return status;
}

sthedg_status small_wave_get_crest(const small_wave *wave, double *crest) {
  const double wall = 0;
  return sthedg_mover_sample(wave->mover, 1, &wall, crest);
}

sthedg_status small_wave_run(sthedg_context *context, double *crest) {
  small_wave wave;
  sthedg_status status = small_wave_create(context, &wave);
  if (status == STHEDG_OK) status = small_wave_step(&wave);
  if (status == STHEDG_OK) status = small_wave_get_crest(&wave, crest);
  small_wave_destroy(&wave);
  return status;
}

bool small_wave_crest_is_right(double crest) {
  const double fall = amplitude * (1 - cos(sqrt(gravity * wavenumber) * step));
  return fabs(amplitude - crest - fall) < fall / 5;
}
