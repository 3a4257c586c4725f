// The mesh of a tank: generated, or read from a Gmsh file.
#ifndef PROGRAM_GEOMETRY_H
#define PROGRAM_GEOMETRY_H

#include "run/run.h"
#include "tank/boundaries.h"
#include "tank/labels.h"

typedef struct geometry {
  const char *mesh, *periodic;
  labels labels;
  boundaries boundaries;
  double length;
  grid grid;
  option_list bed;
} geometry;

// Adds the sections "Tank" and "Generated mesh", and checks them once they are parsed.
void geometry_options(options *table, geometry *self);
void geometry_check(const options *table, geometry *self);

// Also completes `self->labels`.
sthedg_mesh *geometry_create_mesh(geometry *self, const run_settings *run);

#endif
