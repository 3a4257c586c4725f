// Moves data between rank 0, which alone touches files, and all ranks. Every function is collective
// and gives all ranks the same status.
#ifndef STH_SPREAD_H
#define STH_SPREAD_H

#include "io/buffer.h"
#include "slab/level.h"

// Copies the buffer of rank 0 to the empty ones of the others, with a null byte after it.
sthedg_status sth_broadcast_buffer(sthedg_context *context, sth_buffer *buffer);

// Appends to `whole`, on rank 0, the `width` values of each local cell of each rank, as
// little-endian doubles in the order of the mesh's triangles.
sthedg_status sth_gather_cells(const sth_level *level, isize width, const double *values,
                               sth_buffer *whole);

// The inverse. `whole` is read on rank 0 alone.
sthedg_status sth_scatter_cells(const sth_level *level, isize width, const unsigned char *whole,
                                double *values);

#endif
