#include "flow/flow.h"

enum { RAMP_PERIODS = 2 };

// Newton's method on the dispersion relation, from Eckart's approximation.
static double find_wavenumber(double frequency, double gravity, double depth) {
  const double deep = frequency * frequency * depth / gravity;
  double kd = deep / sqrt(tanh(deep));
  for (int step = 0; step < 8; step++) {
    const double t = tanh(kd);
    kd -= (kd * t - deep) / (t + kd * (1 - t * t));
  }
  return kd / depth;
}

// Hyperbolic functions are written with decaying exponentials, which deep water cannot overflow.
static sthedg_status wave_velocity(int count, const double *x1, const double *x2, const double *t,
                                   sthedg_fluid fluid, double *values, void *user) {
  (void)fluid;
  const sth_wave *wave = user;
  const double k = wave->wavenumber, omega = wave->frequency;
  const double bed = exp(-2 * k * wave->depth), ramp_time = RAMP_PERIODS * 2 * M_PI / omega;
  const double stokes = wave->second_harmonic * 6 * k * bed / pow(1 - bed, 4);
  for (isize i = 0; i < count; i++) {
    const double ramp = t[i] < ramp_time ? (1 - cos(M_PI * t[i] / ramp_time)) / 2 : 1;
    const double a = ramp * wave->amplitude;
    const double phase = k * wave->direction * (x1[i] - wave->crest) - omega * t[i];
    const double cosine = cos(phase), sine = sin(phase);
    const double up = exp(k * fmax(x2[i] - wave->level, -wave->depth));
    const double down = bed > 0 ? bed / up : 0;
    const double first = a * omega / (1 - bed), second = a * a * omega * stokes;
    values[2 * i] = wave->direction * (first * (up + down) * cosine +
                                       second * (up * up + down * down) * (1 - 2 * sine * sine) -
                                       ramp * ramp * wave->return_speed);
    values[2 * i + 1] = (first + second * 2 * (up + down) * cosine) * (up - down) * sine;
  }
  return STHEDG_OK;
}

static sthedg_status check_zone(const sthedg_flow *flow, double inner, double outer) {
  if (flow->zone_count == STH_MAX_ZONES)
    return STH_FAIL(flow->base.context, STHEDG_ERROR_ARGUMENT, "a flow takes at most %d zones",
                    STH_MAX_ZONES);
  if (!isfinite(outer - inner) || inner == outer)
    return STH_FAIL(flow->base.context, STHEDG_ERROR_ARGUMENT,
                    "the ends of a zone must be finite and distinct, not %g and %g", inner, outer);
  return STHEDG_OK;
}

sthedg_status sthedg_flow_add_zone(sthedg_flow *flow, double inner, double outer, double rate,
                                   sthedg_field_fn target, void *user) {
  STH_TRY(sth_flow_may_set(flow, __func__));
  STH_TRY(check_zone(flow, inner, outer));
  STH_TRY(sth_require_positive(flow->base.context, "the rate of a zone", rate));
  flow->zones[flow->zone_count++] = (sth_zone){
      .inner = inner, .outer = outer, .rate = rate, .target = {target, user, "a zone's target", 2}};
  flow->pace.usable = false;
  return STHEDG_OK;
}

sthedg_status sthedg_flow_add_wave_zone(sthedg_flow *flow, double inner, double outer,
                                        sthedg_wave theory, double height, double period,
                                        double depth) {
  STH_TRY(sth_flow_may_set(flow, __func__));
  STH_TRY(check_zone(flow, inner, outer));
  STH_TRY(sth_require_choice(flow->base.context, "wave theory", (int)theory, STHEDG_WAVE_STOKES2));
  STH_TRY(sth_require_positive(flow->base.context, "the wave height", height));
  STH_TRY(sth_require_positive(flow->base.context, "the wave period", period));
  STH_TRY(sth_require_positive(flow->base.context, "the depth", depth));
  if (flow->gravity == 0)
    return STH_FAIL(flow->base.context, STHEDG_ERROR_ORDER,
                    "a wave zone needs gravity: call sthedg_flow_set_gravity first");

  const double omega = 2 * M_PI / period, k = find_wavenumber(omega, flow->gravity, depth);
  sth_zone *zone = &flow->zones[flow->zone_count];
  STH_TRY(sthedg_flow_add_zone(flow, inner, outer, 4 * omega, wave_velocity, &zone->wave));
  zone->wave =
      (sth_wave){.amplitude = height / 2,
                 .frequency = omega,
                 .wavenumber = k,
                 .depth = depth,
                 .crest = inner,
                 .direction = copysign(1, inner - outer),
                 .level = flow->base.slab->level,
                 .second_harmonic = theory == STHEDG_WAVE_STOKES2,
                 .return_speed = flow->gravity * height * height * k / (8 * omega * depth)};
  return STHEDG_OK;
}
