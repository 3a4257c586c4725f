// Warnings of too few cells or steps to a wave. Beyond each limit, a travelling wave soon errs by
// some tenths of a percent in every period; docs/choices.md has the measurements.
#include <math.h>

#include "flow/advice.h"

// By the degree, from 1. The interface has the geometry's degree along x1.
static const double least_cells[] = {8, 3, 2, 1.5};
static const double most_thickness[] = {0.15, 0.4, 0.7, 1.1}; // in wavelengths

// By the stages, from 1. Tetrahedra of geometry degree m err in time like m + 1 stages.
static const double least_steps[] = {4000, 16, 5, 2.5, 2};

// A wavenumber from the interface is an estimate, so a setting right at a limit gets some room.
static const double slack = 0.98;

static const char *degree_name(const sth_basin *basin) {
  return basin->geometry_degree < basin->degree ? "geometry degree" : "degree";
}

void sth_review_cells(const sth_review *review, sth_doubts *doubts, const char *wave, double k,
                      sth_column cells) {
  const sth_basin *basin = &review->basin;
  const double wavelength = 2 * M_PI / k, least = least_cells[basin->geometry_degree - 1];
  const double thickest = most_thickness[basin->degree - 1] * wavelength;
  if (wavelength < slack * least * cells.width && sth_first_doubt(doubts, STH_DOUBT_WIDTH))
    sth_warn(review->context, STHEDG_WARNING_CELLS,
             "%.2g cells to a wavelength are too few: %s is %.3g long at x1 = %.3g, and %s %d "
             "needs cells narrower than %.3g there",
             wavelength / cells.width, wave, wavelength, cells.x1, degree_name(basin),
             basin->geometry_degree, wavelength / least);
  if (slack * cells.thickness > thickest && sth_first_doubt(doubts, STH_DOUBT_THICKNESS))
    sth_warn(review->context, STHEDG_WARNING_CELLS,
             "the first layer of cells under the interface is too thick, at %.3g: %s is %.3g long "
             "at x1 = %.3g, and degree %d needs a layer thinner than %.3g there",
             cells.thickness, wave, wavelength, cells.x1, basin->degree, thickest);
}

void sth_review_step(const sth_review *review, sth_doubts *doubts, sth_doubt doubt,
                     const char *wave, double frequency) {
  const sth_basin *basin = &review->basin;
  const double least = least_steps[basin->stages > 0 ? basin->stages - 1 : basin->geometry_degree];
  if (slack * least * review->dt * frequency <= 2 * M_PI || !sth_first_doubt(doubts, doubt)) return;
  const double period = 2 * M_PI / frequency;
  sth_warn(review->context, STHEDG_WARNING_STEP,
           "the time step of %.3g %s the period of %s, %.3g: %s %d needs a step below %.3g",
           review->dt, review->dt > period ? "exceeds" : "is too long for", wave, period,
           basin->stages > 0 ? "a stage count of" : degree_name(basin),
           basin->stages > 0 ? basin->stages : basin->geometry_degree, period / least);
}
