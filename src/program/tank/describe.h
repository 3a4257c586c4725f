// Describes a Gmsh mesh as the library reads it, or says why it cannot be used.
#ifndef PROGRAM_DESCRIBE_H
#define PROGRAM_DESCRIBE_H

// `usage` is for options_usage(), or NULL. Returns the status for main to return.
int describe_mesh(const char *usage, int argc, char **argv);

#endif
