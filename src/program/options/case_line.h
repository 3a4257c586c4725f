// A line of a case file.
#ifndef PROGRAM_CASE_LINE_H
#define PROGRAM_CASE_LINE_H

#include <stdbool.h>

// Takes "name = value", "name: value" and "--name value", with '_' for '-' and in either case.
// Returns whether the line, which it changes, sets an option.
bool case_line_split(char *line, const char **name, const char **value);

// A line, with its end, that splits into exactly this name and value.
const char *case_line_join(const char *name, const char *value);

#endif
