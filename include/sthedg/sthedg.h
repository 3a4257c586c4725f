/** @file
 * libsthedg: two-fluid free-surface waves by a space-time HDG/EDG method.
 *
 * This header includes the whole API except sthedg/petsc.h. It needs no MPI or PETSc header and
 * compiles as C99 and C++11. These rules hold for every function:
 *
 * - **Names** read `sthedg_OBJECT_VERB`, with the handle first and outputs last. A function named
 *   by a noun cannot fail and returns its value; given NULL it returns NaN, -1 or "".
 * - **Errors.** Every other function returns a ::sthedg_status, and sthedg_context_message() names
 *   the cause. A null handle or a null required argument gives ::STHEDG_ERROR_ARGUMENT. No failure
 *   changes the last accepted time level. The library never aborts, exits or prints.
 * - **Ownership.** You destroy each handle that you create, in any order: a handle keeps alive what
 *   it needs. Arrays and strings are copied. A callback's `user` pointer is borrowed for as long as
 *   the callback stays set.
 * - **Units** are yours, and any consistent system works. x1 is horizontal and x2 points up.
 *   Volumes, energies and forces are per unit of width.
 * - **MPI.** A function marked *collective* must be called by all ranks of the context with the
 *   same arguments, and returns the same status, message and values on all. A *local* one does not
 *   communicate; make the same local settings on every rank.
 * - **Threads.** Call the library from one thread at a time.
 */
#ifndef STHEDG_STHEDG_H
#define STHEDG_STHEDG_H

#include "context.h"
#include "flow.h"
#include "io.h"
#include "levelset.h"
#include "mesh.h"
#include "mover.h"
#include "slab.h"
#include "types.h"

#endif
