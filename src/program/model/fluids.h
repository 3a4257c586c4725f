// The physical constants of a problem.
#ifndef PROGRAM_FLUIDS_H
#define PROGRAM_FLUIDS_H

#include "options/options.h"

typedef struct fluids {
  double rho_liquid, rho_gas; // densities
  double mu_liquid, mu_gas;   // dynamic viscosities
  double gravity, surface_tension;
} fluids;

// Water and air in SI units.
#define WATER_AND_AIR ((fluids){1000, 1.2, 1e-3, 1.8e-5, 9.81, 0})

// Adds the section "Fluids".
void fluids_options(options *table, fluids *settings);

// Whether the gas, or tension at wavenumber k, is too strong for a theory of gravity waves on a
// liquid alone.
static inline bool fluids_feel_gas(const fluids *both) {
  return both->rho_gas > 0.02 * both->rho_liquid;
}
static inline bool fluids_feel_tension(const fluids *both, double k) {
  return both->surface_tension * k * k > 0.02 * both->rho_liquid * both->gravity;
}

#endif
