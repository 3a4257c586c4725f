// report.html: one page that shows a run, and needs no other file.
#ifndef PROGRAM_REPORT_H
#define PROGRAM_REPORT_H

#include "report/outline.h"

typedef struct report_body {
  const char *name; // as in its columns of the history
  double centre[2];
} report_body;

// The texts are lines that end in '\n'. Any member but `folder` may be null.
typedef struct report_contents {
  const char *folder;      // with the CSV files, as far as the run wrote them
  const char *title;       // such as the case's name; by default the folder
  const char *settings;    // "name = value", as in a case file
  const char *warnings;    // a line each, with the error that ended the run
  const char *summary;     // "key: value"; that of "status" heads the page
  outline_drawing outline; // whose owners are the bodies
  int body_count;
  const report_body *bodies;
} report_contents;

// Writes the page into the folder, and returns its path. If it cannot, it warns and returns NULL.
// Call it on one rank, once the run's files are closed.
const char *report_write(const report_contents *contents);

#endif
