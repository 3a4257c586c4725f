// Text as people save it: any line ending, UTF-8 or UTF-16, with or without a byte-order mark.
#ifndef PROGRAM_TEXT_H
#define PROGRAM_TEXT_H

#include <stdbool.h>

// Reads a whole file as UTF-8 whose lines end in '\n'. Exits if it cannot.
char *text_read(const char *path);

// The same, but curly quotes stay as they are, where text_read() makes them straight.
char *text_read_keeping_quotes(const char *path);

bool text_starts_with(const char *text, const char *start);

// Strips blanks from both ends, in place.
char *text_trim(char *text);

// Strips blanks, and then one pair of quotes, in place.
char *text_unquote(char *text);

// Whether all of `text` but blanks is one number, which may be infinite or NaN.
bool text_to_number(const char *text, double *number);

// The length of the UTF-8 character at `text`, or 0 if there is no valid one.
int text_character_length(const char *text);

// A copy in which the bytes that are not UTF-8 have been read as Latin-1.
char *text_as_utf8(const char *text);

// For a message: `text` if it is short, and else its start and "...".
const char *text_excerpt(const char *text);

#endif
