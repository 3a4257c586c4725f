// Benchmark 2D-1 of Schaefer and Turek: steady flow of one fluid past a cylinder.
#include "base/app.h"
#include "run/run.h"
#include "support/fields.h"

static const double centre = 0.2, radius = 0.05, channel = 0.41, peak_speed = 0.3;

VECTOR_FIELD(inflow, 4 * peak_speed * y / channel * (1 - y / channel), 0)

// Bends a regular polygon with `sides` sides onto the cylinder, and fades across the ring of cells.
static void round_off_at(double x, double y, double sides, double *out) {
  const double half = M_PI / sides, distance = hypot(x - centre, y - centre);
  const double angle = fmod(fabs(atan2(y - centre, x - centre)), 2 * half) - half;
  const double polygon = radius * cos(half) / cos(angle);
  const double shift = (radius - polygon) * fmax(0, 1 - (distance / polygon - 1) / half);
  out[0] = shift * (x - centre) / distance;
  out[1] = shift * (y - centre) / distance;
}

static FIELD(round_off, 2, round_off_at(x, y, c[0], out))

    static void measure(const model *state, const void *user, double *values) {
  (void)user;
  const double mean_speed = 2 * peak_speed / 3;
  const double x1[] = {centre - radius, centre + radius}, x2[] = {centre, centre};
  double force[2] = {0, 0}, pressure[2] = {0, 0};
  if (sthedg_slab_step_count(state->slab) > 0)
    app_check(sthedg_flow_get_force(state->flow, "cylinder", STHEDG_INSTANT_MEAN, force, NULL));
  app_check(sthedg_flow_sample(state->flow, STHEDG_FIELD_PRESSURE, 2, x1, x2, pressure));
  for (int i = 0; i < 2; i++) values[i] = force[i] / (mean_speed * mean_speed * radius);
  values[2] = pressure[0] - pressure[1];
}

int main(int argc, char **argv) {
  app_start("turek");
  const char *path = "";
  double sides = 16;
  run_settings run = {
      .method = method_defaults(4), .schedule = {.dt = 10, .end_time = 70}, .no_vtk = true};
  options *table = options_create("Steady flow past a cylinder at Reynolds number 20.");
  options_heading(table, "Problem");
  options_input(table, "mesh FILE", &path, "a mesh of turek.geo");
  options_real(table, "sides N", POSITIVE, &sides, "sides of its polygon");
  run_options(table, &run);
  options_parse(table, argc, argv);

  const fluids water = {1, 1, 1e-3, 1e-3, 0, 0};
  model state = model_create(gmsh_mesh(path, 1), &run.method, &water, false);
  app_check(sthedg_slab_displace(state.slab, round_off, &sides));
  app_check(sthedg_flow_set_boundary(state.flow, "walls", STHEDG_BOUNDARY_VELOCITY, NULL, NULL));
  app_check(sthedg_flow_set_boundary(state.flow, "cylinder", STHEDG_BOUNDARY_VELOCITY, NULL, NULL));
  app_check(sthedg_flow_set_boundary(state.flow, "outlet", STHEDG_BOUNDARY_TRACTION, NULL, NULL));
  app_check(sthedg_flow_set_boundary(state.flow, "inlet", STHEDG_BOUNDARY_VELOCITY, inflow, NULL));
  app_check(sthedg_flow_set_initial(state.flow, inflow, NULL));

  static const char *const names[] = {"drag", "lift", "pressure_difference"};
  return run_finish(
      run_model(&state, &run, (probe){COUNT_OF(names), names, measure, NULL}).outcome);
}
