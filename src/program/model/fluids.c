#include "model/fluids.h"

void fluids_options(options *table, fluids *settings) {
  options_heading(table, "Fluids");
  options_real(table, "gravity G", NOT_NEGATIVE, &settings->gravity, "acceleration of gravity");
  options_real(table, "rho-liquid RHO", POSITIVE, &settings->rho_liquid, "density of the liquid");
  options_real(table, "rho-gas RHO", POSITIVE, &settings->rho_gas, "density of the gas");
  options_real(table, "mu-liquid MU", POSITIVE, &settings->mu_liquid,
               "dynamic viscosity of the liquid");
  options_real(table, "mu-gas MU", POSITIVE, &settings->mu_gas, "dynamic viscosity of the gas");
  options_real(table, "surface-tension S", NOT_NEGATIVE, &settings->surface_tension,
               "tension of the interface");
}
