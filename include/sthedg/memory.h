/** @file
 * The memory that a flow needs, on all ranks together.
 */
#ifndef STHEDG_MEMORY_H
#define STHEDG_MEMORY_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** Estimates the bytes that a flow on this slab takes, by which sthedg_flow_create() refuses one.
 * Collective. */
STHEDG_API sthedg_status sthedg_slab_estimate_memory(const sthedg_slab *slab, double *bytes);

/** Gives ::STHEDG_ERROR_MEMORY, with both figures, if a flow on a mesh of this size would not fit.
 *
 * Call it before making a mesh that may be huge. Collective.
 *
 * @param context        The context.
 * @param triangles      The number of triangles, which may be beyond any mesh's.
 * @param boundary_edges The number of edges on the boundary: a narrow mesh needs less.
 * @param degree         The slab's degree.
 * @param prisms,stages  Whether it is of prisms, and then as for sthedg_slab_create_prisms().
 * @param bytes          Receives the estimate; may be NULL.
 */
STHEDG_API sthedg_status sthedg_context_check_memory(sthedg_context *context, double triangles,
                                                     double boundary_edges, int degree, bool prisms,
                                                     int stages, double *bytes);

#ifdef __cplusplus
}
#endif

#endif
