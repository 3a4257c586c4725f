// The initial-value problem is solved in closed form for the Laplace transform in time, which is
// then inverted numerically.
//
// With the interface at a(t) cos(k x1), the transform of the vertical velocity is w(x2) cos(k x1).
// In each layer w combines exp(+-k x2), which carry the pressure, and exp(+-m x2) with
// m^2 = k^2 + s rho / mu, which carry the vorticity.
#include "model/linear.h"

#include <complex.h>
#include <math.h>

enum { MODES = 4, UNKNOWNS = 2 * MODES };

// What conditions are set on: w, its slope (so the horizontal velocity), and the two stresses.
enum { VELOCITY, SLOPE, SHEAR, NORMAL, TRACES };

typedef struct layer {
  double rho, mu, bottom, top;
} layer;

// The load on the interface per unit of height.
static double stiffness(const linear_wave *wave) {
  const fluids *f = &wave->fluids;
  return (f->rho_liquid - f->rho_gas) * f->gravity + f->surface_tension * pow(wave->wavenumber, 2);
}

double linear_frequency_squared(const linear_wave *wave, bool lid) {
  const double k = wave->wavenumber, above = tanh(k * wave->headroom);
  const double inertia = wave->fluids.rho_liquid / tanh(k * wave->depth) +
                         wave->fluids.rho_gas * (lid ? 1 / above : above);
  return stiffness(wave) * k / inertia;
}

// The traces of a layer's modes at its two ends. Each mode is 1 where it is largest, so that thin
// boundary layers cause no overflow.
static void layer_traces(layer fluid, double k, double complex s,
                         double complex bottom[TRACES][MODES], double complex top[TRACES][MODES]) {
  const double complex rates[2] = {k, csqrt(k * k + s * fluid.rho / fluid.mu)};
  for (int mode = 0; mode < MODES; mode++) {
    const bool viscous = mode >= 2, rising = mode % 2 == 0;
    const double complex rate = rising ? rates[viscous] : -rates[viscous];
    const double complex far = cexp(-rates[viscous] * (fluid.top - fluid.bottom));
    const double complex pressure = viscous ? 0 : -fluid.rho * s * rate / (k * k);
    const double complex traces[TRACES] = {1, rate, fluid.mu * (rate * rate + k * k),
                                           2 * fluid.mu * rate - pressure};
    for (int trace = 0; trace < TRACES; trace++) {
      bottom[trace][mode] = traces[trace] * (rising ? far : 1);
      top[trace][mode] = traces[trace] * (rising ? 1 : far);
    }
  }
}

static double magnitude(double complex z) { return fabs(creal(z)) + fabs(cimag(z)); }

// Gauss-Jordan elimination with scaled pivoting. The last column turns into the solution.
static void solve(double complex rows[UNKNOWNS][UNKNOWNS + 1]) {
  for (int i = 0; i < UNKNOWNS; i++) {
    double size = 0;
    for (int j = 0; j < UNKNOWNS; j++) size += magnitude(rows[i][j]);
    for (int j = 0; j <= UNKNOWNS; j++) rows[i][j] /= size;
  }
  for (int column = 0; column < UNKNOWNS; column++) {
    int pivot = column;
    for (int i = column + 1; i < UNKNOWNS; i++)
      if (magnitude(rows[i][column]) > magnitude(rows[pivot][column])) pivot = i;
    const double complex inverse = 1 / rows[pivot][column];
    for (int j = column; j <= UNKNOWNS; j++) {
      const double complex scaled = rows[pivot][j] * inverse;
      rows[pivot][j] = rows[column][j];
      rows[column][j] = scaled;
    }
    for (int i = 0; i < UNKNOWNS; i++)
      for (int j = column + 1; i != column && j <= UNKNOWNS; j++)
        rows[i][j] -= rows[i][column] * rows[column][j];
  }
}

// The reciprocal of the amplitude's transform A, from the kinematic condition s A - 1 = w(0).
static double complex dispersion(const linear_wave *wave, double complex s) {
  const fluids *f = &wave->fluids;
  double complex bed[TRACES][MODES], below[TRACES][MODES], above[TRACES][MODES], top[TRACES][MODES];
  layer_traces((layer){f->rho_liquid, f->mu_liquid, -wave->depth, 0}, wave->wavenumber, s, bed,
               below);
  layer_traces((layer){f->rho_gas, f->mu_gas, 0, wave->headroom}, wave->wavenumber, s, above, top);

  double complex rows[UNKNOWNS][UNKNOWNS + 1] = {{0}};
  for (int mode = 0; mode < MODES; mode++) {
    for (int trace = 0; trace < TRACES; trace++) {
      rows[trace][mode] = -below[trace][mode];
      rows[trace][MODES + mode] = above[trace][mode];
    }
    rows[TRACES][mode] = bed[VELOCITY][mode];
    rows[TRACES + 1][mode] = bed[SLOPE][mode];
    rows[TRACES + 2][MODES + mode] = top[SHEAR][mode];
    rows[TRACES + 3][MODES + mode] = top[NORMAL][mode];
  }
  rows[NORMAL][UNKNOWNS] = stiffness(wave); // only the normal stress jumps
  solve(rows);

  double complex w = 0;
  for (int mode = 0; mode < MODES; mode++) w += below[VELOCITY][mode] * rows[mode][UNKNOWNS];
  return s - w;
}

// The real pole of unstable layers, which viscosity keeps below the inviscid rate.
static double growth_rate(const linear_wave *wave, double inviscid_rate) {
  double low = 0, high = inviscid_rate;
  for (int i = 0; i < 20; i++) {
    const double middle = (low + high) / 2;
    *(creal(dispersion(wave, middle)) < 0 ? &low : &high) = middle;
  }
  return high;
}

// The trapezoidal rule on a vertical line right of all poles gives an alternating series. It is
// summed well past the wave's frequency, and its tail by Euler's repeated averaging.
double linear_amplitude(const linear_wave *wave, double t) {
  enum { AVERAGED = 14 };
  const double damping = 10; // the rule errs by exp(-2 damping); round-off grows by exp(damping)
  if (t <= 0) return 1;
  const double squared = linear_frequency_squared(wave, false);
  const double line = damping / t + (squared < 0 ? growth_rate(wave, sqrt(-squared)) : 0);
  const int summed = 18 + (int)fmin(1.5 * sqrt(fmax(squared, 0)) * t / M_PI, 1e6);

  double sum = creal(0.5 / dispersion(wave, line)), partial[AVERAGED] = {0};
  for (int n = 1; n < summed + AVERAGED; n++) {
    sum += (n % 2 ? -1 : 1) * creal(1 / dispersion(wave, line + I * (n * M_PI / t)));
    if (n >= summed) partial[n - summed] = sum;
  }
  for (int left = AVERAGED - 1; left > 0; left--)
    for (int i = 0; i < left; i++) partial[i] = (partial[i] + partial[i + 1]) / 2;
  return exp(line * t) / t * partial[0];
}
