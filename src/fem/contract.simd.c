#include "fem/contract.h"

// Sums that fit the register file beside a row of B and a broadcast.
enum { SUMS = VEC_WIDTH == 8 ? 25 : 12, MAX_ROWS = 8, MAX_VECTORS = VEC_WIDTH == 8 ? 5 : 3 };

typedef struct product {
  isize depth, a_stride, b_stride, c_stride;
  const double *a, *b;
  double *c;
} product;

// With constant `rows` and `vectors` this unrolls into one block of registers.
STH_INLINE void block(const product *p, isize first_row, int rows, int vectors) {
  const double *a = p->a + first_row * p->a_stride;
  vec sum[MAX_ROWS][MAX_VECTORS];
  STH_UNROLL
  for (isize i = 0; i < rows; i++) {
    STH_UNROLL
    for (isize j = 0; j < vectors; j++) sum[i][j] = (vec){0};
  }
  for (isize l = 0; l < p->depth; l++) {
    STH_UNROLL
    for (isize i = 0; i < rows; i++) {
      STH_UNROLL
      for (isize j = 0; j < vectors; j++)
        sum[i][j] += a[i * p->a_stride + l] * vec_load(p->b + l * p->b_stride + j * VEC_WIDTH);
    }
  }
  STH_UNROLL
  for (isize i = 0; i < rows; i++) {
    STH_UNROLL
    for (isize j = 0; j < vectors; j++)
      vec_store(p->c + (first_row + i) * p->c_stride + j * VEC_WIDTH, sum[i][j]);
  }
}

STH_INLINE void panel(const product *p, isize rows, int vectors) {
  const int height = SUMS / vectors < MAX_ROWS ? SUMS / vectors : MAX_ROWS;
  isize row = 0;
  for (; row + height <= rows; row += height) block(p, row, height, vectors);
  if (height > 4 && row + 4 <= rows) {
    block(p, row, 4, vectors);
    row += 4;
  }
  if (rows - row == 3) block(p, row, 3, vectors);
  if (rows - row == 2) block(p, row, 2, vectors);
  if (rows - row == 1) block(p, row, 1, vectors);
}

void STH_SIMD(sth_contract)(isize rows, isize width, isize depth, const double *a, isize a_stride,
                            const double *b, isize b_stride, double *c, isize c_stride) {
  for (isize done = 0; done < width; done += (isize)MAX_VECTORS * VEC_WIDTH) {
    double *columns = c + done;
    const product p = {depth, a_stride, b_stride, c_stride, a, b + done, columns};
    const isize vectors = (width - done) / VEC_WIDTH;
    if (vectors >= MAX_VECTORS)
      panel(&p, rows, MAX_VECTORS);
    else if (vectors == 1)
      panel(&p, rows, 1);
    else if (vectors == 2)
      panel(&p, rows, 2);
    else if (vectors == 3)
      panel(&p, rows, 3);
    else
      panel(&p, rows, MAX_VECTORS - 1);
  }
}
