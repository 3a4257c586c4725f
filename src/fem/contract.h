// The matrix product behind all element work: a table of scalars times rows of SIMD lanes.
#ifndef STH_CONTRACT_H
#define STH_CONTRACT_H

#include "fem/simd.h"

// C = A B by rows, with A of `rows` x `depth` and B of `depth` x `width`. The width is a multiple
// of the instruction set's VEC_WIDTH.
STH_SIMD_DECLARE(void, sth_contract, isize rows, isize width, isize depth, const double *a,
                 isize a_stride, const double *b, isize b_stride, double *c, isize c_stride);

// For use inside kernels: `width` and the strides of B and C count whole vectors.
STH_INLINE void sth_contract_lanes(isize rows, isize width, isize depth, const double *a,
                                   isize a_stride, const vec *b, isize b_stride, vec *c,
                                   isize c_stride) {
  STH_SIMD(sth_contract)
  (rows, width * VEC_WIDTH, depth, a, a_stride, (const double *)b, b_stride * VEC_WIDTH,
   (double *)c, c_stride * VEC_WIDTH);
}

// The stride of an array of structures of vectors.
#define STH_VECTORS(type) ((isize)(sizeof(type) / sizeof(vec)))

#endif
