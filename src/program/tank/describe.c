#include "tank/describe.h"

#include "base/app.h"
#include "model/meshes.h"

typedef struct settings {
  const char *path, *water_level, *output;
  bool periodic;
  int degree, geometry_degree;
} settings;

static void add_released_options(options *table, settings *s) {
  options_heading(table, "Accepted as by every example, without effect on the description");
  options_text(table, "output DIR", &s->output, "a folder to create");
  options_integer(table, "degree K", 1, 4, &s->degree, "polynomial degree");
  options_integer(table, "geometry-degree G", 0, 4, &s->geometry_degree, "at most K; 0 means K");
}

static settings parse(bool is_example, int argc, char **argv) {
  settings s = {.degree = 2};
  options *table = options_create(
      "Reads the Gmsh mesh FILE. It prints the numbers of triangles and vertices, the area, and\n"
      "'boundary NAME EDGES' for each name; then any named fluids and curved edges.\n"
      "Notes go to standard error.");
  if (!is_example) options_usage(table, "mesh FILE");
  options_input(table, "mesh FILE", &s.path, "the mesh; the same as FILE alone");
  options_text(table, "water-level X2", &s.water_level, "check that the edges follow this level");
  options_flag(table, "periodic", &s.periodic, "join the sides that the file marks as periodic");
  if (is_example) add_released_options(table, &s);
  s.path = options_take_operand(table, "file", &argc, argv);
  options_parse(table, argc, argv);
  if (!s.path) app_refuse("needs a Gmsh file; see --help");
  if (s.geometry_degree > s.degree)
    app_refuse("--geometry-degree %d exceeds --degree %d", s.geometry_degree, s.degree);
  return s;
}

// Only what a mesh has beyond straight cells and boundaries gets a line.
static void describe_shapes(const sthedg_mesh *mesh) {
  for (sthedg_fluid fluid = STHEDG_LIQUID; fluid <= STHEDG_GAS; fluid++)
    if (sthedg_mesh_named_triangle_count(mesh, fluid) > 0)
      app_say("%s %d", fluid == STHEDG_GAS ? "gas" : "liquid",
              sthedg_mesh_named_triangle_count(mesh, fluid));
  if (sthedg_mesh_curved_edge_count(mesh) == 0) return;
  app_say("curved_edges %d", sthedg_mesh_curved_edge_count(mesh));
  app_say("curved_area %.15g", sthedg_mesh_area(mesh));
}

static void describe(const sthedg_mesh *mesh, double straight_area) {
  app_say("triangles %d", sthedg_mesh_triangle_count(mesh));
  app_say("vertices %d", sthedg_mesh_vertex_count(mesh));
  app_say("area %.15g", straight_area);
  for (int b = 0; b < sthedg_mesh_boundary_count(mesh); b++)
    app_say("boundary %s %d", sthedg_mesh_boundary_name(mesh, b),
            sthedg_mesh_boundary_edge_count(mesh, b));
  describe_shapes(mesh);
  mesh_show_notes(mesh);
}

int describe_mesh(bool is_example, int argc, char **argv) {
  const settings s = parse(is_example, argc, argv);
  double level = 0;
  if (s.water_level) options_numbers("water-level", s.water_level, 1, 1, &level);
  if (s.output) app_make_folder(s.output);

  sthedg_mesh *mesh = NULL;
  sthedg_status status = sthedg_mesh_read_gmsh(app_context(), s.path, &mesh);
  const double straight_area = sthedg_mesh_area(mesh);
  if (status == STHEDG_OK) status = sthedg_mesh_curve_edges(mesh);
  if (status == STHEDG_OK && s.periodic) status = sthedg_mesh_make_periodic(mesh, NULL, NULL);
  if (status == STHEDG_OK && s.water_level) status = sthedg_mesh_set_water_level(mesh, level);
  if (status == STHEDG_OK) describe(mesh, straight_area);
  sthedg_mesh_destroy(&mesh);
  app_check(status);
  return app_finish(APP_SUCCESS);
}
