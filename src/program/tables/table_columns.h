// Where in a sheet the wanted columns are, and which units they have.
#ifndef PROGRAM_TABLE_COLUMNS_H
#define PROGRAM_TABLE_COLUMNS_H

#include "tables/table_header.h"
#include "tables/unit.h"

typedef struct column_source {
  int index;         // among a row's cells, or -1 if the column is missing
  const char *name;  // the one that the caller wants
  const char *label; // for messages: "column 2" or "column 'eta (cm)'"
  const unit *from, *to;
} column_source;

typedef struct columns {
  column_source sources[TABLE_MOST_COLUMNS];
} columns;

// Exits unless each required column is found beyond doubt, or with a warning that names the doubt.
// If lenient, rival names and unclear units get such a warning too.
columns columns_find(const sheet *file, const header *top, int count, const table_column *wanted,
                     bool is_lenient);

#endif
