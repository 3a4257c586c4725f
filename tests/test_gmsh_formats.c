// One geometry, saved by Gmsh in every way, gives one mesh. No damage to the files does harm.
#include <stdlib.h>
#include <string.h>

#include "mesh/mesh.h"
#include "support/files.h"
#include "support/tank_mesh.h"

static sthedg_mesh *read_mesh(const char *name) {
  sthedg_mesh *mesh = NULL;
  assert_ok(sthedg_mesh_read_gmsh(test_context(), test_path(name), &mesh));
  return mesh;
}

// The counts follow from the lengths of the curves and the mesh size.
static void assert_basin(const char *name, const char *note) {
  static const char *const names[] = {"left wall", "right",     "solid & <wet>",
                                      "50",        "interface", "unnamed"};
  static const int edges[] = {6, 6, 13, 6, 0, 7};
  sthedg_mesh *mesh = read_mesh(name);
  assert_close(sthedg_mesh_area(mesh), 2.92, 1e-14);
  assert_int_equal(sthedg_mesh_boundary_count(mesh), 6);
  for (int b = 0; b < 6; b++) {
    assert_string_equal(sthedg_mesh_boundary_name(mesh, b), names[b]);
    assert_int_equal(sthedg_mesh_boundary_edge_count(mesh, b), edges[b]);
  }
  // Euler's formula for a domain with one hole.
  assert_int_equal(2 * sthedg_mesh_vertex_count(mesh), sthedg_mesh_triangle_count(mesh) + 32);
  assert_non_null(strstr(sthedg_mesh_notes(mesh), "7 lines of curve \"interface\""));
  assert_non_null(strstr(sthedg_mesh_notes(mesh), note));
  assert_ok(sthedg_mesh_set_water_level(mesh, 1));

  const isize edge_count = mesh->edge_count;
  assert_ok(sthedg_mesh_make_periodic(mesh, NULL, NULL));
  assert_int_equal(mesh->edge_count, edge_count - 6);
  assert_int_equal(sthedg_mesh_boundary_count(mesh), 4);
  for (isize v = 0; v < mesh->vertex_count; v++)
    assert_close(mesh->x[v][1], mesh->x[mesh->representative[v]][1], 0);
  sthedg_mesh_destroy(&mesh);
}

// Cuts and garbles a file. FUZZ_ROUNDS asks for a longer run.
static void damage(const char *name) {
  const char *const wanted = getenv("FUZZ_ROUNDS");
  const long rounds = wanted ? strtol(wanted, NULL, 10) : 200;
  static const char replacements[] = "0123456789-.e $\n\"\0\x01\x7f\x80\xff";
  uint64_t seed = 1;
  long refused = 0;
  for (long round = 0; round < rounds; round++) {
    sth_buffer file = read_file(test_path(name));
    char *const bytes = file.data;
    for (long change = 0; change < round % 4; change++)
      bytes[random_below(&seed, (int)file.size)] =
          replacements[random_below(&seed, sizeof replacements - 1)];
    write_file(test_path("damaged.msh"), bytes,
               round % 4 ? file.size : random_below(&seed, (int)file.size));
    sth_buffer_free(&file);

    sthedg_mesh *mesh = NULL;
    const sthedg_status status =
        sthedg_mesh_read_gmsh(test_context(), test_path("damaged.msh"), &mesh);
    if (status == STHEDG_OK) {
      assert_true(sthedg_mesh_area(mesh) > 0);
      const sthedg_status joined = sthedg_mesh_make_periodic(mesh, NULL, NULL);
      assert_true(joined == STHEDG_OK || joined == STHEDG_ERROR_MESH);
      sthedg_mesh_destroy(&mesh);
    } else {
      assert_fails(status, status == STHEDG_ERROR_MESH ? status : STHEDG_ERROR_FORMAT,
                   "damaged.msh");
      assert_null(mesh);
      refused++;
    }
  }
  assert_true(refused >= rounds / 4);
}

static void every_format_is_read_and_survives_damage(void **state) {
  (void)state;
  for (int i = 0; i < 4; i++) {
    MESH_BASIN("basin.msh", "-format", i < 2 ? "msh22" : "msh41", i % 2 ? "-bin" : "-2");
    assert_basin("basin.msh", i < 2 ? "repeats of triangles" : "1 unused nodes");
    damage("basin.msh");
    RUN_PROGRAM("gzip", "-f", test_path("basin.msh"));
    assert_basin("basin.msh.gz", "unused");
  }
  damage("basin.msh.gz");
}

static void higher_orders_give_their_corners(void **state) {
  (void)state;
  MESH_BASIN("second.msh", "-order", "2", "-format", "msh22", "-bin", "-save_parametric");
  assert_basin("second.msh", "higher order");
  MESH_BASIN("fifth.msh", "-order", "5", "-save_parametric");
  assert_basin("fifth.msh", "higher order");
  MESH_BASIN("rims.msh", "-order", "6", "-string", "Mesh.SecondOrderIncomplete = 1;");
  assert_basin("rims.msh", "higher order");
}

static void partitions_are_put_together(void **state) {
  (void)state;
  MESH_BASIN("parts.msh", "-part", "3", "-part_ghosts", "-bin");
  assert_basin("parts.msh", "unused");
}

static void saving_all_keeps_or_explains_the_names(void **state) {
  (void)state;
  MESH_BASIN("all.msh", "-save_all");
  assert_basin("all.msh", "unused");
  MESH_BASIN("all.msh", "-save_all", "-format", "msh22");
  sthedg_mesh *mesh = read_mesh("all.msh");
  assert_int_equal(sthedg_mesh_boundary_edge_count(mesh, 0), 32);
  assert_non_null(strstr(sthedg_mesh_notes(mesh), "Mesh.SaveAll"));
  sthedg_mesh_destroy(&mesh);
}

static void what_is_unsupported_says_what_to_do(void **state) {
  (void)state;
  sthedg_context *const context = test_context();
  sthedg_mesh *mesh = NULL;
  MESH_BASIN("bad.msh", "-string", "Mesh.RecombineAll = 1;");
  assert_fails(sthedg_mesh_read_gmsh(context, test_path("bad.msh"), &mesh), STHEDG_ERROR_FORMAT,
               "quadrilaterals");
  MESH_BASIN("bad.msh", "-format", "msh40");
  assert_fails(sthedg_mesh_read_gmsh(context, test_path("bad.msh"), &mesh), STHEDG_ERROR_FORMAT,
               "format 4.0");
  MESH_BASIN("bad.msh", "-1");
  assert_fails(sthedg_mesh_read_gmsh(context, test_path("bad.msh"), &mesh), STHEDG_ERROR_FORMAT,
               "Physical Surface");
  assert_fails(sthedg_mesh_read_gmsh(context, "tests/data/basin.geo", &mesh), STHEDG_ERROR_FORMAT,
               "gmsh -2");
}

TEST_MAIN(cmocka_unit_test(every_format_is_read_and_survives_damage),
          cmocka_unit_test(higher_orders_give_their_corners),
          cmocka_unit_test(partitions_are_put_together),
          cmocka_unit_test(saving_all_keeps_or_explains_the_names),
          cmocka_unit_test(what_is_unsupported_says_what_to_do))
