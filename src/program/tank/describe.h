// Describes a Gmsh mesh as the library reads it, or says why it cannot be used.
#ifndef PROGRAM_DESCRIBE_H
#define PROGRAM_DESCRIBE_H

#include <stdbool.h>

// The example takes more options than the command. Returns the status for main to return.
int describe_mesh(bool is_example, int argc, char **argv);

#endif
