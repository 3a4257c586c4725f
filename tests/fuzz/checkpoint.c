// Fuzzes the reader of checkpoints, and the run that goes on from what it takes. An input is a byte
// that picks the run, and a payload. The envelope around it is sound.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fuzz/fuzz.h"
#include "io/envelope.h"
#include "support/files.h"
#include "support/saved_run.h"

static void write_seed(saved_kind kind) {
  sth_buffer payload = {0}, seed = {0};
  saved_run_write(kind, test_path("file"));
  assert_ok(sth_envelope_read(test_context(), test_path("file"), &(int){0}, &payload));
  sth_buffer_put_integer(&seed, kind, 1);
  sth_buffer_append(&seed, payload.data, payload.size);
  char name[32];
  (void)snprintf(name, sizeof name, "corpus/seed-%d", kind);
  write_file(test_path(name), seed.data, seed.size);
  sth_buffer_free(&payload);
  sth_buffer_free(&seed);
}

int LLVMFuzzerInitialize(const int *argc, char ***argv) {
  (void)argc, (void)argv;
  for (saved_kind kind = SAVED_PERIODIC; kind < SAVED_KINDS; kind++) write_seed(kind);
  return 0;
}

// The payload is mostly reals, some of them indices, which changes of bytes would seldom keep
// valid.
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
  if (size < 16 || rand_r(&seed) % 4 == 0) return LLVMFuzzerMutate(data, size, room);
  const size_t places = (size - 5) / 4;
  uint8_t *const target = data + 1 + 4 * ((size_t)rand_r(&seed) % places);
  double old = 0, other = 0;
  memcpy(&old, target, sizeof old);
  memcpy(&other, data + 1 + 4 * ((size_t)rand_r(&seed) % places), sizeof other);
  const double values[] = {other,     old + 1,     old - 1, -old,   0,     1,
                           1.1 * old, old + 0.125, 1e10,    -1e300, 1e300, 1e-300};
  memcpy(target, &values[(size_t)rand_r(&seed) % (sizeof values / sizeof *values)], sizeof old);
  return size;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static saved_run runs[SAVED_KINDS];
  if (size == 0) return 0;
  const saved_kind kind = (saved_kind)(data[0] % SAVED_KINDS);
  saved_run *const run = &runs[kind];
  if (!run->v.slab) *run = saved_run_create(kind);
  sth_buffer payload = {0};
  sth_buffer_append(&payload, data + 1, (isize)size - 1);
  assert_ok(sth_envelope_write(test_context(), test_path("file"), STH_WITH_MESH, &payload));
  sth_buffer_free(&payload);
  const sthedg_status status = sthedg_checkpoint_read(run->v.slab, test_path("file"));
  if (status == STHEDG_OK)
    (void)saved_run_go_on(run);
  else
    assert_fails(status, STHEDG_ERROR_FORMAT, "checkpoint");
  assert_ok(sthedg_context_clear_warnings(test_context()));
  return 0;
}
