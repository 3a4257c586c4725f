// Run-time choice of the instruction set. The Makefile compiles every *.simd.c once for each set,
// with STH_ISA naming it; the rest of the library is built for the baseline processor.
#ifndef STH_SIMD_H
#define STH_SIMD_H

#include <math.h>
#include <stdint.h>

#include "core/arena.h"

// Rows that kernels run along are padded to a multiple of this.
enum { STH_LANES = 8 };

static inline isize sth_padded(isize count) {
  return (count + STH_LANES - 1) / STH_LANES * STH_LANES;
}

#ifndef STH_ISA
#define STH_ISA generic
#endif
#define STH_PASTE_(name, isa) name##_##isa
#define STH_PASTE(name, isa) STH_PASTE_(name, isa)

// The name of a kernel where it is defined.
#define STH_SIMD(name) STH_PASTE(name, STH_ISA)

// STH_SIMD_DECLARE declares every variant of a kernel, and STH_BEST picks this processor's.
#if defined(__x86_64__) && !defined(STH_NO_AVX)
#define STH_SIMD_DECLARE(type, name, ...)                                                          \
  type name##_generic(__VA_ARGS__);                                                                \
  type name##_avx2(__VA_ARGS__);                                                                   \
  type name##_avx512(__VA_ARGS__)
static inline bool sth_has_avx2(void) {
  return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
}
static inline bool sth_has_avx512(void) {
  return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
         __builtin_cpu_supports("avx512vl");
}
#define STH_BEST(name)                                                                             \
  (sth_has_avx512() ? name##_avx512 : sth_has_avx2() ? name##_avx2 : name##_generic)
#else
#define STH_SIMD_DECLARE(type, name, ...) type name##_generic(__VA_ARGS__)
#define STH_BEST(name) name##_generic
#endif

#if defined(__AVX512F__)
enum { VEC_WIDTH = 8 };
#elif defined(__AVX2__)
enum { VEC_WIDTH = 4 };
#else
enum { VEC_WIDTH = 2 };
#endif

// One register of doubles. It may be loaded from any array of them.
typedef double vec __attribute__((vector_size(8 * VEC_WIDTH), aligned(8), may_alias));
typedef int64_t vec_bits __attribute__((vector_size(8 * VEC_WIDTH)));

#define STH_INLINE static inline __attribute__((always_inline))
#define STH_UNROLL _Pragma("GCC unroll 16")

STH_INLINE vec vec_load(const double *from) { return *(const vec *)from; }
STH_INLINE void vec_store(double *to, vec value) { *(vec *)to = value; }
STH_INLINE void vec_add_to(double *to, vec value) { *(vec *)to += value; }
STH_INLINE vec vec_all(double value) { return value - (vec){0}; }
STH_INLINE vec vec_positive_part(vec value) { return (vec)((vec_bits)value & (value > 0)); }
STH_INLINE vec vec_negative_part(vec value) { return (vec)((vec_bits)value & (value < 0)); }
STH_INLINE vec vec_abs(vec value) { return (vec)((vec_bits)value & INT64_MAX); }
STH_INLINE vec vec_max(vec x, vec y) { return y + vec_positive_part(x - y); }

STH_INLINE vec vec_load_float(const float *from) {
  vec value;
  STH_UNROLL
  for (int lane = 0; lane < VEC_WIDTH; lane++) value[lane] = (double)from[lane];
  return value;
}

STH_INLINE vec vec_swap_pairs(vec value) {
  vec swapped;
  STH_UNROLL
  for (int lane = 0; lane < VEC_WIDTH; lane++) swapped[lane] = value[lane ^ 1];
  return swapped;
}

STH_INLINE double vec_sum(vec value) {
  double sum = 0;
  STH_UNROLL
  for (int lane = 0; lane < VEC_WIDTH; lane++) sum += value[lane];
  return sum;
}

STH_INLINE vec vec_sqrt(vec value) {
  STH_UNROLL
  for (int lane = 0; lane < VEC_WIDTH; lane++) value[lane] = sqrt(value[lane]);
  return value;
}

#endif
