// A growing run of bytes. Like an arena, it remembers a failure so that many appends need one
// check.
#ifndef STH_BUFFER_H
#define STH_BUFFER_H

#include <stdint.h>

#include "core/arena.h"

typedef struct sth_buffer {
  sth_arena arena; // its `failed` is the buffer's
  void *data;      // aligned for any type, and followed by at least one byte more
  isize size, capacity;
} sth_buffer;

void sth_buffer_free(sth_buffer *buffer);

// Room for `count` more bytes, which the caller fills and then adds to `size`. NULL on failure.
unsigned char *sth_buffer_reserve(sth_buffer *buffer, isize count);

void sth_buffer_append(sth_buffer *buffer, const void *bytes, isize count);

// Appends text as printf does in the C locale, and keeps a null byte after it.
__attribute__((format(printf, 2, 3))) void sth_buffer_print(sth_buffer *buffer, const char *format,
                                                            ...);

// Append in little-endian order: an integer of `size` bytes, and IEEE doubles.
void sth_buffer_put_integer(sth_buffer *buffer, uint64_t value, int size);
void sth_buffer_put_doubles(sth_buffer *buffer, const double *values, isize count);
void sth_buffer_put_double(sth_buffer *buffer, double value);

// Appends `bytes` as a zlib stream.
void sth_buffer_put_deflated(sth_buffer *buffer, const void *bytes, isize count);

// The inverses, for either byte order.
uint64_t sth_decode_integer(const unsigned char *bytes, int size, bool big_endian);
double sth_decode_double(const unsigned char *bytes, bool big_endian);

// A buffer as a list of one type.
#define STH_PUSH(buffer, item) sth_buffer_append((buffer), &(item), sizeof(item))
#define STH_LENGTH(buffer, type) ((buffer)->size / (isize)sizeof(type))

#endif
