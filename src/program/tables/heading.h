// The names and units in the headings of columns.
#ifndef PROGRAM_HEADING_H
#define PROGRAM_HEADING_H

#include "tables/unit.h"

// A unit of `kind` that a sentence names without a number before it, as in "heights in cm".
const unit *heading_mentioned_unit(const char *sentence, unit_kind kind);

typedef struct heading {
  const char *name;
  const char *unit; // as written, and perhaps no known one; "" if there is none
} heading;

// Takes apart "t (ms)", "t [ms]", "t/ms", "t, ms", "t in ms", "t_ms", "tMs" and a bare "ms".
heading heading_parse(const char *text);

// The unit in a cell of a row of units, without its brackets; "" for a dash or the like.
const char *heading_unit(const char *text);

// The place of `name` among `names`, which stand between '|', or -1. Letter case, blanks and
// punctuation do not count.
int heading_rank(const char *name, const char *names);

#endif
