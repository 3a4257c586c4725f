// The motion of the walls' vertices. They slide freely along straight walls that are fixed, and
// stay on curved ones. But on a body, or on a curved wall with contact points, they *follow*: each
// slides as the nearest contact points, or the wall's ends, do on either side.
#ifndef STH_RIM_H
#define STH_RIM_H

#include "interface/curves.h"
#include "mover/bulges.h"

typedef struct sth_rim {
  const sth_curves *curves;
  const sth_elastic *elastic;
  isize edge_count; // of walls that follow
  struct sth_rim_edge *edges;
  sth_bending *bendings;
  double *slides;              // of each contact, and then of both ends of each wall
  const sth_wall **neighbours; // [wall][end]: at the corners that part a body from the rest
} sth_rim;

// All are local.
isize sth_rim_edge_count(const sth_curves *curves);

// Sets the freedom of the walls' vertices, and the edges of the bendings. Check the arena.
sth_rim sth_rim_create(const sth_curves *curves, const sth_elastic *elastic, sth_bending *bendings,
                       sth_arena *arena);

// Sets the displacements of the vertices and edges that follow. Refuses a corner that would open.
sthedg_status sth_rim_follow(const sth_rim *self, const sth_pose *pose);

#endif
