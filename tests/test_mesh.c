// Meshes from arrays and from the generator: topology, names, fluids and periodicity.
#include <math.h>
#include <string.h>

#include "mesh/build.h"
#include "support/harness.h"
#include "support/tank_mesh.h"

#define ARGUMENT STHEDG_ERROR_ARGUMENT
#define MESH STHEDG_ERROR_MESH

static sthedg_mesh *mesh;

static void make_tank(int columns, int liquid_layers, int gas_layers) {
  assert_ok(sthedg_mesh_create_tank(test_context(), -0.1, 1.9, 1, 0.5, columns, liquid_layers,
                                    gas_layers, 0.05, &mesh));
}

static int edges_named(const char *name) {
  isize index = 0;
  assert_ok(sth_mesh_find_boundary(mesh, name, &index));
  return sthedg_mesh_boundary_edge_count(mesh, (int)index);
}

static double liquid_area(void) {
  double area = 0;
  for (isize t = 0; t < mesh->triangle_count; t++) {
    const int *const v = mesh->triangles[t].vertex;
    if (mesh->triangles[t].fluid == STHEDG_LIQUID)
      area += fabs(sth_cross(mesh->x[v[0]], mesh->x[v[1]], mesh->x[v[2]])) / 2;
  }
  return area;
}

// Checks what mesh/mesh.h promises, and destroys the mesh.
static void finish(isize boundary_edges) {
  for (isize t = 0; t < mesh->triangle_count; t++) {
    const sth_triangle *const triangle = &mesh->triangles[t];
    for (int side = 0; side < 3; side++) {
      const isize e = triangle->edge[side], which = mesh->edges[e].triangle[1] == t;
      assert_int_equal(mesh->edges[e].triangle[which], t);
      assert_int_equal(mesh->edges[e].side[which], side);
      const int a = sth_edge_vertex(mesh, e, which, 0), b = sth_edge_vertex(mesh, e, which, 1);
      const int p = sth_edge_vertex(mesh, e, 0, 0), q = sth_edge_vertex(mesh, e, 0, 1);
      assert_true(mesh->representative[a] < mesh->representative[b]);
      assert_int_equal(mesh->representative[a], mesh->representative[p]);
      for (int d = 0; d < 2; d++)
        assert_close(mesh->x[b][d] - mesh->x[a][d], mesh->x[q][d] - mesh->x[p][d], 2e-15);
    }
  }
  assert_int_equal(2 * mesh->edge_count - 3 * mesh->triangle_count, boundary_edges);
  isize named = 0;
  for (const sth_boundary *b = mesh->boundaries; b < mesh->boundaries + mesh->boundary_count; b++)
    for (isize i = 0; i < b->edge_count; i++, named++)
      assert_int_equal(mesh->edges[b->edges[i]].triangle[1], -1);
  assert_true(named >= boundary_edges);
  sthedg_mesh_destroy(&mesh);
}

static sthedg_status make_triangles(int count, const int *triangles) {
  static const double x[] = {0, 0, 4, 0, 4, 4, 0, 4, 2, 2, 2, 1, 3, 1, 3, 2, 5, 0, 3.5, -1, 3.5, 2};
  return sthedg_mesh_create(test_context(), 11, x, count, triangles, &mesh);
}

#define TRIANGLES(...)                                                                             \
  make_triangles(sizeof(int[]){__VA_ARGS__} / sizeof(int) / 3, (int[]){__VA_ARGS__})

static void bad_arrays_are_refused(void **state) {
  (void)state;
  assert_fails(TRIANGLES(0, 1, 11), ARGUMENT, "vertex 11");
  assert_fails(TRIANGLES(0, 1, -1), ARGUMENT, "vertex -1");
  assert_fails(make_triangles(0, (int[]){0}), ARGUMENT, "triangles, not 0");
  assert_fails(TRIANGLES(0, 1, 2, 0, 4, 2), MESH, "triangle 1 is degenerate");
  assert_fails(TRIANGLES(0, 1, 1), MESH, "degenerate");
  assert_fails(TRIANGLES(0, 1, 2, 0, 2, 3, 0, 2, 5), MESH, "non-manifold");
  assert_fails(TRIANGLES(0, 1, 2, 2, 1, 0), MESH, "overlap");
  assert_fails(TRIANGLES(0, 1, 2, 5, 6, 7), MESH, "triangle 1 overlaps");
  assert_fails(TRIANGLES(0, 1, 2, 8, 9, 10), MESH, "overlaps");
  const double x[] = {0, 0, 1, 0, 0, (double)NAN};
  assert_fails(sthedg_mesh_create(test_context(), 3, x, 1, (int[]){0, 1, 2}, &mesh), ARGUMENT,
               "x2 of vertex 2");
  assert_null(mesh);
}

static void edges_take_names(void **state) {
  (void)state;
  assert_ok(TRIANGLES(2, 0, 1, 0, 3, 2));
  assert_close(sthedg_mesh_area(mesh), 16, 0);
  assert_int_equal(edges_named("unnamed"), 4);
  assert_ok(sthedg_mesh_add_boundary(mesh, "floor", 2, (int[]){1, 0, 0, 1}));
  assert_ok(sthedg_mesh_add_boundary(mesh, "solid", 2, (int[]){0, 1, 1, 2}));
  assert_fails(sthedg_mesh_add_boundary(mesh, "solid", 2, (int[]){0, 3, 0, 2}), ARGUMENT,
               "vertices 0 and 2");
  assert_fails(sthedg_mesh_add_boundary(mesh, "lid", 1, (int[]){0, 99}), ARGUMENT, "vertex 99");
  assert_fails(sthedg_mesh_add_boundary(mesh, "", 1, (int[]){0, 1}), ARGUMENT, "empty");
  assert_int_equal(edges_named("floor"), 1);
  assert_int_equal(edges_named("unnamed"), 2);
  assert_ok(sthedg_mesh_add_boundary(mesh, "solid", 2, (int[]){2, 3, 3, 0}));
  assert_int_equal(edges_named("solid"), 4);
  assert_fails(sth_mesh_find_boundary(mesh, "unnamed", &(isize){0}), ARGUMENT,
               "it has \"floor\", \"solid\"");
  for (char name[] = "a"; name[0] <= 'z'; name[0]++)
    assert_ok(sthedg_mesh_add_boundary(mesh, name, 1, (int[]){2, 3}));
  assert_string_equal(sthedg_mesh_boundary_name(mesh, 27), "z");
  finish(4);
}

static void a_tank_is_graded_from_the_still_level(void **state) {
  (void)state;
  make_tank(3, 5, 20);
  const double ratio = mesh->x[3][1] / mesh->x[4][1] - 1;
  for (int i = 0; i < 5; i++)
    assert_close(mesh->x[5 - i][1] - mesh->x[4 - i][1], 0.05 * pow(ratio, i), 1e-14);
  for (int i = 0; i <= 20; i++) assert_close(mesh->x[5 + i][1], 0.025 * i, 1e-15);
  assert_memory_equal(mesh->x[78], ((double[]){1.9, -1}), sizeof *mesh->x);
  assert_close(liquid_area(), 2, 1e-14);
  assert_int_equal(edges_named("right"), 25);
  assert_int_equal(edges_named("top"), 3);
  assert_int_equal(sthedg_mesh_boundary_count(mesh), 4);
  finish(56);
}

static void bad_tanks_are_refused(void **state) {
  (void)state;
  sthedg_context *const c = test_context();
  assert_fails(sthedg_mesh_create_tank(c, 1, 1, 1, 1, 2, 2, 2, 0, &mesh), ARGUMENT, "left < right");
  assert_fails(sthedg_mesh_create_tank(c, 0, 1, (double)NAN, 1, 2, 2, 2, 0, &mesh), ARGUMENT,
               "depth");
  assert_fails(sthedg_mesh_create_tank(c, 0, 1, 1, 0, 2, 2, 2, 0, &mesh), ARGUMENT, "headroom");
  assert_fails(sthedg_mesh_create_tank(c, 0, 1, 1, 1, 0, 2, 2, 0, &mesh), ARGUMENT, "columns");
  assert_fails(sthedg_mesh_create_tank(c, 0, 1, 1, 1, 2, 2, 2, -1, &mesh), ARGUMENT, "first layer");
  assert_fails(sthedg_mesh_create_tank(c, 0, 1, 1, 1, INT32_MAX, INT32_MAX, 2, 0, &mesh), ARGUMENT,
               "limit");
}

static sthedg_status ramp(int count, const double *x1, const double *x2, const double *t,
                          sthedg_fluid fluid, double *values, void *user) {
  (void)x2, (void)t, (void)fluid;
  for (int i = 0; i < count; i++) values[i] = -0.5 + *(const double *)user * (x1[i] + 0.1);
  return STHEDG_OK;
}

static void a_bed_shapes_the_liquid_alone(void **state) {
  (void)state;
  make_tank(4, 3, 2);
  assert_ok(sthedg_mesh_set_bed(mesh, ramp, &(double){-1}));
  assert_ok(sthedg_mesh_set_bed(mesh, ramp, &(double){0.2}));
  assert_fails(sthedg_mesh_set_bed(mesh, ramp, &(double){0.3}), ARGUMENT, "x1 = 1.9");
  assert_fails(sthedg_mesh_set_bed(mesh, ramp, &(double){NAN}), STHEDG_ERROR_CALLBACK, "bed");
  assert_fails(sthedg_mesh_make_periodic(mesh, "left", "right"), MESH, "no translate");
  assert_close(liquid_area(), 0.6, 1e-14);
  assert_close(sthedg_mesh_area(mesh), 1.6, 1e-14);

  assert_ok(sthedg_mesh_set_bed(mesh, ramp, &(double){0}));
  assert_ok(sthedg_mesh_make_periodic(mesh, "left", "right"));
  assert_fails(sthedg_mesh_set_bed(mesh, ramp, &(double){0.1}), MESH, "both ends");
  assert_ok(sthedg_mesh_set_bed(mesh, ramp, &(double){1e-12}));
  finish(8);
  assert_ok(TRIANGLES(0, 1, 2));
  assert_fails(sthedg_mesh_set_bed(mesh, ramp, &(double){0}), MESH, "only a tank");
  finish(3);
}

static void the_water_level_forgives_rounding_alone(void **state) {
  (void)state;
  make_tank(4, 3, 10);
  mesh->x[19][1] += 3e-9;
  assert_ok(sthedg_mesh_set_water_level(mesh, 0.1));
  assert_close(mesh->x[19][1], 0.1, 0);
  assert_close(liquid_area(), 2.2, 1e-14);
  assert_fails(sthedg_mesh_set_water_level(mesh, 1e-4), MESH, "In Surface");
  assert_fails(sthedg_mesh_set_water_level(mesh, -1), MESH, "no liquid");
  assert_fails(sthedg_mesh_set_water_level(mesh, (double)INFINITY), ARGUMENT, "not finite");
  assert_close(liquid_area(), 2.2, 1e-14);
  assert_ok(sthedg_mesh_set_water_level(mesh, 7));
  assert_close(liquid_area(), 3, 1e-14);
  finish(34);
}

static void fluids_are_labels_until_the_mesh_is_used(void **state) {
  (void)state;
  assert_ok(TRIANGLES(0, 1, 2, 0, 2, 3));
  sthedg_fluid fluids[] = {STHEDG_GAS, STHEDG_LIQUID};
  assert_ok(sthedg_mesh_set_fluids(mesh, 2, fluids));
  assert_fails(sthedg_mesh_set_fluids(mesh, 1, fluids), ARGUMENT, "for 2 triangles");
  fluids[0] = STHEDG_LIQUID;
  fluids[1] = (sthedg_fluid)5;
  assert_fails(sthedg_mesh_set_fluids(mesh, 2, fluids), ARGUMENT, "triangle 1 is 5");
  mesh->frozen = true;
  assert_fails(sthedg_mesh_set_water_level(mesh, 9), STHEDG_ERROR_ORDER, "slab");
  assert_close(liquid_area(), 8, 0);
  finish(4);
}

static void sides_join_in_both_directions(void **state) {
  (void)state;
  make_tank(3, 2, 1);
  mesh->x[13][1] += 1e-9;
  assert_ok(sthedg_mesh_add_boundary(mesh, "corner", 2, (int[]){0, 1, 0, 4}));
  assert_ok(sthedg_mesh_make_periodic(mesh, "right", "left"));
  assert_int_equal(edges_named("corner"), 1);
  assert_int_equal(sthedg_mesh_boundary_count(mesh), 3);
  assert_ok(sthedg_mesh_make_periodic(mesh, "bottom", "top"));
  assert_int_equal(sthedg_mesh_boundary_count(mesh), 0);
  assert_int_equal(mesh->representative[15], 0);
  assert_close(sthedg_mesh_area(mesh), 3, 1e-14);
  finish(0);

  for (unsigned numbering = 1; numbering < 10; numbering++) {
    mesh = tank_mesh(test_context(),
                     &(tank_shape){1, 1, 0.5, 0.1, 5, 3, 2, 7, numbering, .periodic = true});
    finish(edges_named("top") + edges_named("bottom"));
  }
}

static void a_join_that_fails_changes_nothing(void **state) {
  (void)state;
  for (int columns = 1; columns < 3; columns++) {
    make_tank(columns, 2, 1);
    assert_fails(sthedg_mesh_make_periodic(mesh, "left", "right"), MESH, "three cells");
    assert_fails(sthedg_mesh_make_periodic(mesh, "left", "top"), MESH, "vertices");
    assert_fails(sthedg_mesh_make_periodic(mesh, "left", "left"), ARGUMENT, "itself");
    assert_fails(sthedg_mesh_make_periodic(mesh, "left", "east"), ARGUMENT, "\"east\"");
    assert_fails(sthedg_mesh_make_periodic(mesh, NULL, NULL), MESH, "$Periodic");
    finish(6 + 2 * columns);
  }
}

TEST_MAIN(cmocka_unit_test(bad_arrays_are_refused), cmocka_unit_test(edges_take_names),
          cmocka_unit_test(a_tank_is_graded_from_the_still_level),
          cmocka_unit_test(bad_tanks_are_refused), cmocka_unit_test(a_bed_shapes_the_liquid_alone),
          cmocka_unit_test(the_water_level_forgives_rounding_alone),
          cmocka_unit_test(fluids_are_labels_until_the_mesh_is_used),
          cmocka_unit_test(sides_join_in_both_directions),
          cmocka_unit_test(a_join_that_fails_changes_nothing))
