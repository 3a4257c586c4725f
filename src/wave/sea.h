// Irregular waves: a sum of linear ones, given by their elevation at the origin.
#ifndef STH_SEA_H
#define STH_SEA_H

#include <stdint.h>

#include "core/arena.h"
#include "wave/complex.h"
#include "wave/dispersion.h"

// Its elevation is the real part of amplitude exp(i (k x - frequency (t - epoch))).
typedef struct sth_component {
  double frequency, wavenumber;
  double complex amplitude;
} sth_component;

typedef struct sth_sea {
  isize count;
  sth_component *components; // by rising frequency
  double epoch, duration;    // the sum holds over this time from the epoch; or always, if infinite
  double frequency;          // the typical one
  double crest, trough;
} sth_sea;

// jonswap.c and series.c. They leave out the wavenumbers, and make no components if the arena
// fails.
sth_sea sth_jonswap_sea(double height, double period, double gamma, uint64_t seed,
                        sth_arena *arena);
sth_sea sth_series_sea(isize count, const double *t, const double *elevation, sth_arena *arena);

// The sum of the squared amplitudes of the components above a frequency.
double sth_sea_energy_above(const sth_sea *sea, double frequency);

// The frequency above which lies the given share of the energy.
double sth_sea_quantile(const sth_sea *sea, double share);

// The highest frequency worth making in a medium that carries the typical one: its waves have a
// sixteenth of the typical length, or a current takes most of their group speed.
double sth_sea_cutoff(const sth_sea *sea, const sth_medium *medium);

// Drops the components beyond the cutoff, and finds the wavenumbers of the others.
void sth_sea_launch(sth_sea *sea, const sth_medium *medium);

// At a distance x ahead of the origin. Only the elevation at x = 0 needs no launch. Above the still
// level z = 0 the velocity is extrapolated linearly, since short waves would grow without bound.
double sth_sea_elevation(const sth_sea *sea, double x, double t);
void sth_sea_velocity(const sth_sea *sea, const sth_medium *medium, double x, double z, double t,
                      double velocity[2]);

#endif
