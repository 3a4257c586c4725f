// Energy stability: a random force stirs two fluids during the first step, and is then switched
// off.
#include <math.h>
#include <stdint.h>

#include "base/app.h"
#include "run/run.h"

typedef struct energy {
  int n, seed;
  double force;
  fluids fluids;
  run_settings run;
} energy;

// A number in [-1, 1) that depends on its arguments alone, and so not on the ranks.
static double random_at(int seed, int column, int row, int component) {
  uint64_t bits =
      (uint64_t)seed << 32 | (uint64_t)column << 16 | (uint64_t)row << 1 | (uint64_t)component;
  for (int round = 0; round < 3; round++) {
    bits = (bits + 1) * UINT64_C(0x9e3779b97f4a7c15);
    bits ^= bits >> 29;
  }
  return ldexp((double)(bits >> 11), -52) - 1;
}

// Interpolates random values at the undisturbed vertices. A force that jumped would change abruptly
// as points of the moving mesh cross the jump, and keep the iteration from settling.
static double random_field(const energy *self, double x1, double x2, int component) {
  const double across = fmax((x1 + 1) * self->n / 2, 0), up = fmax((x2 + 1) * self->n / 2, 0);
  double sum = 0;
  for (int column = (int)across; column <= (int)across + 1; column++)
    for (int row = (int)up; row <= (int)up + 1; row++)
      sum += (1 - fabs(across - column)) * (1 - fabs(up - row)) *
             random_at(self->seed, column, row, component);
  return sum;
}

static sthedg_status stirring(int count, const double *x1, const double *x2, const double *t,
                              sthedg_fluid fluid, double *values, void *user) {
  (void)fluid;
  const energy *self = user;
  for (int i = 0; i < count; i++)
    for (int component = 0; component < 2; component++)
      *values++ = t[i] < self->run.schedule.dt
                      ? self->force * random_field(self, x1[i], x2[i], component)
                      : 0;
  return STHEDG_OK;
}

static void read_options(energy *self, int argc, char **argv) {
  options *table = options_create(
      "A random force stirs two fluids in [-1, 1] x [-1, 1] during the first step. From then on\n"
      "the energy must not grow. The default fluids are the paper's, very viscous and weightless.");
  options_heading(table, "Problem");
  options_integer(table, "n N", 2, 4096, &self->n, "squares along a side, an even number");
  options_integer(table, "seed N", 0, INT32_MAX, &self->seed, "seed of the random force");
  options_real(table, "force F", NOT_NEGATIVE, &self->force, "its largest size, per volume");
  fluids_options(table, &self->fluids);
  run_options(table, &self->run);
  options_parse(table, argc, argv);
  if (self->n % 2 != 0) app_refuse("--n needs an even number, not %d", self->n);
}

// Without gravity and surface tension the energy is all kinetic.
static curve total_energy(const energy *self, const run_result *result) {
  const curve kinetic = curve_of(&result->history, "kinetic_energy");
  if (self->fluids.gravity == 0 && self->fluids.surface_tension == 0) return kinetic;
  const curve potential = curve_of(&result->history, "potential_energy");
  double *sum = app_allocate((size_t)kinetic.count, sizeof *sum);
  for (int i = 0; i < kinetic.count; i++) sum[i] = kinetic.y[i] + potential.y[i];
  return (curve){"kinetic and potential energy", kinetic.count, kinetic.x, sum, false};
}

static void report(const energy *self, const run_result *result) {
  const curve total = total_energy(self, result);
  const curve unforced = curve_from(total, self->run.schedule.dt * (1 - 1e-9));
  double ratio = NAN;
  for (int i = 1; i < unforced.count; i++) ratio = fmax(ratio, unforced.y[i] / unforced.y[i - 1]);
  summary_number("largest_energy_ratio", ratio);
  run_plot(result, "energy", 1,
           &(plot_panel){"Decay after random forcing", "t", "energy", 1, &total, true});
}

int main(int argc, char **argv) {
  app_start("energy");
  energy self = {.n = 32,
                 .seed = 1,
                 .force = 1,
                 .fluids = {.rho_liquid = 1, .rho_gas = 0.01, .mu_liquid = 1, .mu_gas = 0.01},
                 .run = {.method = method_defaults(2),
                         .schedule = {.dt = 0.2, .end_time = 10, .output_interval = 1}}};
  self.run.method.slab = SLAB_TETRAHEDRA;
  read_options(&self, argc, argv);

  const grid squares = {1, 1, self.n, self.n / 2, self.n / 2, 0};
  model state = model_create(grid_mesh(&squares, -1, 1), &self.run.method, &self.fluids, true);
  model_set_walls(&state, STHEDG_BOUNDARY_VELOCITY, STHEDG_BOUNDARY_VELOCITY);
  app_check(sthedg_flow_set_body_force(state.flow, stirring, &self));

  const run_result result = run_model(&state, &self.run, (probe){0});
  if (result.reports) report(&self, &result);
  return run_finish(result.outcome);
}
