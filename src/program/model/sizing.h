// The memory that a run needs.
#ifndef PROGRAM_SIZING_H
#define PROGRAM_SIZING_H

#include "model/model.h"

// Exits if the generated mesh would be too large, without generating it.
void sizing_check_grid(const grid *cells, const method *settings);

// The estimate for all ranks together, in the unit of peak_memory_mb. Collective.
double sizing_megabytes(const model *state);

#endif
