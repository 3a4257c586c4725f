// A quick start of MPI in a process that no launcher started. Open MPI can be told only through the
// environment that it needs neither a daemon nor a network.
#ifndef STH_SINGLETON_H
#define STH_SINGLETON_H

#include "core/arena.h"

typedef struct sth_singleton {
  sth_arena arena;
  char **host_environment; // NULL under a launcher
} sth_singleton;

// Call these two around MPI_Init. Under a launcher they do nothing. False if memory runs out.
bool sth_singleton_prepare(sth_singleton *singleton);
void sth_singleton_restore(sth_singleton *singleton);

#endif
