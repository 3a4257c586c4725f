#include "wave/steady.h"

#include <math.h>

#include "wave/complex.h"

enum { NEWTON_STEPS = 50 };

// The place x + i z of the point s of the strip, and its derivative.
static double complex map(const sth_steady *wave, double complex s, double complex *slope) {
  const double k = wave->wavenumber;
  const double complex turn = cexp(CMPLX(0, -k * creal(s)));
  const double complex direct = turn * exp(k * cimag(s));
  const double complex image = conj(turn) * exp(-k * (cimag(s) + 2 * wave->strip));
  double complex sums[2] = {0}, slopes[2] = {0};
  for (isize n = wave->count; n > 0; n--) {
    const double term = wave->terms[n];
    sums[0] = (sums[0] + term) * direct;
    sums[1] = (sums[1] + term) * image;
    slopes[0] = (slopes[0] + (double)n * term) * direct;
    slopes[1] = (slopes[1] + (double)n * term) * image;
  }
  *slope = 1 + k * (slopes[0] + slopes[1]);
  return s + CMPLX(0, 1) * (wave->mean + sums[0] - sums[1]);
}

// Newton's method within a bracket, for an x within half a wavelength of the crest.
static double find_on_surface(const sth_steady *wave, double x, double *elevation) {
  double high = M_PI / wave->wavenumber, low = -high, s = x;
  for (int step = 0; step < NEWTON_STEPS; step++) {
    double complex slope = 0;
    const double complex miss = map(wave, s, &slope) - x;
    *elevation = cimag(miss);
    if (fabs(creal(miss)) * wave->wavenumber < 1e-13) break;
    *(creal(miss) > 0 ? &high : &low) = s;
    s -= creal(miss) / creal(slope);
    if (!(s >= low && s <= high)) s = (low + high) / 2;
  }
  return s;
}

static double from_nearest_crest(const sth_steady *wave, double x) {
  const double half = M_PI / wave->wavenumber;
  return wave->is_solitary ? fmin(fmax(x, -half), half) : remainder(x, 2 * half);
}

double sth_steady_elevation(const sth_steady *wave, double x) {
  double elevation = 0;
  find_on_surface(wave, from_nearest_crest(wave, x), &elevation);
  return elevation;
}

void sth_steady_velocity(const sth_steady *wave, double x, double z, double velocity[2]) {
  x = from_nearest_crest(wave, x);
  double elevation = 0;
  double complex s = find_on_surface(wave, x, &elevation), slope = 0;
  const double complex place = CMPLX(x, fmax(fmin(z, elevation), -wave->depth));
  for (int step = 0; step < NEWTON_STEPS; step++) {
    const double complex miss = map(wave, s, &slope) - place;
    if (cabs(miss) < 1e-13 * (1 / wave->wavenumber + fabs(cimag(place)))) break;
    s -= miss / slope;
    s = CMPLX(creal(s), fmax(fmin(cimag(s), 0), -wave->strip));
  }
  const double complex conjugate = wave->speed - wave->stream / slope;
  velocity[0] = creal(conjugate);
  velocity[1] = -cimag(conjugate);
}

static double mode_energy(const sth_steady *wave, isize n) {
  return pow(wave->terms[n] * expm1(-2 * (double)n * wave->wavenumber * wave->strip), 2);
}

isize sth_steady_quantile(const sth_steady *wave, double share) {
  double left = 0;
  for (isize n = 1; n <= wave->count; n++) left += share * mode_energy(wave, n);
  isize n = wave->count;
  for (; n > 1 && left >= mode_energy(wave, n); n--) left -= mode_energy(wave, n);
  return n;
}

static sthedg_status refuse(sthedg_context *context, const sth_steady_request *request,
                            const sth_babenko *reached, double depth) {
  const char *kind = request->kind == STH_SOLITARY    ? "solitary wave"
                     : request->kind == STH_BY_PERIOD ? "steady wave of this period"
                                                      : "steady wave of this length";
  const double limit = reached->limit * depth;
  if (request->height > limit && (reached->height == 0 || reached->height > 0.9 * reached->limit))
    return STH_FAIL(context, STHEDG_ERROR_ARGUMENT,
                    "a wave of height %g would break: in a depth of %g the highest %s is %.3g high",
                    request->height, depth, kind, limit);
  if (reached->height > 0.85 * reached->limit)
    return STH_FAIL(context, STHEDG_ERROR_CONVERGENCE,
                    "a wave of height %g has too sharp a crest to compute: in a depth of %g the "
                    "highest %s is %.3g high",
                    request->height, depth, kind, limit);
  if (request->kind == STH_BY_PERIOD && request->current < 0 && request->wavenumber * depth > 0.1)
    return STH_FAIL(context, STHEDG_ERROR_CONVERGENCE,
                    "no steady wave of height %g was found against the current of %g, which "
                    "nearly blocks it",
                    request->height, -request->current);
  return STH_FAIL(context, STHEDG_ERROR_CONVERGENCE,
                  "a wave of height %g is too long to compute in a depth of %g, where none is "
                  "higher than %.3g: its crests are solitary waves",
                  request->height, depth, limit);
}

sthedg_status sth_steady_create(sthedg_context *context, double gravity, double depth,
                                sth_steady_request request, sth_arena *arena, sth_steady *wave) {
  const double unit_speed = sqrt(gravity * depth);
  sth_steady_request scaled = request;
  scaled.height /= depth;
  scaled.wavenumber *= depth;
  scaled.frequency *= depth / unit_speed;
  scaled.current /= unit_speed;
  sth_babenko solution;
  const bool is_solved = sth_babenko_solve(&scaled, arena, &solution);
  STH_TRY(sth_check_memory(context, arena));
  if (!is_solved) return refuse(context, &request, &solution, depth);

  *wave = (sth_steady){.is_solitary = request.kind == STH_SOLITARY,
                       .depth = depth,
                       .wavenumber = solution.wavenumber / depth,
                       .speed = solution.speed * unit_speed,
                       .stream = solution.stream * unit_speed,
                       .strip = solution.strip * depth,
                       .mean = solution.mean * depth,
                       .count = solution.count,
                       .terms = solution.modes};
  for (isize n = 1; n <= wave->count; n++)
    wave->terms[n] *= request.height / -expm1(-2 * (double)n * wave->wavenumber * wave->strip);
  wave->trough = wave->is_solitary ? 0 : sth_steady_elevation(wave, M_PI / wave->wavenumber);
  wave->crest = wave->trough + request.height;
  return STHEDG_OK;
}
