// One time level as a VTK unstructured grid.
#ifndef STH_VTU_H
#define STH_VTU_H

#include "io/buffer.h"
#include "slab/level.h"

// Appends the text of the file to `xml` on rank 0. Collective.
sthedg_status sth_vtu_compose(const sthedg_slab *slab, sth_buffer *xml);

#endif
