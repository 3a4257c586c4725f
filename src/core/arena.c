#include "core/arena.h"

#include <stdint.h>
#include <stdlib.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)(start), (void)(size))
#endif

enum { ALIGNMENT = 64 };

struct sth_arena_block {
  struct sth_arena_block *next;
};

void *sth_arena_alloc(sth_arena *arena, isize count, size_t size) {
  const size_t overhead = sizeof(struct sth_arena_block) + ALIGNMENT;
  const bool fits = count >= 0 && (size == 0 || (size_t)count <= (PTRDIFF_MAX - overhead) / size);
  const size_t bytes = (size_t)count * size;
  // calloc leaves large blocks untouched, so pages that are never used cost nothing.
  struct sth_arena_block *block = fits ? calloc(1, overhead + bytes) : NULL;
  if (!block) {
    arena->failed = true;
    return NULL;
  }
  block->next = arena->blocks;
  arena->blocks = block;

  char *const unaligned = (char *)(block + 1);
  const size_t padding = ALIGNMENT - (uintptr_t)unaligned % ALIGNMENT;
  ASAN_POISON_MEMORY_REGION(unaligned, padding);
  ASAN_POISON_MEMORY_REGION(unaligned + padding + bytes, ALIGNMENT - padding);
  return unaligned + padding;
}

void sth_arena_free(sth_arena *arena) {
  struct sth_arena_block *block = arena->blocks;
  *arena = (sth_arena){0};
  while (block) {
    struct sth_arena_block *const next = block->next;
    free(block);
    block = next;
  }
}
