#include "flow/flow.h"

enum { RAMP_PERIODS = 2 };

// With less of the wave's inertia than this the gas follows the liquid, and needs no pull.
static const double least_gas_share = 0.05;

// A series and a solitary wave have their own beginnings.
static double growth(const sth_zone *zone, double t) {
  const sthedg_waves *waves = zone->source.waves;
  const double ramp_time = RAMP_PERIODS * 2 * M_PI / zone->train.frequency;
  if (waves && (waves->kind == STH_WAVES_SERIES || waves->kind == STH_WAVES_SOLITARY)) return 1;
  return t < ramp_time ? (1 - cos(M_PI * t / ramp_time)) / 2 : 1;
}

static sthedg_status wave_velocity(int count, const double *x1, const double *x2, const double *t,
                                   sthedg_fluid fluid, double *values, void *user) {
  const sth_zone *zone = user;
  const double direction = sth_zone_direction(zone);
  for (isize i = 0; i < count; i++, values += 2) {
    const double behind = direction * (zone->inner - x1[i]), z = x2[i] - zone->level;
    const double ramp = growth(zone, t[i]);
    if (!zone->source.waves) {
      sth_train_velocity(&zone->train, fluid, behind, z, t[i], ramp, values);
      values[0] *= direction;
      continue;
    }
    const double push = sth_source_velocity(&zone->source, fluid, behind, z, t[i], values);
    const double rate = sth_zone_rate(zone, x1[i]);
    if (rate > 0) values[0] += ramp * push / rate; // the pull on this excess is that force
    values[0] = direction * ramp * values[0] + sth_zone_current(zone, x1[i]);
    values[1] *= ramp;
  }
  return STHEDG_OK;
}

static sthedg_status refuse_wave(sthedg_context *context, const sth_zone *zone,
                                 const sth_medium *medium, double x1) {
  const double frequency = zone->train.frequency;
  sth_medium still = *medium;
  still.current = 0;
  if (medium->current >= 0 || sth_find_wavenumber(&still, frequency) == 0)
    return STH_FAIL(
        context, STHEDG_ERROR_ARGUMENT,
        "a wave zone needs surface tension, or gravity and a liquid denser than the gas");
  return STH_FAIL(context, STHEDG_ERROR_ARGUMENT,
                  "the opposing current of %.3g at x1 = %.3g blocks the wave zone's waves: with a "
                  "period of %g they travel only against less than %.3g",
                  -medium->current, x1, 2 * M_PI / frequency,
                  sth_blocking_speed(medium, frequency));
}

sthedg_status sth_zone_tune(sthedg_flow *flow, sth_zone *zone) {
  double x1[STH_STATIONS];
  sth_medium media[STH_STATIONS];
  for (int i = 0; i < STH_STATIONS; i++)
    x1[i] = zone->inner + (zone->outer - zone->inner) * i / (STH_STATIONS - 1);
  sth_flow_sound(flow, zone->depth > 0 ? zone->depth : 1, STH_STATIONS, x1, media);
  for (int i = 0; i < STH_STATIONS; i++) zone->currents[i] = media[i].current;
  if (!sth_zone_makes_waves(zone)) return STHEDG_OK;

  for (int i = 0; i < STH_STATIONS; i++) media[i].current *= sth_zone_direction(zone);
  const int stopped = sth_train_lay_out(&zone->train, media);
  if (stopped >= 0) return refuse_wave(flow->base.context, zone, &media[stopped], x1[stopped]);

  zone->medium = media[0];
  bool pulls_gas = sth_wave_gas_share(media, zone->train.waves->wavenumber) > least_gas_share;
  if (zone->source.waves) {
    pulls_gas &= !sth_waves_are_steady(zone->source.waves); // their theory has no gas
    STH_TRY(sth_source_lay_out(&zone->source, flow->base.context, media, zone->train.length,
                               pulls_gas));
  }
  if (pulls_gas != zone->pulls_gas) flow->settings.revision++;
  zone->pulls_gas = pulls_gas;
  return STHEDG_OK;
}

static sthedg_status check_zone(const sthedg_flow *flow, double inner, double outer) {
  if (flow->settings.zone_count == STH_MAX_ZONES)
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
  flow->settings.zones[flow->settings.zone_count++] = (sth_zone){
      .inner = inner, .outer = outer, .rate = rate, .target = {target, user, "a zone's target", 2}};
  flow->settings.revision++;
  return STHEDG_OK;
}

static sthedg_status add_train(sthedg_flow *flow, double inner, double outer, sth_theory theory,
                               double height, double omega, double depth) {
  sth_zone *zone = &flow->settings.zones[flow->settings.zone_count];
  STH_TRY(sthedg_flow_add_zone(flow, inner, outer, 4 * omega, wave_velocity, zone));
  zone->train.theory = theory;
  zone->train.amplitude = height / 2;
  zone->train.frequency = omega;
  zone->train.length = fabs(outer - inner);
  zone->depth = depth;
  zone->level = flow->base.slab->level;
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

  return add_train(flow, inner, outer,
                   theory == STHEDG_WAVE_STOKES2 ? sth_stokes_wave : sth_airy_wave, height,
                   2 * M_PI / period, depth);
}

sthedg_status sthedg_flow_add_waves(sthedg_flow *flow, double inner, double outer,
                                    const sthedg_waves *waves) {
  STH_TRY(sth_flow_may_set(flow, __func__));
  STH_REQUIRE(flow->base.context, waves);
  STH_TRY(check_zone(flow, inner, outer));
  const double frequency = sth_typical_frequency(waves);
  if (!(frequency > 0))
    return STH_FAIL(flow->base.context, STHEDG_ERROR_ARGUMENT,
                    "the opposing current of %.3g sweeps the waves back into their zone",
                    -waves->medium.current);
  const sthedg_waves *copy = sth_waves_copy(waves, &flow->base.arena);
  const sthedg_status status = sth_check_memory(flow->base.context, &flow->base.arena);
  flow->base.arena.failed = false; // so that a later call may succeed
  STH_TRY(status);
  STH_TRY(add_train(flow, inner, outer, sth_airy_wave, waves->height, frequency,
                    waves->medium.layers[STHEDG_LIQUID].thickness));
  flow->settings.zones[flow->settings.zone_count - 1].source.waves = copy;
  return STHEDG_OK;
}

double sth_flow_zone_depth(const sthedg_flow *flow, double x1) {
  double deepest = 0;
  x1 = sth_zone_place(flow->base.slab, x1);
  for (isize z = 0; z < flow->settings.zone_count; z++) {
    const sth_zone *zone = &flow->settings.zones[z];
    const double depth = (x1 - zone->inner) / (zone->outer - zone->inner);
    if (depth <= 1) deepest = fmax(deepest, depth);
  }
  return deepest;
}
