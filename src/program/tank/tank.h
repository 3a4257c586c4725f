// A numerical wave tank: any Gmsh mesh or a generated one, set up by options or a case file.
#ifndef PROGRAM_TANK_H
#define PROGRAM_TANK_H

#include "tank/command.h"

// Reads the options, and runs or checks. Returns the status for main to return.
int tank_main(tank_command command, int argc, char **argv);

#endif
