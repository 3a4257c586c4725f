// The choice of steps: fixed or controlled, halved after a failure, and landing on given times.
#ifndef PROGRAM_STEPPER_H
#define PROGRAM_STEPPER_H

#include "model/model.h"

typedef struct schedule {
  double dt, end_time;
  double output_interval; // 0 for every step
  double step_error;      // the aim of step control, or 0 for fixed steps
  double min_dt, max_dt;  // 0 for dt / 64, and for no limit
} schedule;

typedef enum outcome {
  OUTCOME_DONE,
  OUTCOME_STOPPED,
  OUTCOME_FAILED,
  OUTCOME_TOUCHING,
  OUTCOME_REFUSED
} outcome;

// Adds a section of options, and checks them once they are parsed.
void schedule_options(options *table, schedule *plan);
void schedule_check(const schedule *plan);

// Whether `t` is the end time, round-off forgiven, or later.
bool schedule_has_ended(const schedule *plan, double t);

// Whether a step from `before` to `t` reaches an output time.
bool schedule_wants_output(const schedule *plan, double before, double t);

// Advances by one accepted step, and counts the rejected ones. Says why if it fails.
outcome stepper_advance(const model *state, const schedule *plan, int *rejections);

// Called on all ranks, in an open step. Returns false to stop as on a signal.
typedef struct step_hook {
  bool (*call)(void *user);
  void *user;
} step_hook;

outcome stepper_advance_with(const model *state, const schedule *plan, step_hook after_pass,
                             int *rejections);

// Opens the next step and drops it, for the warnings and refusals that come only then.
void stepper_rehearse(const model *state, const schedule *plan, bool with_pass);

// The exit status of a program that ends thus.
int outcome_status(outcome result);

#endif
