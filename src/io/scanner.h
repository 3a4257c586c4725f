// Reads the numbers and words of a Gmsh file, as text or binary. The first failure sticks: it sets
// `status` and a message with the place, and later reads give zeros.
#ifndef STH_SCANNER_H
#define STH_SCANNER_H

#include "core/context.h"

enum { STH_WORD_SIZE = 96 };

typedef struct sth_scanner {
  sthedg_context *context;
  const char *path;
  const char *start, *next, *end; // a null byte follows the end
  const char *place;              // where the last item began
  char section[STH_WORD_SIZE];
  bool file_is_binary, big_endian;
  bool binary;   // the present part of the file is
  int size_size; // bytes of a binary size_t
  sthedg_status status;
} sth_scanner;

__attribute__((format(printf, 2, 3))) void sth_scan_fail(sth_scanner *s, const char *format, ...);

static inline bool sth_scan_ok(const sth_scanner *s) { return s->status == STHEDG_OK; }

// `what` names the item in messages.
int sth_scan_int(sth_scanner *s, const char *what);
isize sth_scan_size(sth_scanner *s, const char *what);
double sth_scan_double(sth_scanner *s, const char *what);

// The number of the items that follow, each of at least `numbers` numbers. They must fit the file.
isize sth_scan_count(sth_scanner *s, const char *items, isize numbers);

// Skips a word if it comes next.
bool sth_scan_word(sth_scanner *s, const char *word);

// The rest of the line, without the blanks around it.
const char *sth_scan_rest(sth_scanner *s, isize *length);

// In text, refuses anything more on the line.
void sth_scan_end_line(sth_scanner *s);

// Goes on at the next line, in binary if the file is.
void sth_scan_begin_data(sth_scanner *s);

// Enters the next section and names it in `section`. False at the end of the file.
bool sth_scan_open_section(sth_scanner *s);
void sth_scan_close_section(sth_scanner *s);
void sth_scan_skip_section(sth_scanner *s);

#endif
