// The continuous facet space of the level set: values on the lattice points of degree k that lie on
// the facets. They are grouped by the vertex, edge or face that holds them inside.
#ifndef STH_SKELETON_H
#define STH_SKELETON_H

#include "solver/numbering.h"

enum { STH_MAX_ENTITIES = 14 };

// An element's unknowns are the cell's coefficients, then the values of each entity.
typedef struct sth_skeleton {
  isize entity_count[STH_TETS];
  struct sth_entity {
    unsigned vertices; // a bit for each vertex of the tetrahedron
    int size;
  } entities[STH_TETS][STH_MAX_ENTITIES];
  isize size[STH_TETS], offset[STH_TETS], cell_stride; // of the elements, in a vector

  int lattice_point[STH_TETS][2 * STH_MAX_TET];     // of each facet unknown, in its tetrahedron
  int unknown[STH_TETS][STH_FACES][STH_MAX_FACE];   // at each lattice point of a face
  sth_square from_lattice;                          // of a face
  double value[STH_MAX_FACE_POINTS][STH_MAX_FACE];  // of the nodal functions
  double tested[STH_MAX_FACE][STH_MAX_FACE_POINTS]; // the transpose, times the weights
} sth_skeleton;

// `skeleton` must be zero.
void sth_skeleton_init(sth_skeleton *skeleton, const sth_prism *prism);

// Numbers the unknowns of the whole slab. Collective.
sthedg_status sth_skeleton_lay_out(const sth_skeleton *skeleton, const sthedg_slab *slab,
                                   sth_system *system);

#endif
