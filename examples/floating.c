// A half-submerged cylinder heaves: freely after a release, or forced.
#include <math.h>

#include "base/app.h"
#include "common/basin_mesh.h"
#include "run/run.h"

// The cylinder's radius, gravity and the liquid's density are 1.
static const double mass = M_PI / 2, waterline = 2;

enum { RAMP_PERIODS = 3, FITTED_PERIODS = 2 };

typedef struct floating {
  basin_grid grid;
  double amplitude, frequency, viscosity;
  run_settings run;
  sthedg_body *body;
} floating;

enum { HEAVE, FORCE, COLUMNS };
static const char *const columns[COLUMNS] = {"x2_body", "force_x2_body"};

static void read_options(floating *self, int argc, char **argv) {
  options *table = options_create(
      "A cylinder of radius 1 floats half submerged in a wide, deep basin of liquid alone. It is\n"
      "lifted and let go, or driven up and down. Gravity and the density are 1.");
  options_heading(table, "Problem");
  options_real(table, "amplitude A", POSITIVE, &self->amplitude, "the lift, or the stroke's half");
  options_real(table, "frequency W", NOT_NEGATIVE, &self->frequency,
               "angular frequency to drive at; 0 to let go");
  options_real(table, "viscosity MU", POSITIVE, &self->viscosity, "viscosity of the liquid");
  options_heading(table, "Generated mesh");
  options_real(table, "basin R", POSITIVE, &self->grid.radius,
               "radius within which waves are resolved");
  options_integer(table, "edges N", 2, 100, &self->grid.edges,
                  "edges on a quarter of the cylinder");
  options_real(table, "width H", POSITIVE, &self->grid.width,
               "width of the far cells at the surface");
  run_options(table, &self->run);
  options_parse(table, argc, argv);
  if (self->grid.radius > 1e4 * self->grid.width) app_refuse("--basin is over 10000 times --width");
}

static sthedg_status drive(double t, double position[3], double velocity[3], double acceleration[3],
                           void *user) {
  const floating *self = user;
  const double w = self->frequency, phase = fmin(w * t / (2 * RAMP_PERIODS), M_PI);
  const double ramp = (1 - cos(phase)) / 2, growth = w * sin(phase) / (4 * RAMP_PERIODS);
  position[1] = self->amplitude * ramp * sin(w * t);
  const double bend = phase < M_PI ? pow(w / (2 * RAMP_PERIODS), 2) * cos(phase) / 2 : 0;
  acceleration[1] =
      self->amplitude * ((bend - ramp * w * w) * sin(w * t) + 2 * growth * w * cos(w * t));
  velocity[1] = self->amplitude * (growth * sin(w * t) + ramp * w * cos(w * t));
  return STHEDG_OK;
}

static void measure(const model *state, const void *user, double *values) {
  const sthedg_body *body = ((const floating *)user)->body;
  double position[3], force[3] = {0};
  app_check(sthedg_body_get_state(body, position, NULL));
  if (sthedg_slab_step_count(state->slab) > 0)
    app_check(sthedg_body_get_force(body, STHEDG_INSTANT_END, force));
  values[HEAVE] = position[1];
  values[FORCE] = force[1];
}

// Apart from buoyancy the force is -A y'' - B y'. Both are given over the displaced mass.
static void report_coefficients(const floating *self, curve force) {
  enum { SAMPLES = 64 };
  const double w = self->frequency, period = 2 * M_PI / w, end = force.x[force.count - 1];
  if (end < (RAMP_PERIODS + FITTED_PERIODS) * period) {
    app_say("coefficients: not before t = %g", (RAMP_PERIODS + FITTED_PERIODS) * period);
    return;
  }
  double sine = 0, cosine = 0;
  for (int i = 0; i < SAMPLES; i++) {
    const double t = end - FITTED_PERIODS * period * i / SAMPLES;
    sine += 2 * curve_at(force, t) * sin(w * t) / (SAMPLES * self->amplitude);
    cosine += 2 * curve_at(force, t) * cos(w * t) / (SAMPLES * self->amplitude);
  }
  summary_number("added_mass", (sine + waterline) / (w * w * mass));
  summary_number("damping", -cosine / (w * w * mass));
}

static void set_body(floating *self, const model *state) {
  app_check(sthedg_body_create(state->mover, "body", 0, 0, &self->body));
  if (self->frequency == 0) {
    app_check(sthedg_body_set_mass(self->body, mass, mass / 2));
    app_check(sthedg_body_move(self->body, (const double[3]){0, self->amplitude}, NULL));
    return;
  }
  app_check(sthedg_body_set_motion(self->body, drive, self));
  const double edge = mesh_box(state->mesh, -INFINITY, INFINITY).right;
  for (int side = -1; side <= 1; side += 2)
    app_check(sthedg_flow_add_zone(state->flow, side * edge / 3, side * edge, 2 * self->frequency,
                                   NULL, NULL));
}

int main(int argc, char **argv) {
  app_start("floating");
  floating self = {.grid = {.radius = 15, .edges = 4, .width = 2},
                   .amplitude = 0.002,
                   .viscosity = 1e-8,
                   .run = {.method = method_defaults(4),
                           .schedule = {.dt = 0.3, .end_time = 15, .output_interval = 0.6}}};
  self.run.method.mover = MOVER_CURVE;
  read_options(&self, argc, argv);
  method_prefer_stages(&self.run.method, 4, 3);
  // The liquid that a lifted cylinder gives back would raise the level of a small basin.
  self.grid.far = self.grid.radius * (self.frequency > 0 ? 1 : 50);

  sthedg_mesh *mesh = NULL;
  app_check(basin_mesh(app_context(), self.grid, &mesh));
  const fluids constants = {1, 1, self.viscosity, self.viscosity, 1, 0};
  model state = model_create(mesh, &self.run.method, &constants, true);
  app_check(sthedg_flow_set_boundary(state.flow, "body", STHEDG_BOUNDARY_SLIP, NULL, NULL));
  app_check(sthedg_flow_set_boundary(state.flow, "wall", STHEDG_BOUNDARY_SLIP, NULL, NULL));
  set_body(&self, &state);

  const run_result result = run_model(&state, &self.run, (probe){COLUMNS, columns, measure, &self});
  sthedg_body_destroy(&self.body);
  if (result.reports) {
    const curve heave = curve_of(&result.history, columns[HEAVE]);
    run_plot(&result, "heave", 1, &(plot_panel){"Heave", "t", "x2", 1, &heave, false});
    if (self.frequency > 0) report_coefficients(&self, curve_of(&result.history, columns[FORCE]));
  }
  return run_finish(result.outcome);
}
