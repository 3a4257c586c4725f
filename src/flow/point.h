// The accepted flow at a point of a cell.
#ifndef STH_FLOW_POINT_H
#define STH_FLOW_POINT_H

#include "core/arena.h"
#include "sthedg/flow.h"

typedef struct sth_flow_point {
  double velocity[2], pressure, vorticity, divergence;
} sth_flow_point;

sth_flow_point sth_flow_at(const sthedg_flow *flow, isize cell, double xi, double eta);

#endif
