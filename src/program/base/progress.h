// Progress on standard error: a live line on a terminal, and otherwise a line for each tenth.
#ifndef PROGRAM_PROGRESS_H
#define PROGRAM_PROGRESS_H

#include <stdbool.h>

typedef struct progress {
  double start_time, end_time;
  double start_seconds, shown_seconds;
  int tenths_shown;
  bool quiet, terminal;
} progress;

progress progress_start(double start_time, double end_time, bool quiet);
void progress_show(progress *self, double t, int passes);

#endif
