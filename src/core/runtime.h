// The life cycle of MPI and PETSc: the library's only global state.
#ifndef STH_RUNTIME_H
#define STH_RUNTIME_H

#include <mpi.h>
#include <stdbool.h>

#include "sthedg/types.h"

bool sth_mpi_is_running(void);

// Starts MPI unless it has been started, and then finalizes it at exit.
sthedg_status sth_mpi_start(void);

// Starts PETSc on the ranks that lack it, and then finalizes it just before MPI. Collective.
sthedg_status sth_petsc_start(MPI_Comm comm);

#endif
