// The motion of the vertices that nothing holds, as if the cells were elastic.
//
// Each corner of a cell has the energy (|F|^2 + 1 + J^2) / (2 J), with F its deformation from
// the undisturbed mesh, curved edges included, and J = det F. That is least at rest, and without
// bound as the corner closes. Cells count alike whatever their size, so small and thin ones keep
// their shape. A time step takes one damped Newton step.
#ifndef STH_ELASTIC_H
#define STH_ELASTIC_H

#include "fem/plane.h"
#include "slab/slab.h"
#include "solver/system.h"

typedef enum sth_freedom { STH_LOOSE, STH_SLIDING, STH_HELD } sth_freedom;

typedef struct sth_vertex {
  sth_freedom freedom;
  sth_xy direction;    // of one that slides
  sth_xy displacement; // of one that is held, from the undisturbed mesh
} sth_vertex;

typedef struct sth_corners {
  sth_xy at[3];
} sth_corners;

typedef struct sth_elastic {
  sth_assembler assembler;
  const sthedg_slab *slab;
  sth_system *system;
  sth_vertex *vertices; // by representative
  sth_spot corners[3];
  isize corner_point[3]; // on the lattice
  sth_corners matrix[6];

  struct sth_strain *strains; // [cell][corner]

  // [cell]
  sth_corners *motion;       // scratch
  sth_corners *relaxation;   // over the step, if the held vertices stay
  sth_corners *displacement; // from the undisturbed mesh
} sth_elastic;

static inline sth_vertex *sth_elastic_vertex(const sth_elastic *self, int vertex) {
  return &self->vertices[self->slab->mesh->representative[vertex]];
}

// All vertices start loose. `self` must be zero. Collective, like the rest.
sthedg_status sth_elastic_create(sth_elastic *self, const sthedg_slab *slab, sth_arena *arena);
void sth_elastic_destroy(sth_elastic *self);

// Linearizes about the accepted mesh, and finds the relaxation.
sthedg_status sth_elastic_prepare(sth_elastic *self);

// Sets the displacements as if only the held vertices moved. Local.
void sth_elastic_hold(const sth_elastic *self);

// Once a time row of the slab's motion has those, and its edges' bulges, adds the answer of the
// free vertices to the displacements, and a part of the relaxation.
sthedg_status sth_elastic_follow(const sth_elastic *self, isize row, double relaxing);

#endif
