// Numbers as tables spell them: with either decimal mark, groups of thousands, Fortran's exponents.
#ifndef PROGRAM_NUMERAL_H
#define PROGRAM_NUMERAL_H

#include <stdbool.h>

typedef struct numeral {
  double value;
  char decimal_mark, group_mark; // '.' or ',' where the spelling proves their use, else 0
  char doubtful_mark;            // as in 1,234: `value` takes it for a decimal mark,
  double grouped_value;          // and this for one between thousands
} numeral;

// Whether all of `text` is a finite number.
bool numeral_parse(const char *text, numeral *number);
bool is_numeral(const char *text);

#endif
