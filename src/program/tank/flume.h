// What waves must know of their tank.
#ifndef PROGRAM_FLUME_H
#define PROGRAM_FLUME_H

#include "model/linear.h"
#include "model/model.h"

typedef struct flume {
  fluids fluids;
  double water_level;
  bool periodic;
  bool open;             // whether any boundary is
  bool has_free_surface; // and so no gas, and no top
} flume;

// The layers between two values of x1, with a wave of the given length.
linear_wave flume_layers(const flume *site, const sthedg_mesh *mesh, const double ends[2],
                         double wavelength);

// The still depth at x1, or at the nearer end of the tank. Where it is dry, flume_depth() exits.
double flume_depth_or_zero(const flume *site, const sthedg_mesh *mesh, double x1);
double flume_depth(const flume *site, const sthedg_mesh *mesh, double x1);

#endif
