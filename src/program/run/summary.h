// The summary, the plots and the report. run.h declares what programs add to them.
#ifndef PROGRAM_SUMMARY_H
#define PROGRAM_SUMMARY_H

#include "run/run.h"

// On rank 0: before the first step, and after the last if the history is whole.
void summary_begin(const model *state);
void summary_add_history(const run_settings *settings, const csv_table *history);

#endif
