// The same as test_call_order.c, for curves, bodies, waves, motions and remade meshes.
#include "support/saved_run.h"

static const sthedg_status ORDER = STHEDG_ERROR_ORDER;
static const double TIMES[] = {0, 1, 2, 3}, SAMPLES[] = {0, 1e-3, 2e-3, 3e-3};

static void settings_wait_for_the_step_to_close(void **state) {
  (void)state;
  saved_run run = saved_run_create(SAVED_BODY);
  const vessel *v = &run.v;
  sthedg_waves *waves = NULL;
  sthedg_body *other = NULL;
  double zeros[3] = {0};
  assert_ok(sthedg_waves_create_steady(test_context(), 1, 1, 0, 0.01, 3, &waves));
  assert_ok(sthedg_slab_begin(v->slab, 0.05));
  assert_fails(sthedg_flow_add_waves(v->flow, -0.5, -1, waves), ORDER, "open");
  assert_fails(sthedg_flow_set_current(v->flow, 0.1), ORDER, "open");
  assert_fails(sthedg_flow_set_frame_motion(v->flow, 0, 0, NULL, NULL), ORDER, "open");
  assert_fails(sthedg_flow_set_slip_length(v->flow, "wall", 1), ORDER, "open");
  assert_fails(sthedg_mover_set_contact_angle(v->mover, "wall", 1), ORDER, "open");
  assert_fails(sthedg_mover_set_shape(v->mover, constant_scalar, zeros), ORDER, "open");
  assert_fails(sthedg_body_create(v->mover, "wall", 0, 0, &other), ORDER, "open");
  assert_fails(sthedg_body_add_boundary(run.body, "wall"), ORDER, "open");
  assert_fails(sthedg_body_set_motion(run.body, NULL, NULL), ORDER, "open");
  assert_fails(sthedg_body_set_freedom(run.body, (const bool[3]){true}), ORDER, "open");
  assert_fails(sthedg_body_set_mooring(run.body, zeros, zeros), ORDER, "open");
  assert_fails(sthedg_body_set_force(run.body, NULL, NULL), ORDER, "open");
  assert_fails(sthedg_slab_remesh(v->slab, STHEDG_REMESH_IF_NEEDED), ORDER, "open");
  assert_fails(sthedg_slab_accept(v->slab), ORDER, "converge");
  assert_ok(sthedg_slab_reject(v->slab));
  assert_ok(saved_run_go_on(&run));
  assert_fails(sthedg_mover_create_curves(v->slab, &(sthedg_mover *){NULL}), ORDER, "mover");
  sthedg_waves_destroy(&waves);
  saved_run_destroy(&run);
}

static void a_mesh_is_shaped_before_its_slab(void **state) {
  (void)state;
  sthedg_mesh *mesh = mapped_mesh(2, 1, 2, NULL);
  sthedg_slab *slab = NULL;
  double zeros[2] = {0};
  assert_ok(sthedg_slab_create_prisms(mesh, 2, 0, 0, &slab));
  assert_fails(sthedg_mesh_add_baffle(mesh, "baffle", 1, (const int[]){1, 4}), ORDER, "slab");
  assert_fails(sthedg_mesh_curve_edges(mesh), ORDER, "slab");
  assert_fails(sthedg_mesh_fit_edges(mesh, "wall", constant_vector, zeros), ORDER, "slab");
  assert_fails(sthedg_mesh_set_named_fluids(mesh), ORDER, "slab");
  assert_fails(sthedg_mesh_set_free_surface(mesh, "wall"), ORDER, "slab");
  assert_fails(sthedg_mesh_set_still_level(mesh, 0.1), ORDER, "slab");
  sthedg_slab_destroy(&slab);
  sthedg_mesh_destroy(&mesh);
}

typedef struct {
  sthedg_context *context;
  vessel v;
  sthedg_body *body;
  sthedg_waves *waves;
  sthedg_motion *motion;
} flume;

enum { HANDLES = 7 };

// Its paddle has moved, and its mesh has been remade.
static flume flume_create(void) {
  flume f = {0};
  sthedg_mesh *mesh = NULL;
  assert_ok(sthedg_context_create(&f.context));
  assert_ok(sthedg_mesh_create_tank(f.context, 0, 2, 1, 0, 2, 1, 0, 0, &mesh));
  assert_ok(sthedg_mesh_set_free_surface(mesh, "top"));
  f.v = vessel_create(mesh, water_setup(1));
  assert_ok(sthedg_waves_create_series(f.context, 1, 1, 0, 4, TIMES, SAMPLES, &f.waves));
  assert_ok(sthedg_motion_create(f.context, 4, TIMES, SAMPLES, NULL, NULL, &f.motion));
  assert_ok(sthedg_body_create(f.v.mover, "left", 0, 0, &f.body));
  assert_ok(sthedg_body_set_motion(f.body, sthedg_motion_evaluate, f.motion));
  assert_ok(vessel_step(&f.v, 0.1));
  assert_ok(sthedg_slab_remesh(f.v.slab, STHEDG_REMESH_NOW));
  return f;
}

static void destroy_one(flume *f, int which) {
  switch (which) {
  case 0: sthedg_context_destroy(&f->context); break;
  case 1: sthedg_slab_destroy(&f->v.slab); break;
  case 2: sthedg_flow_destroy(&f->v.flow); break;
  case 3: sthedg_body_destroy(&f->body); break;
  case 4: sthedg_mover_destroy(&f->v.mover); break;
  case 5: sthedg_waves_destroy(&f->waves); break;
  default: sthedg_motion_destroy(&f->motion);
  }
}

// What is left must still answer as it did. A body goes with its mover.
static void assert_rest_works(const flume *f, double height, double crest) {
  double x[3][3];
  if (f->v.slab) assert_int_equal(sthedg_slab_remesh_count(f->v.slab), 1);
  if (f->v.flow) assert_true(vessel_measure(&f->v, STHEDG_QUANTITY_KINETIC_ENERGY) > 0);
  if (f->v.mover) assert_close(vessel_height(&f->v, 1), height, 0);
  if (f->body)
    assert_int_equal(sthedg_body_get_state(f->body, x[0], NULL), f->v.mover ? STHEDG_OK : ORDER);
  if (f->waves) assert_close(sthedg_waves_property(f->waves, STHEDG_PROPERTY_CREST), crest, 0);
  if (!f->motion) return;
  assert_ok(sthedg_motion_evaluate(1, x[0], x[1], x[2], f->motion));
  assert_close(x[0][0], SAMPLES[1], 1e-9);
}

static void handles_can_be_destroyed_in_any_order(void **state) {
  (void)state;
  for (int order = 0; order < 2 * HANDLES; order++) {
    flume f = flume_create();
    const double height = vessel_height(&f.v, 1);
    const double crest = sthedg_waves_property(f.waves, STHEDG_PROPERTY_CREST);
    if (order % 2) assert_ok(sthedg_slab_begin(f.v.slab, 0.1));
    for (int i = 0; i < HANDLES; i++) {
      destroy_one(&f, (order + (order < HANDLES ? i : HANDLES - i)) % HANDLES);
      assert_rest_works(&f, height, crest);
    }
  }
}

static void a_remade_mesh_goes_on_without_its_mover(void **state) {
  (void)state;
  saved_run run = saved_run_create(SAVED_BODY);
  assert_ok(saved_run_go_on(&run));
  sthedg_mover_destroy(&run.v.mover);
  assert_fails(vessel_step(&run.v, 0.05), ORDER, "needs a mover");
  assert_ok(sthedg_flow_set_surface_tension(run.v.flow, 0));
  assert_ok(vessel_step(&run.v, 0.05));
  assert_fails(sthedg_slab_remesh(run.v.slab, STHEDG_REMESH_NOW), STHEDG_ERROR_ARGUMENT, "a mover");
  saved_run_destroy(&run);
}

TEST_MAIN(cmocka_unit_test(settings_wait_for_the_step_to_close),
          cmocka_unit_test(a_mesh_is_shaped_before_its_slab),
          cmocka_unit_test(handles_can_be_destroyed_in_any_order),
          cmocka_unit_test(a_remade_mesh_goes_on_without_its_mover))
