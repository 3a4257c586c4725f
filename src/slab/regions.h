// Integrals over the regions of a slab, at the accepted level.
#ifndef STH_REGIONS_H
#define STH_REGIONS_H

#include "slab/geometry.h"

// A vector at a spot of a cell.
typedef void (*sth_integrand)(const void *source, isize cell, const sth_spot *spot,
                              const sth_frame *frame, double value[2]);

// The volume of each region, and the mean of a vector over it. Either may be NULL. Collective.
sthedg_status sth_average_regions(const sthedg_slab *slab, sth_integrand integrand,
                                  const void *source, double *volumes, double *means);

#endif
