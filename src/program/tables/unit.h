// Units of measure.
#ifndef PROGRAM_UNIT_H
#define PROGRAM_UNIT_H

#include <stddef.h>

#include "tables/table.h"

// `count` of the unit make `size` seconds, metres or degrees. As a ratio, 10 ms is exactly 0.01 s.
typedef struct unit {
  const char *symbol, *spellings;
  unit_kind kind;
  double size, count;
} unit;

// The unit of that spelling, in any letter case, or NULL.
const unit *unit_find(const char *spelling);
const unit *unit_find_word(const char *spelling, size_t length);

// The second, the metre, the degree, or 1.
const unit *unit_default(unit_kind kind);

// For messages: "a time", and the symbols of a kind as "s, ms, ...".
const char *unit_kind_name(unit_kind kind);
const char *unit_symbols(unit_kind kind);

double unit_convert(double value, const unit *from, const unit *to);

#endif
