// Boundaries that move: as they are told, or freely.
#ifndef PROGRAM_BODIES_H
#define PROGRAM_BODIES_H

#include "model/stepper.h"
#include "tank/flume.h"

// The options. Each value begins with the name of a boundary.
typedef struct bodies {
  option_list moves, centres, masses, freedoms, starts, springs, dampers;
} bodies;

// Adds the section "Bodies".
void bodies_options(options *table, bodies *self);

// The option that makes a boundary move, or NULL if all rest.
const char *bodies_first_option(const bodies *self);

// Adds them to the model, once the boundaries have their conditions and before the initial waves.
void bodies_create(const bodies *self, const flume *site, const schedule *plan, model *state);

// Warns if the steps are too long for a motion of that period. `cause` names its option.
void bodies_review_period(const char *cause, double period, const schedule *plan,
                          const model *state);

#endif
