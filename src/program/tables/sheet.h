// A text file as rows of cells, whatever separates them.
#ifndef PROGRAM_SHEET_H
#define PROGRAM_SHEET_H

#include <stdbool.h>

typedef struct sheet_row {
  int line;
  const char *text;
  bool is_comment; // its cells are those after the comment's mark
  int count;       // up to the last cell that is not empty
  int numbers;     // of cells that hold one
  const char **cells;
} sheet_row;

typedef struct sheet {
  const char *path;
  char separator; // ' ' for any run of blanks
  int count;
  sheet_row *rows; // without the empty ones
} sheet;

// Exits if the file cannot be read.
sheet sheet_read(const char *path);

// Without quotes and outer blanks; "" beyond the row's ends.
const char *sheet_cell(const sheet_row *row, int column);

// A row split anew at tabs and at two blanks or more, as for headings of several words.
sheet_row sheet_split_widely(const sheet_row *row);

#endif
