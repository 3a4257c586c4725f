#include "core/threads.h"

#include <dlfcn.h>
#include <string.h>

// OpenMP comes last, since an OpenBLAS that is built on it sets OpenMP's number with its own.
static const struct {
  const char *get, *set;
} functions[STH_THREAD_POOLS] = {{"openblas_get_num_threads", "openblas_set_num_threads"},
                                 {"omp_get_max_threads", "omp_set_num_threads"}};

// At run time, since PETSc may be built on any BLAS, and with or without OpenMP.
sth_threads sth_threads_find(void) {
  sth_threads threads = {0};
  for (int i = 0; i < STH_THREAD_POOLS; i++) {
    void *const get = dlsym(RTLD_DEFAULT, functions[i].get);
    void *const set = dlsym(RTLD_DEFAULT, functions[i].set);
    if (!get || !set) continue;
    memcpy(&threads.pools[i].get, &get, sizeof get);
    memcpy(&threads.pools[i].set, &set, sizeof set);
  }
  return threads;
}

static void set_count(const struct sth_thread_pool *pool, int count) {
  if (pool->get && pool->get() != count) pool->set(count);
}

void sth_threads_hold(sth_threads *threads) {
  for (int i = 0; i < STH_THREAD_POOLS; i++)
    if (threads->pools[i].get) threads->pools[i].host_count = threads->pools[i].get();
  for (int i = 0; i < STH_THREAD_POOLS; i++) set_count(&threads->pools[i], 1);
}

void sth_threads_release(const sth_threads *threads) {
  for (int i = 0; i < STH_THREAD_POOLS; i++)
    set_count(&threads->pools[i], threads->pools[i].host_count);
}
