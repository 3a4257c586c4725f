// A half-round basin of liquid alone, about a half-submerged circle of radius 1 at the origin.
#ifndef EXAMPLES_BASIN_MESH_H
#define EXAMPLES_BASIN_MESH_H

#include "sthedg/sthedg.h"

typedef struct basin_grid {
  double radius, far; // out to which waves are resolved, and the basin reaches
  int edges;          // on a quarter of the circle
  double width;       // the most that a cell at the surface has within the radius
} basin_grid;

// The boundaries are "body", "wall" and the free "surface". Collective.
sthedg_status basin_mesh(sthedg_context *context, basin_grid sizes, sthedg_mesh **mesh);

#endif
