// The threads of OpenBLAS and OpenMP. MUMPS and the BLAS would start one for each core on every
// rank, and they wait busily, so ranks that share a machine would take many times as long.
#ifndef STH_THREADS_H
#define STH_THREADS_H

enum { STH_THREAD_POOLS = 2 };

typedef struct sth_threads {
  struct sth_thread_pool {
    int (*get)(void); // NULL if the process has no such pool
    void (*set)(int);
    int host_count;
  } pools[STH_THREAD_POOLS];
} sth_threads;

sth_threads sth_threads_find(void);

// Notes the host's numbers of threads, and makes them one.
void sth_threads_hold(sth_threads *threads);
// Brings back the numbers that were noted, whatever has set them since.
void sth_threads_release(const sth_threads *threads);

#endif
