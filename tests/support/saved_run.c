#include "saved_run.h"

static const double step = 0.05;

static sthedg_mesh *mesh_of(saved_kind kind) {
  if (kind == SAVED_BEACH) return vee_mesh(2, false);
  if (kind == SAVED_BODY) return ring_mesh(0.4, 4, 1, HALF_WITH_GAS);
  sthedg_mesh *mesh = NULL;
  assert_ok(sthedg_mesh_create_tank(test_context(), -1, 1, 0.6, 0.6, 3, 1, 1, 0, &mesh));
  assert_ok(sthedg_mesh_make_periodic(mesh, "left", "right"));
  return mesh;
}

saved_run saved_run_create(saved_kind kind) {
  const vessel_setup setup = {2, 1, {1, 0.1}, {1e-2, 1e-3}, 1, 0.01, kind == SAVED_PERIODIC};
  saved_run self = {vessel_create(mesh_of(kind), setup), NULL};
  assert_ok(sthedg_flow_set_tolerance(self.v.flow, 1e-3, 12));
  assert_ok(sthedg_mover_set_tolerance(self.v.mover, 1e-3, 12));
  assert_ok(sthedg_slab_set_mesh_bounds(self.v.slab, 0, 100));
  if (kind != SAVED_BODY) return self;
  assert_ok(sthedg_body_create(self.v.mover, "body", 0, 0, &self.body));
  assert_ok(sthedg_body_set_mass(self.body, 0.3, 0.05));
  return self;
}

void saved_run_destroy(saved_run *self) {
  sthedg_body_destroy(&self->body);
  vessel_destroy(&self->v);
}

void saved_run_write(saved_kind kind, const char *path) {
  saved_run self = saved_run_create(kind);
  if (!self.body)
    assert_ok(sthedg_mover_set_height(self.v.mover, cosine_height, (double[]){0.02, M_PI}));
  assert_ok(sthedg_slab_remesh(self.v.slab, STHEDG_REMESH_NOW));
  assert_ok(vessel_step(&self.v, step));
  assert_ok(sthedg_checkpoint_write(self.v.slab, path));
  saved_run_destroy(&self);
}

sthedg_status saved_run_go_on(const saved_run *self) {
  const vessel *v = &self->v;
  const double x1 = 0.45, x2 = -0.2;
  double value = 0;
  (void)sthedg_mover_sample(v->mover, 1, &x1, &value);
  (void)sthedg_flow_sample(v->flow, STHEDG_FIELD_PRESSURE, 1, &x1, &x2, &value);
  (void)sthedg_flow_measure(v->flow, STHEDG_QUANTITY_POTENTIAL_ENERGY, &value);
  (void)sthedg_flow_suggest_step(v->flow, 1e-3, &value);
  const sthedg_status stepped = vessel_step(v, step);
  const sthedg_status remeshed = sthedg_slab_remesh(v->slab, STHEDG_REMESH_NOW);
  return stepped != STHEDG_OK ? stepped : remeshed;
}
