#include "report/markup.h"

#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "tables/text.h"

static void put_escaped(FILE *file, const char *text, bool is_json) {
  while (*text) {
    const int length = text_character_length(text);
    if (length == 0 || (unsigned char)*text < ' ')
      fputs(*text == '\t' ? " " : "\ufffd", file);
    else if (strchr("<>&\"'", *text) || (is_json && *text == '\\'))
      fprintf(file, is_json ? "\\u%04x" : "&#%d;", *text);
    else
      fwrite(text, 1, (size_t)length, file);
    text += length > 0 ? length : 1;
  }
}

void markup_put_text(FILE *file, const char *text) { put_escaped(file, text, false); }

void markup_put_string(FILE *file, const char *text) {
  fputc('"', file);
  put_escaped(file, text, true);
  fputc('"', file);
}

void markup_put_number(FILE *file, double value, double range) {
  const double digits = range > 0 ? 6 + floor(log10(fabs(value) / range) + 0.5) : 15;
  if (isfinite(value))
    fprintf(file, "%.*g", (int)fmin(fmax(digits, 3), 17), value);
  else
    fputs("null", file);
}
