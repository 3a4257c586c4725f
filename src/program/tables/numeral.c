#include "tables/numeral.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST = 400 };
static const char digits[] = "0123456789";

// The length of a whole number such as 12,345,678, or 0.
static size_t grouped_length(const char *text) {
  size_t length = strspn(text, digits);
  const size_t lead = length;
  const char mark = text[length];
  if (lead < 1 || lead > 3 || *text == '0' || !mark || !strchr(".,' ", mark)) return 0;
  while (text[length] == mark && strspn(text + length + 1, digits) == 3) length += 4;
  return length > lead ? length : 0;
}

// The exponent's sign and digits, "0" if `tail` is empty, or NULL if it is no exponent. Fortran
// drops the letter before three digits.
static const char *exponent_of(const char *tail, bool has_fraction) {
  if (!*tail) return "0";
  const bool has_letter = strchr("eEdDqQ", *tail) != NULL;
  const char *start = tail + has_letter, *first = start + (*start == '+' || *start == '-');
  const size_t count = strspn(first, digits);
  if (count == 0 || first[count]) return NULL;
  return has_letter || (has_fraction && first > start && count == 3) ? start : NULL;
}

// Reads `text`, whose whole part has `whole` characters.
static bool read_parts(const char *text, size_t whole, double *value, char *decimal_mark) {
  char plain[LONGEST + 8];
  size_t length = 0, fraction = 0;
  for (size_t i = 0; i < whole; i++)
    if (strchr(digits, text[i])) plain[length++] = text[i];
  const char *tail = text + whole;
  *decimal_mark = '\0';
  if (*tail == '.' || *tail == ',') {
    *decimal_mark = *tail++;
    fraction = strspn(tail, digits);
    if (*decimal_mark == ',' && fraction == 0) return false;
  }
  const char *exponent = exponent_of(tail + fraction, fraction > 0);
  if (!exponent || length + fraction == 0) return false;
  (void)snprintf(plain + length, sizeof plain - length, ".%.*se%s", (int)fraction, tail, exponent);
  *value = strtod(plain, NULL);
  return isfinite(*value);
}

static bool parse_unsigned(const char *text, numeral *number) {
  const size_t lead = strspn(text, digits), grouped = grouped_length(text);
  const char mark = text[lead];
  if (read_parts(text, lead, &number->value, &number->decimal_mark)) {
    if (grouped == 0 || text[grouped]) return true;
    number->doubtful_mark = mark;
    return read_parts(text, grouped, &number->grouped_value, &number->decimal_mark);
  }
  if (mark == '.' || mark == ',') number->group_mark = mark;
  return grouped > 0 && read_parts(text, grouped, &number->value, &number->decimal_mark) &&
         number->decimal_mark != mark;
}

bool numeral_parse(const char *text, numeral *number) {
  static const char dash[] = "\u2013";
  *number = (numeral){0};
  if (strlen(text) > LONGEST) return false;
  if (*text == '\'') text++; // how a spreadsheet marks a number as text
  const bool has_dash = strncmp(text, dash, strlen(dash)) == 0;
  const bool is_negative = has_dash || *text == '-';
  text += has_dash ? strlen(dash) : (size_t)(is_negative || *text == '+');
  if (!parse_unsigned(text, number)) return false;
  if (is_negative) {
    number->value = -number->value;
    number->grouped_value = -number->grouped_value;
  }
  return true;
}

bool is_numeral(const char *text) {
  numeral number;
  return numeral_parse(text, &number);
}
