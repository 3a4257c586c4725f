/** @file
 * The context, from which every other handle descends.
 */
#ifndef STHEDG_CONTEXT_H
#define STHEDG_CONTEXT_H

#include "types.h"

#ifdef __cplusplus
extern "C" {
#endif

/** Creates a context on all MPI processes; a program started without `mpiexec` has one.
 *
 * Starts MPI and PETSc unless the host has, so a host that uses them starts them first. What the
 * library starts, it finalizes at exit, or when the host finalizes MPI; what the host started, it
 * leaves alone. Destroy all handles before you finalize either. Collective.
 *
 * A failure leaves NULL and thus no message: ::STHEDG_ERROR_ORDER means that MPI has been
 * finalized, and ::STHEDG_ERROR_SOLVER that MPI or PETSc did not start.
 */
STHEDG_API sthedg_status sthedg_context_create(sthedg_context **context);

/** Releases the context and clears the pointer. Accepts NULL and a cleared pointer. Collective. */
STHEDG_API void sthedg_context_destroy(sthedg_context **context);

/** The cause of the latest failure of any handle of this context, or "" if there was none.
 * The string belongs to the context, and the next failure overwrites it. Local. */
STHEDG_API const char *sthedg_context_message(const sthedg_context *context);

/** This process's rank, from 0. Local. */
STHEDG_API int sthedg_context_rank(const sthedg_context *context);

/** The number of ranks. Local. */
STHEDG_API int sthedg_context_size(const sthedg_context *context);

/** Sets `*flag` on all ranks if it is set on any, say to stop together on a signal. Collective. */
STHEDG_API sthedg_status sthedg_context_share_flag(sthedg_context *context, bool *flag);

/** Adds PETSc options, such as "-sthedg_flow_ksp_type gmres", for this context alone.
 *
 * They override those of PETSc's global database, which stays unchanged, and apply to operators
 * created afterwards. A later value replaces an earlier one. Text that does not begin with the name
 * of an option gives ::STHEDG_ERROR_ARGUMENT. Collective.
 */
STHEDG_API sthedg_status sthedg_context_add_options(sthedg_context *context, const char *options);

/** Replaces "sthedg_" in the options prefixes "sthedg_flow_" and "sthedg_levelset_" of operators
 * created afterwards. At most 63 letters, digits and underscores, a letter first. Local. */
STHEDG_API sthedg_status sthedg_context_set_prefix(sthedg_context *context, const char *prefix);

#ifdef __cplusplus
}
#endif

#endif
