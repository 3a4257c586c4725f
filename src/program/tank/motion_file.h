// A motion from a user's table.
#ifndef PROGRAM_MOTION_FILE_H
#define PROGRAM_MOTION_FILE_H

#include "sthedg/sthedg.h"

#include "tables/table.h"

// What follows the table, in the words of the warnings.
typedef struct motion_use {
  const char *option, *subject; // such as "--motion" and "the tank"
  const char *jolt;             // what becomes of a sudden start or stop
  double end_time;
} motion_use;

// Warns if the table does not suit the run's times. The motion lasts until the program ends.
sthedg_motion *motion_file_create(const table_data *data, motion_use use);

// Takes over a motion, and destroys it by whichever way the program leaves.
sthedg_motion *motion_keep(sthedg_motion *made);

#endif
