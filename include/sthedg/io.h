/** @file
 * Files: Gmsh meshes in, VTK series out, and checkpoints.
 */
#ifndef STHEDG_IO_H
#define STHEDG_IO_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** Reads a Gmsh file of format 2.2 or 4.1, ASCII or binary, gzip-compressed or not.
 *
 * Physical curves become boundaries, named by their tag if they have no name; other boundary edges
 * are named "unnamed". All cells are liquid. See sthedg_mesh_notes() for what was left out.
 * Collective.
 */
STHEDG_API sthedg_status sthedg_mesh_read_gmsh(sthedg_context *context, const char *path,
                                               sthedg_mesh **mesh);

/** Starts the series `STEM.pvd`, whose data files go beside it. The folder must exist.
 * After sthedg_checkpoint_read(), an existing series continues from the slab's time. Collective. */
STHEDG_API sthedg_status sthedg_vtk_create(sthedg_slab *slab, const char *stem, sthedg_vtk **vtk);

/** Writes the last accepted level of the slab's mesh, flow and level set, replacing any entries of
 * the series at or after its time. Collective. */
STHEDG_API sthedg_status sthedg_vtk_write(sthedg_vtk *vtk);

/** Releases the series and clears the pointer. Accepts NULL and a cleared pointer. Collective. */
STHEDG_API void sthedg_vtk_destroy(sthedg_vtk **vtk);

/** Saves the last accepted level of the slab and its operators, but not their settings.
 * An earlier file at `path` stays whole until the new one is complete. Collective. */
STHEDG_API sthedg_status sthedg_checkpoint_write(const sthedg_slab *slab, const char *path);

/** Restores a checkpoint, written on any number of ranks.
 *
 * The slab must have the same mesh, degrees and operators, and no open step. A corrupt, truncated,
 * newer or mismatched file gives ::STHEDG_ERROR_FORMAT and changes nothing. Collective.
 */
STHEDG_API sthedg_status sthedg_checkpoint_read(sthedg_slab *slab, const char *path);

#ifdef __cplusplus
}
#endif

#endif
