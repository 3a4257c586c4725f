// The commands that set up a tank, and where each takes its options from.
#ifndef PROGRAM_COMMAND_H
#define PROGRAM_COMMAND_H

#include "run/run.h"

typedef enum tank_command { TANK_EXAMPLE, TANK_RUN, TANK_RESUME, TANK_CHECK } tank_command;

// An empty table with the command's help.
options *command_options(tank_command command);

// Reads the command's case file or output folder, and then the options over that.
void command_parse(tank_command command, run_settings *settings, int argc, char **argv);

#endif
