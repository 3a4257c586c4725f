// Relaxation zones, and the regular waves that they make.
#ifndef STH_ZONE_H
#define STH_ZONE_H

#include "core/field.h"

typedef struct sth_wave {
  double amplitude, frequency, wavenumber, depth;
  double crest, direction,
      level;              // where the phase is zero; the sign of its travel; the still level
  double second_harmonic; // 1 to include it
  double return_speed;    // of the current that cancels the wave's mass transport
} sth_wave;

typedef struct sth_zone {
  double inner, outer, rate;
  sth_field target;
  sth_wave wave; // what `target` points to, in a wave zone
} sth_zone;

// The inverse relaxation time at x1; 0 outside the zone.
static inline double sth_zone_rate(const sth_zone *zone, double x1) {
  const double depth = (x1 - zone->inner) / (zone->outer - zone->inner);
  return depth > 0 && depth <= 1 ? zone->rate * depth * depth : 0;
}

#endif
