#include "model/sizing.h"

#include "base/app.h"

// The limit may be among the options for PETSc.
void sizing_check_grid(const grid *cells, const method *settings) {
  method_pass_petsc_options(settings);
  const double columns = cells->columns, layers = cells->liquid_layers + cells->gas_layers;
  app_check(sthedg_context_check_memory(app_context(), 2 * columns * layers, 2 * (columns + layers),
                                        settings->degree, settings->slab == SLAB_PRISMS,
                                        settings->stages, NULL));
}

double sizing_megabytes(const model *state) {
  double bytes = 0;
  app_check(sthedg_slab_estimate_memory(state->slab, &bytes));
  return bytes / (1 << 20) + sthedg_context_size(app_context()) * app_starting_megabytes();
}
