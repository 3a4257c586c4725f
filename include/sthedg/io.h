/** @file
 * Files: Gmsh meshes in, VTK series out, and checkpoints.
 *
 * Rank 0 alone touches files, and no file's layout depends on the number of ranks. A file that
 * cannot be opened, read or written gives ::STHEDG_ERROR_IO, and one whose content cannot be used
 * gives ::STHEDG_ERROR_FORMAT. docs/formats.md describes the formats.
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
 * are named "unnamed". All cells are liquid and straight until sthedg_mesh_set_named_fluids() and
 * sthedg_mesh_curve_edges() take more from the file. See sthedg_mesh_notes() for what was left out.
 * Degenerate, overlapping or non-manifold triangles give ::STHEDG_ERROR_MESH. The file may hold up
 * to 2 GiB after decompression. Collective.
 */
STHEDG_API sthedg_status sthedg_mesh_read_gmsh(sthedg_context *context, const char *path,
                                               sthedg_mesh **mesh);

/** Starts the series `STEM.pvd`, whose data files `STEM_000000.vtu` and so on go beside it.
 *
 * `stem` may start with a folder, which must exist, and ends in a name of printable UTF-8. After
 * sthedg_checkpoint_read(), an existing series continues from the slab's time; otherwise the first
 * write replaces it. The series keeps the slab alive, but not its operators. Collective.
 */
STHEDG_API sthedg_status sthedg_vtk_create(sthedg_slab *slab, const char *stem, sthedg_vtk **vtk);

/** Writes the last accepted level of the slab's mesh, flow and level set, replacing any entries of
 * the series at or after its time. A step may be open. Collective. */
STHEDG_API sthedg_status sthedg_vtk_write(sthedg_vtk *vtk);

/** Releases the series and clears the pointer. Accepts NULL and a cleared pointer. Collective. */
STHEDG_API void sthedg_vtk_destroy(sthedg_vtk **vtk);

/** Saves the last accepted level of the slab and its operators, but not their settings.
 * An earlier file at `path` stays whole until the new one is complete, under the name
 * `PATH.partial`. A step may be open. Collective. */
STHEDG_API sthedg_status sthedg_checkpoint_write(const sthedg_slab *slab, const char *path);

/** Restores a checkpoint, written on any number of ranks.
 *
 * The slab must have been created on the same mesh, with the same degrees and operators. It takes
 * the mesh of a run that has been remeshed, as by sthedg_slab_remesh(). An open step gives
 * ::STHEDG_ERROR_ORDER. A corrupt, truncated, newer or mismatched file gives ::STHEDG_ERROR_FORMAT.
 * A failure changes nothing. Collective.
 */
STHEDG_API sthedg_status sthedg_checkpoint_read(sthedg_slab *slab, const char *path);

/** Tells whether a checkpoint is of a slab made on this mesh, with its fluids, curves and
 * boundaries. One that is not gives ::STHEDG_ERROR_FORMAT, and the message says how it differs.
 * Collective. */
STHEDG_API sthedg_status sthedg_checkpoint_match_mesh(const sthedg_mesh *mesh, const char *path);

#ifdef __cplusplus
}
#endif

#endif
