// An inflow with a parabolic profile across a straight boundary.
#ifndef PROGRAM_PARABOLA_H
#define PROGRAM_PARABOLA_H

#include "sthedg/sthedg.h"

typedef struct parabola parabola;

// The inflow with speed `peak` in the middle of boundary `index`, and none at its ends. Exits
// unless that boundary is one straight line.
parabola *parabola_across(const sthedg_mesh *mesh, int index, double peak);

// A sthedg_field_fn whose `user` is a parabola.
sthedg_status parabola_field(int count, const double *x1, const double *x2, const double *t,
                             sthedg_fluid fluid, double *values, void *user);

#endif
