// The points at which the interface meets a tank's walls.
#ifndef PROGRAM_CONTACTS_H
#define PROGRAM_CONTACTS_H

#include "tank/boundaries.h"

// Checks the contact angles, and returns the mover `asked` unless they need the one for curves.
int contacts_choose_mover(const boundaries *self, int asked, const fluids *constants);

// Gives the mover its contact angles, and warns of curves that end on a no-slip wall. Call it after
// boundaries_set(), and before the interface moves.
void contacts_set(const boundaries *self, const model *state);

#endif
