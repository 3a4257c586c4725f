#include "model/model.h"

#include <math.h>
#include <string.h>

#include "base/app.h"

method method_defaults(int degree) {
  return (method){.degree = degree, .rule = RULE_NOT_GIVEN, .tolerance = 1e-6, .max_passes = 100};
}

void method_options(options *table, method *settings) {
  options_heading(table, "Method");
  options_integer(table, "degree K", 1, 4, &settings->degree, "polynomial degree, 1 to 4");
  options_integer(table, "geometry-degree M", 1, 4, &settings->geometry_degree,
                  "degree of the mesh motion, 1 (straight cells) to K");
  options_choice(table, "slab prisms|tetrahedra", &settings->slab,
                 "the cells of a step: the faster, or the paper's");
  options_integer(table, "stages S", 1, 5, &settings->stages,
                  "of prisms, for order 2 S - 1 in time [2, 3, 3, 4 by K]");
  options_choice(table, "algorithm fused|nested", &settings->algorithm,
                 "one coupling loop, or the paper's two");
  options_choice(table, "mover auto|graph|curve", &settings->mover,
                 "the interface: a height over x1, or curves of any shape");
  options_choice(table, "remesh auto|off", &settings->remesh,
                 "remake a mesh that has grown poor, or never");
  options_integer(table, "remesh-every N", 1, 1000000000, &settings->remesh_every,
                  "also after every N steps, to see what that costs");
  options_real(table, "min-size H", POSITIVE, &settings->min_size,
               "shortest edge to refine to; a narrower gap is touching");
  options_integer(table, "max-triangles N", 1, 100000000, &settings->max_triangles,
                  "where refining stops [20 times the first, or 10000]");
  options_choice(table, "rule projected|nodal|flux", &settings->rule,
                 "how the height is found; under surface tension, flux");
  options_choice(table, "form default|paper", &settings->form, "variant of the weak form");
  options_real(table, "tolerance E", POSITIVE, &settings->tolerance, "of the iteration in a step");
  options_integer(table, "max-passes N", 1, 100000, &settings->max_passes,
                  "passes after which a step fails");
  options_list(table, "petsc OPTIONS", &settings->petsc, "options for PETSc, as one argument");
}

void fluids_options(options *table, fluids *settings) {
  options_heading(table, "Fluids");
  options_real(table, "gravity G", NOT_NEGATIVE, &settings->gravity, "acceleration of gravity");
  options_real(table, "rho-liquid RHO", POSITIVE, &settings->rho_liquid, "density of the liquid");
  options_real(table, "rho-gas RHO", POSITIVE, &settings->rho_gas, "density of the gas");
  options_real(table, "mu-liquid MU", POSITIVE, &settings->mu_liquid,
               "dynamic viscosity of the liquid");
  options_real(table, "mu-gas MU", POSITIVE, &settings->mu_gas, "dynamic viscosity of the gas");
  options_real(table, "surface-tension S", NOT_NEGATIVE, &settings->surface_tension,
               "tension of the interface");
}

static void add_grid_options(options *table, grid *settings, bool may_lack_gas) {
  options_heading(table, "Generated mesh");
  options_real(table, "depth H", POSITIVE, &settings->depth, "depth of the liquid");
  options_real(table, "headroom H", POSITIVE, &settings->headroom, "depth of the gas");
  options_integer(table, "columns N", 1, 1000000, &settings->columns, "columns of cells");
  options_integer(table, "liquid-layers N", 1, 10000, &settings->liquid_layers, "layers of liquid");
  options_integer(table, "gas-layers N", may_lack_gas ? 0 : 1, 10000, &settings->gas_layers,
                  may_lack_gas ? "layers of gas; 0 for a free surface" : "layers of gas");
  options_real(table, "first-layer H", NOT_NEGATIVE, &settings->first_layer,
               "thickness at the interface; 0 for equal layers");
}

void grid_options(options *table, grid *settings) { add_grid_options(table, settings, false); }

void grid_options_with_free_surface(options *table, grid *settings) {
  add_grid_options(table, settings, true);
}

void warn_unused(const options *table, const char *names, const char *reason) {
  for (char *rest = app_format("%s", names); rest;) {
    const char *name = strsep(&rest, " ");
    if (options_given(table, name)) app_caution("--%s is not used: %s", name, reason);
  }
}

sthedg_mesh *grid_mesh(const grid *settings, double left, double right) {
  sthedg_mesh *mesh = NULL;
  const bool has_gas = settings->gas_layers > 0;
  app_check(sthedg_mesh_create_tank(app_context(), left, right, settings->depth,
                                    has_gas ? settings->headroom : 0, settings->columns,
                                    settings->liquid_layers, settings->gas_layers,
                                    settings->first_layer, &mesh));
  if (!has_gas) app_check(sthedg_mesh_set_free_surface(mesh, "top"));
  return mesh;
}

void mesh_show_notes(const sthedg_mesh *mesh) {
  for (char *notes = app_format("%s", sthedg_mesh_notes(mesh)); notes && *notes;)
    app_warn("note: %s", strsep(&notes, "\n"));
}

sthedg_mesh *gmsh_mesh(const char *path, double level) {
  sthedg_mesh *mesh = NULL;
  app_check(sthedg_mesh_read_gmsh(app_context(), path, &mesh));
  mesh_show_notes(mesh);
  app_check(sthedg_mesh_set_water_level(mesh, level));
  return mesh;
}

box mesh_box(const sthedg_mesh *mesh, double from, double to) {
  const size_t count = (size_t)sthedg_mesh_vertex_count(mesh);
  double *coordinates = app_allocate(2 * count, sizeof *coordinates);
  app_check(sthedg_mesh_get_arrays(mesh, coordinates, NULL));
  box b = {INFINITY, -INFINITY, INFINITY, -INFINITY};
  for (const double *x = coordinates; x < coordinates + 2 * count; x += 2)
    if (x[0] >= fmin(from, to) && x[0] <= fmax(from, to))
      b = (box){fmin(b.left, x[0]), fmax(b.right, x[0]), fmin(b.bottom, x[1]), fmax(b.top, x[1])};
  return b;
}

static void create_slab(model *self, const method *settings) {
  const int k = settings->degree, m = settings->geometry_degree;
  if (settings->slab == SLAB_PRISMS) {
    app_check(sthedg_slab_create_prisms(self->mesh, k, m, settings->stages, &self->slab));
    return;
  }
  if (settings->stages > 0) app_caution("--stages is not used: it needs --slab prisms");
  app_check(sthedg_slab_create(self->mesh, k, m, &self->slab));
}

static void create_flow(model *self, const method *settings, const fluids *constants) {
  app_check(sthedg_flow_create(self->slab, &self->flow));
  sthedg_flow *flow = self->flow;
  app_check(
      sthedg_flow_set_fluid(flow, STHEDG_LIQUID, constants->rho_liquid, constants->mu_liquid));
  app_check(sthedg_flow_set_fluid(flow, STHEDG_GAS, constants->rho_gas, constants->mu_gas));
  app_check(sthedg_flow_set_gravity(flow, constants->gravity));
  app_check(sthedg_flow_set_form(flow, (sthedg_form)settings->form));
  app_check(sthedg_flow_set_tolerance(flow, settings->tolerance, settings->max_passes));
  if (self->nested) app_check(sthedg_flow_set_iteration(flow, STHEDG_ITERATION_PLAIN));
}

// Under surface tension the level-set rules can gain energy in long steps, and the flux rule
// cannot. They also need the gas.
static sthedg_rule choose_rule(const model *self, const method *settings, const fluids *constants) {
  const int rule = settings->rule;
  if (self->follows_curves || self->has_free_surface) {
    if (rule != RULE_NOT_GIVEN && rule != STHEDG_RULE_FLUX)
      app_caution("--rule flux is used, since %s no other",
                  self->follows_curves ? "the mover for curves has" : "a free surface has");
    return STHEDG_RULE_FLUX;
  }
  if (rule != RULE_NOT_GIVEN) return (sthedg_rule)rule;
  return constants->surface_tension > 0 ? STHEDG_RULE_FLUX : STHEDG_RULE_PROJECTED;
}

// Returns false if the interface is no graph, and curves may take over.
static bool create_graph_mover(model *self, const method *settings) {
  const sthedg_status status = sthedg_mover_create(self->slab, &self->mover);
  if (status != STHEDG_ERROR_MESH) {
    app_check(status);
    return true;
  }
  if (settings->mover == MOVER_GRAPH || settings->slab != SLAB_PRISMS)
    app_fail("%s. Any shape takes --mover curve and --slab prisms",
             sthedg_context_message(app_context()));
  return false;
}

static void create_mover(model *self, const method *settings, const fluids *constants) {
  self->follows_curves = settings->mover == MOVER_CURVE || !create_graph_mover(self, settings);
  if (self->follows_curves) {
    if (settings->slab != SLAB_PRISMS) app_refuse("the mover for curves needs --slab prisms");
    app_check(sthedg_mover_create_curves(self->slab, &self->mover));
  }
  const sthedg_rule rule = choose_rule(self, settings, constants);
  if (rule != STHEDG_RULE_FLUX) app_check(sthedg_levelset_create(self->slab, &self->levelset));
  app_check(sthedg_mover_set_rule(self->mover, rule));
  app_check(sthedg_mover_set_tolerance(self->mover, settings->tolerance, settings->max_passes));
  self->may_remesh = settings->remesh == REMESH_AUTO && settings->mover != MOVER_GRAPH &&
                     settings->slab == SLAB_PRISMS;
  app_advise(STHEDG_WARNING_REMESH, "--min-size and --max-triangles");
  self->remesh_every = settings->remesh_every;
  if (!self->may_remesh &&
      (settings->remesh_every || settings->min_size > 0 || settings->max_triangles))
    app_caution("--remesh-every, --min-size and --max-triangles are not used: remeshing needs "
                "--remesh auto, --slab prisms, and --mover auto or curve");
  app_check(sthedg_slab_set_mesh_bounds(self->slab, settings->min_size, settings->max_triangles));
  if (self->nested) app_check(sthedg_mover_set_mixing_depth(self->mover, 0));
}

static bool has_free_surface(const sthedg_mesh *mesh) {
  for (int i = 0; i < sthedg_mesh_boundary_count(mesh); i++)
    if (sthedg_mesh_is_free_surface(mesh, i)) return true;
  return false;
}

static bool holds(const model *self, sthedg_fluid fluid) {
  double volume = 0;
  app_check(sthedg_slab_measure_volume(self->slab, fluid, &volume));
  return volume > 0;
}

model model_create(sthedg_mesh *mesh, const method *settings, const fluids *constants,
                   bool moving) {
  model self = {.mesh = mesh,
                .has_free_surface = has_free_surface(mesh),
                .nested = settings->algorithm == ALGORITHM_NESTED};
  for (int i = 0; i < settings->petsc.count; i++)
    app_check(sthedg_context_add_options(app_context(), settings->petsc.values[i]));
  create_slab(&self, settings);
  create_flow(&self, settings, constants);
  self.has_interface = moving && (self.has_free_surface || holds(&self, STHEDG_GAS));
  if (self.has_interface || settings->has_bodies) create_mover(&self, settings, constants);
  if (constants->surface_tension > 0)
    app_check(sthedg_flow_set_surface_tension(self.flow, constants->surface_tension));
  return self;
}

sthedg_body *model_add_body(model *self, const char *name, const double centre[2]) {
  if (self->body_count == MODEL_MOST_BODIES)
    app_refuse("a tank takes at most %d bodies", MODEL_MOST_BODIES);
  model_body *body = &self->bodies[self->body_count++];
  *body = (model_body){name, {centre[0], centre[1]}, NULL};
  app_check(sthedg_body_create(self->mover, name, centre[0], centre[1], &body->handle));
  return body->handle;
}

void model_destroy(model *self) {
  for (int i = 0; i < self->body_count; i++) sthedg_body_destroy(&self->bodies[i].handle);
  sthedg_mover_destroy(&self->mover);
  sthedg_levelset_destroy(&self->levelset);
  sthedg_flow_destroy(&self->flow);
  sthedg_slab_destroy(&self->slab);
  sthedg_mesh_destroy(&self->mesh);
}

curve_ends model_curve_ends(const model *self, int curve) {
  const size_t last = (size_t)sthedg_mover_curve_edge_count(self->mover, curve);
  double *x1 = app_allocate(last + 1, sizeof *x1), *x2 = app_allocate(last + 1, sizeof *x2);
  app_check(sthedg_mover_get_curve(self->mover, curve, 1, x1, x2));
  return (curve_ends){{{x1[0], x2[0]}, {x1[last], x2[last]}}};
}

bool model_has_surface(const model *self) {
  for (int curve = 0; curve < sthedg_mover_curve_count(self->mover); curve++) {
    const curve_ends ends = model_curve_ends(self, curve);
    if (ends.x[1][0] - ends.x[0][0] > 1e-6 * sthedg_mover_length(self->mover)) return true;
  }
  return false;
}

void model_set_walls(const model *self, sthedg_boundary sides, sthedg_boundary bottom) {
  app_check(sthedg_flow_set_boundary(self->flow, "left", sides, NULL, NULL));
  app_check(sthedg_flow_set_boundary(self->flow, "right", sides, NULL, NULL));
  app_check(sthedg_flow_set_boundary(self->flow, "bottom", bottom, NULL, NULL));
  if (!self->has_free_surface)
    app_check(sthedg_flow_set_boundary(self->flow, "top", STHEDG_BOUNDARY_OPEN, NULL, NULL));
}

sthedg_status uniform_field(int count, const double *x1, const double *x2, const double *t,
                            sthedg_fluid fluid, double *values, void *user) {
  (void)x1, (void)x2, (void)t, (void)fluid;
  const double *vector = user;
  for (int i = 0; i < 2 * count; i++) values[i] = vector[i % 2];
  return STHEDG_OK;
}
