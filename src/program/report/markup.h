// Any bytes as text that stays text in XML, HTML and JSON.
#ifndef PROGRAM_MARKUP_H
#define PROGRAM_MARKUP_H

#include <stdio.h>

// For the content of an element, or for a quoted attribute.
void markup_put_text(FILE *file, const char *text);

// A JSON string with its quotes, which cannot end the script element that holds it.
void markup_put_string(FILE *file, const char *text);

// A JSON number, or null, with the digits that tell values apart to 1e-5 of `range`.
void markup_put_number(FILE *file, double value, double range);

#endif
