// Builds the layout of a system on a slab, element after element.
#ifndef STH_NUMBERING_H
#define STH_NUMBERING_H

#include <limits.h>

#include "slab/slab.h"
#include "solver/system.h"

typedef struct sth_numbering {
  const sthedg_slab *slab;
  isize node_count, element_count, length;
  int *node_size, *element_start, *element_nodes;
  isize *offset;
} sth_numbering;

// For elements of at most `most_nodes` nodes. Check the arena before use.
static inline sth_numbering sth_numbering_create(const sthedg_slab *slab, isize node_count,
                                                 isize most_nodes, sth_arena *arena) {
  const isize elements = STH_TETS * slab->mesh->triangle_count;
  if (elements * most_nodes > INT_MAX || node_count > INT_MAX) arena->failed = true;
  return (sth_numbering){.slab = slab,
                         .node_count = node_count,
                         .node_size = STH_NEW(arena, int, node_count),
                         .element_start = STH_NEW(arena, int, elements + 1),
                         .element_nodes = STH_NEW(arena, int, most_nodes *elements),
                         .offset = STH_NEW(arena, isize, slab->cell_count * STH_TETS)};
}

// Returns the size.
static inline int sth_numbering_add(sth_numbering *numbers, isize node, isize size) {
  numbers->element_nodes[numbers->length++] = (int)node;
  return numbers->node_size[node] = (int)size;
}

static inline void sth_numbering_end_element(sth_numbering *numbers) {
  numbers->element_start[++numbers->element_count] = (int)numbers->length;
}

// In vectors, every cell takes `cell_stride` values. Collective.
static inline sthedg_status sth_numbering_apply(const sth_numbering *numbers, isize cell_stride,
                                                const isize tet_offset[STH_TETS],
                                                sth_system *system) {
  const sthedg_slab *slab = numbers->slab;
  for (isize e = 0; e < STH_TETS * slab->cell_count; e++)
    numbers->offset[e] = e / STH_TETS * cell_stride + tet_offset[e % STH_TETS];
  const sth_layout layout = {.dissection = &slab->dissection,
                             .triangle_count = slab->mesh->triangle_count,
                             .node_count = numbers->node_count,
                             .node_size = numbers->node_size,
                             .element_start = numbers->element_start,
                             .element_nodes = numbers->element_nodes,
                             .offset = numbers->offset};
  return sth_system_set_layout(system, &layout);
}

#endif
