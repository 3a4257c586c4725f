// The divergence-free velocity space of the reference tetrahedra.
//
// A velocity is the Piola transform u = F U / |det F| of a polynomial U. It is divergence-free
// when U is, and its flux through a face is that of U, however the cell is curved or moves. So the
// cell unknowns span only divergence-free U, and the cell pressure drops out of the equations.
#ifndef STH_FLOW_TABLES_H
#define STH_FLOW_TABLES_H

#include "fem/prism.h"

enum {
  STH_MAX_VELOCITY = 2 * STH_MAX_TET - STH_MAX_SLOPE,
  STH_MAX_TRIAL = 2 * STH_MAX_TET + 5 * STH_MAX_SLOPE,
  STH_MAX_TEST = 2 * STH_MAX_TET + 4 * STH_MAX_SLOPE,
  STH_MAX_MODES = 72, // 2 STH_MAX_TET and STH_FACES STH_MAX_FACE, padded to whole lanes
};

// "Modes" are the coefficients [polynomial][component] of U.
typedef struct sth_flow_tables {
  isize size, trial_size, test_size;
  // Unknowns to modes, then [slope][U1 xi, U1 eta, U2 xi, U1 tau, U2 tau].
  double expand[STH_PRISM_TETS][STH_MAX_TRIAL][STH_MAX_VELOCITY];
  // Integrals against modes, then against [slope][xi, eta][component], to equations.
  double reduce[STH_PRISM_TETS][STH_MAX_VELOCITY][STH_MAX_TEST];
  // The same integrals in the last tetrahedron, to the pressure on its top that balances them.
  double recover[STH_MAX_FACE][STH_MAX_TEST];

  // For a row of unknowns: its modes, the moments [face][polynomial] of its outward flux, and
  // its modes on the bottom of the first tetrahedron and on the top of the last.
  double modes[STH_PRISM_TETS][STH_MAX_VELOCITY][STH_MAX_MODES];
  double fluxes[STH_PRISM_TETS][STH_MAX_VELOCITY][STH_MAX_MODES];
  double bottom[STH_MAX_VELOCITY][STH_MAX_MODES], top[STH_MAX_VELOCITY][STH_MAX_MODES];
  // For a row of modes on the triangle: the unknowns that are constant in time.
  double extension[STH_PRISM_TETS][2 * STH_MAX_FACE][STH_MAX_MODES];

  // The facet projections of the Legendre polynomials in time up to degree k + 1.
  double time_modes[2][STH_MAX_DEGREE + 2][STH_MAX_FACE];
  // At a facet's points, the weight that gives the end value of a projection on degree k in time.
  double at_end[2][STH_MAX_FACE_POINTS];
} sth_flow_tables;

// `tables` must be zero.
void sth_flow_tables_init(sth_flow_tables *tables, const sth_prism *prism);

#endif
