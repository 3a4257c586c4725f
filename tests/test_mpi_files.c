// Restarts, and files that do not depend on the number of ranks.
#include <stdio.h>

#include "sthedg/petsc.h"
#include "support/files.h"
#include "support/rig.h"

static const double STEP = 0.02;

static rig_setup tight_setup(void) {
  rig_setup setup = sloshing_setup();
  setup.tolerance = 1e-10;
  return setup;
}

// A context on the first `ranks` ranks, or NULL on the others.
static sthedg_context *context_on_first(int ranks) {
  const bool member = sthedg_context_rank(test_context()) < ranks;
  MPI_Comm comm = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, member, 0, &comm);
  sthedg_context *context = NULL;
  if (member) assert_ok(sthedg_context_create_on(comm, &context));
  MPI_Comm_free(&comm);
  return context;
}

static void write_both(const rig *tank, const char *stem) {
  sthedg_vtk *vtk = NULL;
  assert_ok(sthedg_checkpoint_write(tank->slab, test_path(stem)));
  assert_ok(sthedg_vtk_create(tank->slab, test_path(stem), &vtk));
  assert_ok(sthedg_vtk_write(vtk));
  sthedg_vtk_destroy(&vtk);
}

// Takes `steps` steps on 2 ranks, and as many more on 1 rank and on all. Forces are in the states.
static void assert_restarts(rig_setup setup, int steps) {
  rig_state seen[2] = {0};
  setup.context = context_on_first(2);
  if (setup.context) {
    rig tank = rig_create(setup);
    rig_run(&tank, steps, STEP);
    write_both(&tank, "first");
    seen[0] = rig_observe(&tank);
    rig_run(&tank, steps, STEP);
    seen[1] = rig_observe(&tank);
    rig_destroy(&tank);
  }
  sthedg_context_destroy(&setup.context);
  MPI_Bcast(seen, sizeof seen, MPI_BYTE, 0, MPI_COMM_WORLD);

  setup.amplitude = 0;
  for (int ranks = 1; ranks <= sthedg_context_size(test_context()); ranks += 2) {
    setup.context = context_on_first(ranks);
    if (!setup.context) continue;
    rig tank = rig_create(setup);
    assert_ok(sthedg_checkpoint_read(tank.slab, test_path("first")));
    assert_same_state(rig_observe(&tank), seen[0], 1e-12);
    write_both(&tank, "second");
    assert_true(same_files(test_path("first"), test_path("second")));
    assert_true(same_files(test_path("first_000000.vtu"), test_path("second_000000.vtu")));
    rig_run(&tank, steps, STEP);
    assert_int_equal(sthedg_slab_step_count(tank.slab), 2 * steps);
    assert_same_state(rig_observe(&tank), seen[1], 1e-7);
    rig_destroy(&tank);
    sthedg_context_destroy(&setup.context);
  }
  wait_for_all_ranks();
  if (on_first_rank()) remove(test_path("second.pvd"));
}

static void ten_steps_and_ten_more_make_twenty(void **state) {
  (void)state;
  assert_restarts(tight_setup(), 10);
}

static void a_closed_periodic_unstructured_tank_restarts(void **state) {
  (void)state;
  rig_setup setup = tight_setup();
  setup.shape.seed = 3;
  setup.shape.periodic = true;
  setup.top = STHEDG_BOUNDARY_SLIP;
  setup.tension = 0.01;
  assert_restarts(setup, 2);
}

static void ranks_without_cells_take_part(void **state) {
  (void)state;
  const double x[] = {0, 0, 1, 0, 0, 1};
  sthedg_mesh *mesh = NULL;
  rig tank = {0};
  assert_ok(sthedg_mesh_create(test_context(), 3, x, 1, (int[]){0, 1, 2}, &mesh));
  assert_ok(sthedg_slab_create(mesh, 2, 0, &tank.slab));
  assert_ok(sthedg_levelset_create(tank.slab, &tank.levelset));
  const double integral = rig_levelset_integral(&tank);
  write_both(&tank, "single");
  assert_ok(sthedg_checkpoint_read(tank.slab, test_path("single")));
  assert_close(rig_levelset_integral(&tank), integral, 1e-15);
  sthedg_mesh_destroy(&mesh);
  rig_destroy(&tank);
}

static void every_rank_hears_of_a_bad_file(void **state) {
  (void)state;
  rig tank = rig_create(tight_setup());
  sthedg_mesh *mesh = NULL;
  sthedg_vtk *vtk = NULL;
  assert_fails(sthedg_mesh_read_gmsh(test_context(), "Makefile", &mesh), STHEDG_ERROR_FORMAT,
               "Makefile");
  assert_fails(sthedg_checkpoint_read(tank.slab, "Makefile"), STHEDG_ERROR_FORMAT, "Makefile");
  assert_fails(sthedg_checkpoint_write(tank.slab, "absent/file"), STHEDG_ERROR_IO, "absent/file");
  assert_fails(sthedg_vtk_create(tank.slab, "absent/series", &vtk), STHEDG_ERROR_IO,
               "absent/series");
  assert_ok(sthedg_vtk_create(tank.slab, test_path("full"), &vtk));
  if (on_first_rank()) limit_file_size(1000);
  const sthedg_status status = sthedg_vtk_write(vtk);
  limit_file_size(-1);
  assert_fails(status, STHEDG_ERROR_IO, "full_000000.vtu");
  sthedg_vtk_destroy(&vtk);
  rig_destroy(&tank);
}

TEST_MAIN(cmocka_unit_test(ten_steps_and_ten_more_make_twenty),
          cmocka_unit_test(a_closed_periodic_unstructured_tank_restarts),
          cmocka_unit_test(ranks_without_cells_take_part),
          cmocka_unit_test(every_rank_hears_of_a_bad_file))
