// The conditions on a tank's boundaries, and what they make of its mesh: baffles and free surfaces.
#ifndef PROGRAM_BOUNDARIES_H
#define PROGRAM_BOUNDARIES_H

#include "model/model.h"

typedef struct boundaries {
  option_list conditions, angles; // as given

  bool *has_condition, *is_no_slip; // for each boundary of the mesh
  bool open;                        // whether any of them is
  bool driven;                      // whether any has a given velocity
  bool lets_liquid_pass;            // whether any but 'top' is no wall
} boundaries;

void boundaries_options(options *table, boundaries *self);

bool boundaries_have_free_surface(const boundaries *self);
void boundaries_mark_free_surfaces(const boundaries *self, sthedg_mesh *mesh);

// Makes a baffle of each curve inside the mesh that has a condition. One that could be a baffle and
// has none is refused if `insists`, and otherwise gets a warning.
void boundaries_cut_baffles(const boundaries *self, sthedg_mesh *mesh, bool insists);

// Gives the flow its conditions.
void boundaries_set(boundaries *self, const model *state);

// Exits unless the mesh has a boundary of that name, with edges. Returns its index.
int boundaries_require(const sthedg_mesh *mesh, const char *name);

// If boundaries_set() found no condition for some, exits and asks for them.
void boundaries_refuse_missing(const boundaries *self, const sthedg_mesh *mesh);

#endif
