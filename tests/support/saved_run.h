// Small runs whose checkpoints have a remade mesh, and between them every array of version 2.
#ifndef TEST_SAVED_RUN_H
#define TEST_SAVED_RUN_H

#include "vessel.h"

typedef enum { SAVED_PERIODIC, SAVED_BEACH, SAVED_BODY, SAVED_KINDS } saved_kind;

typedef struct {
  vessel v;
  sthedg_body *body;
} saved_run;

// A run at its start, which can read the file.
saved_run saved_run_create(saved_kind kind);
void saved_run_destroy(saved_run *self);

// Remeshes a run, takes a step, and writes its checkpoint.
void saved_run_write(saved_kind kind, const char *path);

// Does what a host would after reading: queries, a step and a remesh. Returns the first failure.
sthedg_status saved_run_go_on(const saved_run *self);

#endif
