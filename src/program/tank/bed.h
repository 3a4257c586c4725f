// The bed of a generated tank, from its corners.
#ifndef PROGRAM_BED_H
#define PROGRAM_BED_H

#include "sthedg/sthedg.h"

#include "options/options.h"

// Shapes a tank that spans x1 = 0 to `length` by the values of --bed, and warns of corners that its
// columns miss.
void bed_shape(sthedg_mesh *mesh, const option_list *corners, double length, int columns);

#endif
