// The shape of a boundary that is to move, as the mesh has it.
#ifndef PROGRAM_HULL_H
#define PROGRAM_HULL_H

#include "model/meshes.h"

typedef struct hull {
  box bounds;
  bool is_closed;
  // Of the area within, closed by the chord between its ends. Without an area, that of the line.
  double centroid[2];
  double draught_area; // within it and below the level; negative for a vessel that holds the fluid
  double fall;         // the drop in x2 along it, with the mesh on the left
} hull;

hull hull_measure(const sthedg_mesh *mesh, int boundary, double level);

// The diagonal of its bounds.
double hull_size(const hull *self);

#endif
