// The rectangular tank that the validation cases drive.
#include "base/app.h"
#include "model/linear.h"
#include "run/run.h"
#include "support/fields.h"

typedef struct flume {
  double width, amplitude;
  bool periodic, travelling, lid, slip_floor;
  double wave_height, wave_period, zone_length;
  int theory;
  double shake[3]; // amplitude of the acceleration, angular frequency, time of its growth
  grid grid;
  fluids fluids;
  run_settings run;
} flume;

static void read_options(flume *self, int argc, char **argv) {
  options *table = options_create("Waves in a tank from x1 = 0, with slip walls, a no-slip floor\n"
                                  "and an open top.");
  options_heading(table, "Problem");
  options_real(table, "width W", POSITIVE, &self->width, "length of the tank");
  options_flag(table, "periodic", &self->periodic, "join the sides");
  options_flag(table, "lid", &self->lid, "close the top with a slip wall");
  options_flag(table, "slip-floor", &self->slip_floor, "make the floor a slip wall");
  options_real(table, "amplitude A", ANY_NUMBER, &self->amplitude, "of a cosine of wavelength 1");
  options_flag(table, "travelling", &self->travelling, "start it moving to the right");
  options_real(table, "wave-height H", POSITIVE, &self->wave_height, "make waves on the left");
  options_real(table, "wave-period T", POSITIVE, &self->wave_period, "their period");
  options_choice(table, "theory linear|stokes2", &self->theory, "their theory");
  options_real(table, "zone-length L", POSITIVE, &self->zone_length, "of each relaxation zone");
  options_real(table, "shake A", POSITIVE, &self->shake[0], "accelerate the tank by A sin(W t)");
  options_real(table, "shake-frequency W", POSITIVE, &self->shake[1], "the angular frequency");
  options_real(table, "shake-ramp T", POSITIVE, &self->shake[2], "time that A takes to grow");
  fluids_options(table, &self->fluids);
  grid_options(table, &self->grid);
  run_options(table, &self->run);
  options_parse(table, argc, argv);
}

// The potential flow under a wave of wavelength 1. `c` holds the interface's vertical speed, the
// depth and the headroom. The top is open.
static void wave_velocity_at(double x, double y, sthedg_fluid fluid, const double *c, double *out) {
  const double k = 2 * M_PI;
  const bool liquid = fluid == STHEDG_LIQUID;
  const double z = k * (liquid ? y + c[1] : y - c[2]);
  const double speed = c[0] / (liquid ? sinh(k * c[1]) : cosh(k * c[2]));
  out[0] = speed * cos(k * x) * (liquid ? cosh(z) : sinh(z));
  out[1] = speed * sin(k * x) * (liquid ? sinh(z) : cosh(z));
}

static FIELD(wave_velocity, 2, wave_velocity_at(x, y, fluid, c, out))

    VECTOR_FIELD(shaking, pow(sin(M_PI / 2 * fmin(t / c[2], 1)), 2) * c[0] * sin(c[1] * t), 0)

        static void set_boundaries(const flume *self, sthedg_flow *flow) {
  const char *const names[] = {"bottom", "top", "left", "right"};
  const sthedg_boundary slip = STHEDG_BOUNDARY_SLIP;
  const sthedg_boundary kinds[] = {self->slip_floor ? slip : STHEDG_BOUNDARY_VELOCITY,
                                   self->lid ? slip : STHEDG_BOUNDARY_TRACTION, slip, slip};
  for (int i = 0; i < (self->periodic ? 2 : 4); i++)
    app_check(sthedg_flow_set_boundary(flow, names[i], kinds[i], NULL, NULL));
}

static void start_wave(const flume *self, const model *state) {
  const linear_wave wave = {self->fluids, 2 * M_PI, self->grid.depth, self->grid.headroom};
  double shape[] = {self->amplitude, wave.wavenumber};
  app_check(sthedg_mover_set_height(state->mover, cosine_height, shape));
  if (!self->travelling) return;
  double motion[] = {self->amplitude * sqrt(linear_frequency_squared(&wave, false)), wave.depth,
                     wave.headroom};
  app_check(sthedg_flow_set_initial(state->flow, wave_velocity, motion));
}

static void add_zones(const flume *self, sthedg_flow *flow) {
  app_check(sthedg_flow_add_wave_zone(flow, self->zone_length, 0, (sthedg_wave)self->theory,
                                      self->wave_height, self->wave_period, self->grid.depth));
  app_check(sthedg_flow_add_zone(flow, self->width - self->zone_length, self->width,
                                 4 * 2 * M_PI / self->wave_period, NULL, NULL));
}

// The horizontal force on both walls, at the end of the step and as its mean.
static void measure_force(const model *state, const void *user, double *values) {
  (void)user;
  values[0] = values[1] = 0;
  for (int i = 0; i < 4 && sthedg_slab_step_count(state->slab) > 0; i++) {
    double force[2] = {0, 0};
    app_check(sthedg_flow_get_force(state->flow, i < 2 ? "left" : "right", (sthedg_instant)(i % 2),
                                    force, NULL));
    values[i % 2] += force[0];
  }
}

int main(int argc, char **argv) {
  app_start("flume");
  flume self = {.width = 0.5,
                .grid = {1, 0.2, 3, 5, 2, 0.02},
                .fluids = {1, 1e-3, 5e-4, 5e-7, 9.81, 0},
                .run = {.method = method_defaults(4), .schedule = {.dt = 0.1}, .no_vtk = true}};
  read_options(&self, argc, argv);

  sthedg_mesh *mesh = grid_mesh(&self.grid, 0, self.width);
  if (self.periodic) app_check(sthedg_mesh_make_periodic(mesh, "left", "right"));
  model state = model_create(mesh, &self.run.method, &self.fluids, true);
  set_boundaries(&self, state.flow);
  start_wave(&self, &state);
  if (self.wave_height > 0) add_zones(&self, state.flow);
  if (self.shake[0] > 0)
    app_check(sthedg_flow_set_frame_acceleration(state.flow, shaking, self.shake));

  static const char *const names[] = {"force", "mean_force"};
  const probe forces = {self.periodic ? 0 : COUNT_OF(names), names, measure_force, NULL};
  return run_finish(run_model(&state, &self.run, forces).outcome);
}
