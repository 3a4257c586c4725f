// Values of an accepted field at given points, and its distance from another.
#ifndef STH_PROBE_H
#define STH_PROBE_H

#include "slab/geometry.h"

// An accepted field of one or two components.
typedef struct sth_probe sth_probe;
struct sth_probe {
  const sthedg_slab *slab;
  isize components;
  void (*evaluate)(const sth_probe *self, isize cell, const sth_spot *spot, double *values);
};

// A point on several cells takes the value of the triangle with the lowest number. Collective.
sthedg_status sth_probe_sample(const sth_probe *probe, const char *function, int count,
                               const double *x1, const double *x2, double *values);

// The L2 norm of the difference. Collective.
sthedg_status sth_probe_distance(const sth_probe *probe, sthedg_field_fn exact, void *user,
                                 double *distance);

#endif
