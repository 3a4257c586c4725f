// How a run takes over its output folder, so that no result is lost.
#ifndef PROGRAM_HANDOVER_H
#define PROGRAM_HANDOVER_H

#include "folder/folder.h"
#include "run/run.h"

typedef struct handover {
  earlier_results earlier;
  probe extra;
  int written; // of its columns
} handover;

// Decides, once any checkpoint is restored. Names the settings that have changed, and exits if the
// history cannot be continued. Changes no file. Collective.
handover handover_plan(const model *state, const run_settings *settings, probe extra);

// Sets earlier results aside, saves the settings, and opens the files. Collective.
recorder handover_carry_out(handover plan, const model *state, const run_settings *settings);

#endif
