// Which cells of a Gmsh mesh are liquid, and where its still level is.
#ifndef PROGRAM_LABELS_H
#define PROGRAM_LABELS_H

#include "sthedg/sthedg.h"

typedef struct labels {
  double level; // that of --water-level, and at last the still level
  bool is_level_given;
  bool are_named;    // physical surfaces tell liquid from gas
  bool follow_level; // the gas is what lies above `level`
} labels;

// Labels the cells by the physical surfaces "liquid" and "gas", or else by the level.
void labels_apply(labels *self, sthedg_mesh *mesh);

// The same for a mesh with a free surface, which holds liquid alone.
void labels_apply_liquid(labels *self, const sthedg_mesh *mesh);

// Settles the still level, once the mesh is complete.
void labels_find_level(labels *self, sthedg_mesh *mesh);

#endif
