// Meshes of [0, width] x [-depth, headroom], with sides "left", "right", "bottom" and "top".
#ifndef TEST_TANK_MESH_H
#define TEST_TANK_MESH_H

#include <stdint.h>

#include "sthedg/sthedg.h"

typedef struct {
  double width, depth, headroom, first_layer;
  int columns, liquid_layers, gas_layers;
  // 0 for the library's generator. Otherwise the seed of an unstructured mesh on the same layers:
  // its rows differ in length, and its vertices are shaken.
  unsigned seed;
  unsigned numbering;  // if not 0, the seed of another numbering of that unstructured mesh
  double angle;        // turns an unstructured mesh of one fluid about the origin
  double level;        // raises an unstructured mesh
  sthedg_field_fn bed; // of a generated mesh
  bool periodic;
} tank_shape;

sthedg_mesh *tank_mesh(sthedg_context *context, const tank_shape *shape);

// The next number of a sequence that is the same on every machine, uniform in [low, high).
double random_between(uint64_t *state, double low, double high);

// Likewise, one of 0 ... count - 1.
int random_below(uint64_t *state, int count);

#endif
