// What the build needs. Make preprocesses this first, so that one message names the cause.
#include <petscconf.h>

#if defined(PETSC_HAVE_MPIUNI)
#error "This PETSc has no MPI: use one configured without --with-mpi=0."
#elif defined(PETSC_USE_COMPLEX)
#error "This PETSc has complex scalars: use one configured with --with-scalar-type=real."
#elif !defined(PETSC_USE_REAL_DOUBLE)
#error "This PETSc is not in double precision: use one configured with --with-precision=double."
#elif !defined(PETSC_USE_SHARED_LIBRARIES)
#error "This PETSc is a static library: use one configured with --with-shared-libraries=1."
#elif !__has_include(<mpi.h>)
#error "The MPI that PETSc was built on was not found: load its module, or set CC to its mpicc."
#elif !__has_include(<metis.h>)
#error "METIS was not found: run 'make deps', or set CPPFLAGS=-I... and METIS_LIBS."
#elif !__has_include(<zlib.h>)
#error "zlib was not found: run 'make deps', or set CPPFLAGS=-I... and LDFLAGS=-L..."
#endif
