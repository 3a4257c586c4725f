// Curved edges, named fluids, free surfaces, baffles and regions.
#include <string.h>

#include "slab/geometry.h"
#include "support/fields.h"
#include "support/files.h"

#define PI 3.14159265358979323846

VECTOR_FIELD(stretch, c[0] * x, c[1] * y)
VECTOR_FIELD(bend, 0, c[0] * x * (1 - x))
VECTOR_FIELD(onto_parabola, x, c[0] + c[1] * x * (1 - x))
VECTOR_FIELD(shear, y, 0)

static sthedg_mesh *read_pipe(const char *order, const char *format) {
  if (on_first_rank())
    RUN_PROGRAM("gmsh", "-v", "1", "-2", "-order", order, "-format", format, "tests/data/pipe.geo",
                "-o", test_path("pipe.msh"));
  sthedg_mesh *mesh = NULL;
  assert_ok(sthedg_mesh_read_gmsh(test_context(), test_path("pipe.msh"), &mesh));
  return mesh;
}

// The unit square below x2 = 0, whose vertex in a column and row is 5 * column + row.
static sthedg_mesh *square(void) {
  sthedg_mesh *mesh = NULL;
  assert_ok(sthedg_mesh_create_tank(test_context(), 0, 1, 1, 0, 4, 4, 0, 0, &mesh));
  return mesh;
}

static sthedg_slab *take_slab(sthedg_mesh *mesh, int degree) {
  sthedg_slab *slab = NULL;
  assert_ok(sthedg_slab_create_prisms(mesh, degree, 0, 1, &slab));
  sthedg_mesh_destroy(&mesh);
  return slab;
}

static double volume(const sthedg_slab *slab, sthedg_fluid fluid) {
  double area = 0;
  assert_ok(sthedg_slab_measure_volume(slab, fluid, &area));
  return area;
}

// The errors in a circle's area on eight arcs are 8e-4, 1e-4 and 1e-6 at the orders 2, 3 and 4.
static void files_give_curves_and_fluids(void **state) {
  (void)state;
  static const struct {
    const char *order, *format;
    double error;
  } files[] = {
      {"2", "msh22", 1e-3}, {"3", "msh41", 2e-4}, {"4", "msh22", 3e-6}, {"6", "msh41", 3e-6}};
  for (size_t i = 0; i < sizeof files / sizeof *files; i++) {
    sthedg_mesh *mesh = read_pipe(files[i].order, files[i].format);
    assert_close(sthedg_mesh_area(mesh), 2.6 - 0.02 * sqrt(2), 1e-9);
    assert_ok(sthedg_mesh_curve_edges(mesh));
    assert_null(strstr(sthedg_mesh_notes(mesh), "corners"));
    assert_ok(sthedg_mesh_set_named_fluids(mesh));
    assert_ok(sthedg_mesh_make_periodic(mesh, NULL, NULL));
    assert_int_equal(sthedg_mesh_curved_edge_count(mesh), 16);
    assert_close(2.6 - sthedg_mesh_area(mesh), 0.01 * PI, 0.01 * PI * files[i].error);
    const double total = sthedg_mesh_area(mesh);

    sthedg_slab *slab = take_slab(mesh, 4);
    sthedg_fluid fluids[3];
    double areas[3], centroids[6];
    assert_int_equal(sthedg_slab_region_count(slab), 3);
    assert_ok(sthedg_slab_measure_regions(slab, fluids, areas, centroids));
    assert_memory_equal(fluids, ((sthedg_fluid[]){STHEDG_LIQUID, STHEDG_GAS, STHEDG_GAS}),
                        sizeof fluids);
    assert_close(areas[0] + areas[1] + areas[2], total, 1e-13);
    assert_close(areas[1], 0.04 * PI, 0.04 * PI * files[i].error);
    assert_close(hypot(centroids[2] - 1.4, centroids[3] + 0.4), 0, 1e-8);
    assert_close(hypot(centroids[4] - 1, centroids[5] - 0.15), 0, 1e-12);
    assert_close(slab->area[STHEDG_LIQUID], areas[0], 1e-13);
    assert_ok(sthedg_slab_displace(slab, stretch, (double[]){0, 0.5}));
    assert_close(volume(slab, STHEDG_LIQUID), 1.5 * areas[0], 1e-13);
    sthedg_slab_destroy(&slab);
  }
}

static void a_water_level_heeds_curves(void **state) {
  (void)state;
  sthedg_mesh *mesh = read_pipe("2", "msh41");
  assert_ok(sthedg_mesh_curve_edges(mesh));
  assert_ok(sthedg_mesh_set_water_level(mesh, 0));
  assert_int_equal(sthedg_mesh_curved_edge_count(mesh), 16);
  sthedg_mesh_destroy(&mesh);
  mesh = square();
  assert_fails(sthedg_mesh_set_named_fluids(mesh), STHEDG_ERROR_MESH, "no physical surface");
  assert_fails(sthedg_mesh_fit_edges(mesh, "top", onto_parabola, (double[]){0, 1}),
               STHEDG_ERROR_MESH, "from the curve");
  sthedg_mesh_destroy(&mesh);
  assert_ok(sthedg_mesh_create_tank(test_context(), 0, 1, 1, 0, 1, 1, 0, 0, &mesh));
  assert_ok(sthedg_mesh_fit_edges(mesh, "top", onto_parabola, (double[]){0, 1}));
  assert_close(sthedg_mesh_area(mesh), 1 + 1.0 / 6, 1e-15);
  int ends[2];
  double points[10];
  assert_ok(sthedg_mesh_get_boundary(mesh, 3, ends));
  assert_ok(sthedg_mesh_get_edge(mesh, ends[0], ends[1], 4, points));
  assert_close(hypot(points[2] - 0.75, points[3] - 0.1875), 0, 1e-15);
  assert_fails(sthedg_mesh_get_edge(mesh, 1, 2, 4, points), STHEDG_ERROR_ARGUMENT, "not the ends");
  assert_fails(sthedg_mesh_set_water_level(mesh, 0), STHEDG_ERROR_MESH, "cuts a curved edge");
  assert_ok(sthedg_mesh_fit_edges(mesh, "top", onto_parabola, (double[]){0, -1.5}));
  sthedg_slab *slab = NULL;
  assert_fails(sthedg_slab_create(mesh, 2, 0, &slab), STHEDG_ERROR_MESH, "triangle 1, near");
  sthedg_mesh_destroy(&mesh);
}

static void the_still_level_is_where_the_liquid_would_rest(void **state) {
  (void)state;
  double level = 1;
  sthedg_mesh *mesh = read_pipe("1", "msh41");
  assert_ok(sthedg_mesh_set_named_fluids(mesh));
  assert_ok(sthedg_mesh_make_periodic(mesh, NULL, NULL));
  assert_ok(sthedg_mesh_get_still_level(mesh, &level));
  assert_close(level, 0, 0); // whatever the bubble below
  sthedg_mesh_destroy(&mesh);
  assert_ok(sthedg_mesh_create_tank(test_context(), 0, 1, 1, 0, 1, 1, 0, 0, &mesh));
  assert_ok(sthedg_mesh_set_free_surface(mesh, "top"));
  assert_ok(sthedg_mesh_fit_edges(mesh, "top", onto_parabola, (double[]){0, 1}));
  assert_ok(sthedg_mesh_get_still_level(mesh, &level));
  assert_close(level, 1.0 / 6, 1e-15);
  sthedg_mesh_destroy(&mesh);
}

// A quadratic bulge must blend to a quadratic, or cells lose their order.
static void blending_keeps_the_degree(void **state) {
  (void)state;
  for (int m = 2; m <= 4; m++) {
    sthedg_slab *slab = take_slab(square(), m);
    for (isize side = 0; side < 3; side++) {
      const sth_blend blend = sth_side_blend(&slab->reference, side, (double)side / 2);
      double values[STH_MAX_TRIANGLE] = {0};
      for (int n = 1; n < m; n++)
        sth_add_scaled(STH_MAX_TRIANGLE, n * (m - n), blend.at[n], values);
      for (isize point = 0; point < slab->reference.shape.row_size; point++) {
        const int *power = slab->reference.triangle.power[point];
        const int share[3] = {m - power[0] - power[1], power[0], power[1]};
        assert_close(values[point],
                     share[sth_side_corner(side, 0)] * share[sth_side_corner(side, 1)], 1e-14);
      }
    }
    sthedg_slab_destroy(&slab);
  }
}

static void points_are_found_in_bent_cells(void **state) {
  (void)state;
  sthedg_mesh *mesh = NULL;
  assert_ok(sthedg_mesh_create_tank(test_context(), 0, 1, 0.05, 0, 1, 2, 0, 0, &mesh));
  sthedg_slab *slab = take_slab(mesh, 3);
  sthedg_flow *flow = NULL;
  assert_ok(sthedg_flow_create(slab, &flow));
  assert_ok(sthedg_flow_set_fluid(flow, STHEDG_LIQUID, 1, 1));
  assert_ok(sthedg_slab_displace(slab, bend, (double[]){8}));
  for (int i = 0; i < 200; i++) {
    const double x1 = (i + 0.5) / 200, middle = 8 * x1 * (1 - x1) - 0.025;
    double u[2];
    assert_ok(sthedg_flow_sample(flow, STHEDG_FIELD_VELOCITY, 1, &x1,
                                 &(double){middle + 0.024 * sin(i)}, u));
    assert_fails(
        sthedg_flow_sample(flow, STHEDG_FIELD_VELOCITY, 1, &x1, &(double){middle + 0.026}, u),
        STHEDG_ERROR_ARGUMENT, "outside");
  }
  sthedg_flow_destroy(&flow);
  sthedg_slab_destroy(&slab);
}

static sthedg_slab *slab_with(int trait) {
  sthedg_mesh *mesh = NULL;
  assert_ok(sthedg_mesh_create_tank(test_context(), 0, 1, 1, 0, 1, 2, 0, 0, &mesh));
  if (trait == 1 || trait == 2)
    assert_ok(sthedg_mesh_fit_edges(mesh, "top", onto_parabola, (double[]){0, 0.1 * trait}));
  if (trait == 3 || trait == 4)
    assert_ok(sthedg_mesh_set_free_surface(mesh, trait == 3 ? "top" : "left"));
  if (trait == 5 || trait == 6) assert_ok(sthedg_mesh_set_still_level(mesh, trait));
  return take_slab(mesh, 2);
}

static void checkpoints_tell_meshes_apart(void **state) {
  (void)state;
  static const char *const words[] = {"",     "curved",      "curved",     "free",
                                      "free", "still level", "still level"};
  static const double levels[] = {0, 0, 0, 0, -0.5, 5, 6};
  for (int written = 0; written < 7; written++) {
    sthedg_slab *slab = slab_with(written);
    assert_close(sthedg_slab_still_level(slab), levels[written], 0);
    assert_ok(sthedg_checkpoint_write(slab, test_path("traits")));
    sthedg_slab_destroy(&slab);
    for (int read = 0; read < 7; read++) {
      slab = slab_with(read);
      assert_int_equal(sthedg_checkpoint_match_mesh(slab->mesh, test_path("traits")) == STHEDG_OK,
                       read == written);
      assert_fails(sthedg_checkpoint_read(slab, test_path("traits")),
                   read == written ? STHEDG_OK : STHEDG_ERROR_FORMAT,
                   read == written ? "" : words[written ? written : read]);
      sthedg_slab_destroy(&slab);
    }
  }
}

static void a_free_surface_bounds_liquid(void **state) {
  (void)state;
  sthedg_mesh *mesh = square();
  assert_ok(sthedg_mesh_set_free_surface(mesh, "top"));
  assert_ok(sthedg_mesh_make_periodic(mesh, "left", "right"));
  isize count = 0;
  for (isize e = 0; e < mesh->edge_count; e++) count += sth_is_interface(mesh, e);
  assert_int_equal(count, 4);
  assert_ok(sthedg_mesh_set_water_level(mesh, -0.25));
  assert_fails(sthedg_mesh_set_free_surface(mesh, "top"), STHEDG_ERROR_MESH, "bounds gas");
  sthedg_slab *slab = NULL;
  assert_fails(sthedg_slab_create(mesh, 1, 0, &slab), STHEDG_ERROR_MESH, "bounds gas");
  sthedg_mesh_destroy(&mesh);
}

static int edges_named(const sthedg_mesh *mesh, const char *name) {
  isize index = 0;
  assert_ok(sth_mesh_find_boundary(mesh, name, &index));
  return sthedg_mesh_boundary_edge_count(mesh, (int)index);
}

static void baffles_double_all_but_their_tips(void **state) {
  (void)state;
  static const struct {
    int count, vertices[6], twins;
    bool periodic;
  } baffles[] = {{1, {10, 11}, 1, false},                 // stands on the bottom
                 {2, {11, 12, 12, 13}, 1, false},         // floats
                 {3, {11, 12, 12, 13, 12, 17}, 2, false}, // branches
                 {2, {17, 22, 2, 7}, 2, true},            // crosses the periodic sides
                 {3, {10, 11, 11, 12, 12, 13}, 3, true}};
  for (size_t i = 0; i < sizeof baffles / sizeof *baffles; i++) {
    sthedg_mesh *mesh = square();
    if (baffles[i].periodic) assert_ok(sthedg_mesh_make_periodic(mesh, "left", "right"));
    const isize edges = mesh->edge_count;
    assert_ok(sthedg_mesh_add_baffle(mesh, "plate", baffles[i].count, baffles[i].vertices));
    assert_int_equal(sthedg_mesh_vertex_count(mesh), 25 + baffles[i].twins);
    assert_int_equal(mesh->edge_count, edges + baffles[i].count);
    assert_int_equal(edges_named(mesh, "plate"), 2 * baffles[i].count);
    assert_int_equal(edges_named(mesh, "bottom"), 4);
    sthedg_slab *slab = take_slab(mesh, 1);
    assert_close(volume(slab, STHEDG_LIQUID), 1, 1e-14);
    sthedg_slab_destroy(&slab);
  }
}

static void bad_baffles_change_nothing(void **state) {
  (void)state;
  sthedg_mesh *mesh = square();
  assert_fails(sthedg_mesh_add_baffle(mesh, "a", 1, (int[]){11, 12}), STHEDG_ERROR_MESH,
               "single edge");
  assert_fails(sthedg_mesh_add_baffle(mesh, "a", 1, (int[]){0, 1}), STHEDG_ERROR_ARGUMENT,
               "interior");
  assert_fails(sthedg_mesh_add_baffle(mesh, "a", 1, (int[]){0, 25}), STHEDG_ERROR_ARGUMENT,
               "interior");
  assert_fails(sthedg_mesh_add_baffle(mesh, "top", 0, NULL), STHEDG_ERROR_MESH,
               "none of its lines");
  assert_fails(sthedg_mesh_add_baffle(mesh, "a", 4, (int[]){10, 11, 11, 12, 12, 13, 13, 14}),
               STHEDG_ERROR_MESH, "in two");
  assert_int_equal(sthedg_mesh_vertex_count(mesh), 25);
  assert_int_equal(sthedg_mesh_boundary_count(mesh), 4);
  assert_ok(sthedg_mesh_add_baffle(mesh, "a", 1, (int[]){2, 7}));
  assert_int_not_equal(sthedg_mesh_make_periodic(mesh, "left", "right"), STHEDG_OK);
  sthedg_mesh_destroy(&mesh);
}

static void a_curve_of_a_file_becomes_a_curved_baffle(void **state) {
  (void)state;
  sthedg_mesh *mesh = read_pipe("3", "msh41");
  assert_ok(sthedg_mesh_curve_edges(mesh));
  assert_ok(sthedg_mesh_make_periodic(mesh, NULL, NULL));
  const double area = sthedg_mesh_area(mesh);
  assert_string_equal(sthedg_mesh_boundary_name(mesh, 3), "cap");
  assert_int_equal(sthedg_mesh_inner_edge_count(mesh, 3), 4);
  assert_ok(sthedg_mesh_add_baffle(mesh, "cap", 0, NULL));
  assert_int_equal(sthedg_mesh_inner_edge_count(mesh, 3), 0);
  assert_int_equal(edges_named(mesh, "cap"), 8);
  assert_int_equal(sthedg_mesh_curved_edge_count(mesh), 20);
  assert_close(sthedg_mesh_area(mesh), area, 1e-14);
  assert_string_equal(sthedg_mesh_notes(mesh), "");
  sthedg_mesh_destroy(&mesh);
}

static void a_region_across_periodic_sides_is_whole(void **state) {
  (void)state;
  sthedg_mesh *mesh = square();
  sthedg_fluid fluids[32] = {STHEDG_LIQUID};
  fluids[2] = fluids[3] = fluids[26] = fluids[27] = STHEDG_GAS; // the ends of the second layer
  assert_ok(sthedg_mesh_set_fluids(mesh, 32, fluids));
  assert_ok(sthedg_mesh_make_periodic(mesh, "left", "right"));
  sthedg_slab *slab = take_slab(mesh, 2);
  sthedg_flow *flow = NULL;
  assert_ok(sthedg_flow_create(slab, &flow));
  for (sthedg_fluid fluid = STHEDG_LIQUID; fluid <= STHEDG_GAS; fluid++)
    assert_ok(sthedg_flow_set_fluid(flow, fluid, 1, 1));
  assert_ok(sthedg_flow_set_boundary(flow, "top", STHEDG_BOUNDARY_SLIP, NULL, NULL));
  assert_ok(sthedg_flow_set_boundary(flow, "bottom", STHEDG_BOUNDARY_SLIP, NULL, NULL));
  assert_ok(sthedg_flow_set_initial(flow, shear, NULL));
  double areas[2], centroids[4], velocities[4];
  assert_int_equal(sthedg_slab_region_count(slab), 2);
  assert_ok(sthedg_slab_measure_regions(slab, NULL, areas, centroids));
  assert_ok(sthedg_flow_measure_regions(flow, velocities));
  assert_close(areas[1], 0.125, 1e-14);
  assert_close(centroids[0], 0.5, 1e-14);
  assert_close(centroids[2], 0, 1e-14);
  assert_close(centroids[3], -0.625, 1e-14);
  for (isize r = 0; r < 2; r++) assert_close(velocities[2 * r], centroids[2 * r + 1], 1e-10);
  sthedg_flow_destroy(&flow);
  sthedg_slab_destroy(&slab);
}

TEST_MAIN(cmocka_unit_test(files_give_curves_and_fluids),
          cmocka_unit_test(a_water_level_heeds_curves), cmocka_unit_test(blending_keeps_the_degree),
          cmocka_unit_test(the_still_level_is_where_the_liquid_would_rest),
          cmocka_unit_test(points_are_found_in_bent_cells),
          cmocka_unit_test(checkpoints_tell_meshes_apart),
          cmocka_unit_test(a_free_surface_bounds_liquid),
          cmocka_unit_test(baffles_double_all_but_their_tips),
          cmocka_unit_test(bad_baffles_change_nothing),
          cmocka_unit_test(a_curve_of_a_file_becomes_a_curved_baffle),
          cmocka_unit_test(a_region_across_periodic_sides_is_whole))
