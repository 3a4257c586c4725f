// Checkpoint files, which replace no file of another kind.
#ifndef PROGRAM_CHECKPOINTS_H
#define PROGRAM_CHECKPOINTS_H

#include "sthedg/sthedg.h"

// Whether the file begins as a checkpoint does, gzipped or not.
bool checkpoint_is_at(const char *path);

// Whether it carries a mesh of its own. Collective.
bool checkpoint_is_remeshed(const char *path);

// Refuses the value of --checkpoint if another kind of file is there, or if the run will write one
// there, in the folder `output`. Collective.
void checkpoint_check_path(const char *path, const char *output);

// Warns and returns false if it cannot. Collective.
bool checkpoint_write(const sthedg_slab *slab, const char *path);

#endif
