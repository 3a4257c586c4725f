// Allocation. An arena frees its blocks together, and remembers a failure so that a run of
// allocations needs one check.
#ifndef STH_ARENA_H
#define STH_ARENA_H

#include <stdbool.h>
#include <stddef.h>

// Counts and indices: signed, and wide enough for any offset into an array.
typedef ptrdiff_t isize;

typedef struct sth_arena {
  struct sth_arena_block *blocks;
  bool failed;
} sth_arena;

// Zeroed storage aligned to 64 bytes, valid for a count of 0 too; NULL and `failed` on failure.
void *sth_arena_alloc(sth_arena *arena, isize count, size_t size);

// Frees every block and leaves an empty arena. The arena may lie inside one of its blocks.
void sth_arena_free(sth_arena *arena);

#define STH_NEW(arena, type, count) ((type *)sth_arena_alloc((arena), (count), sizeof(type)))

#endif
