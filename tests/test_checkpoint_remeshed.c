// Checkpoints of version 2: no damage within a sound envelope does harm, and bodies must match.
#include <string.h>

#include "io/envelope.h"
#include "support/files.h"
#include "support/saved_run.h"

#define FORMAT STHEDG_ERROR_FORMAT

static sth_buffer payload_of(saved_kind kind) {
  sth_buffer payload = {0};
  int version = 0;
  saved_run_write(kind, test_path("good"));
  assert_ok(sth_envelope_read(test_context(), test_path("good"), &version, &payload));
  assert_int_equal(version, STH_WITH_MESH);
  return payload;
}

static sthedg_status read_payload(const saved_run *run, const sth_buffer *payload, int version) {
  assert_ok(sth_envelope_write(test_context(), test_path("bad"), version, payload));
  return sthedg_checkpoint_read(run->v.slab, test_path("bad"));
}

// Reads the payload with another real at an offset.
static sthedg_status read_changed(const saved_run *run, const sth_buffer *payload, isize offset,
                                  double value) {
  sth_buffer changed = {0};
  sth_buffer_append(&changed, payload->data, offset);
  sth_buffer_put_double(&changed, value);
  sth_buffer_append(&changed, (const char *)payload->data + changed.size,
                    payload->size - changed.size);
  const sthedg_status status = read_payload(run, &changed, STH_WITH_MESH);
  sth_buffer_free(&changed);
  return status;
}

// Where the values of an array start.
static isize offset_of(const sth_buffer *payload, const char *name) {
  const char *label = memmem(payload->data, (size_t)payload->size, name, strlen(name) + 1);
  assert_non_null(label);
  return label - (const char *)payload->data + 48;
}

static void a_file_cut_short_changes_nothing(void **state) {
  (void)state;
  sth_buffer payload = payload_of(SAVED_BODY), file = read_file(test_path("good"));
  saved_run run = saved_run_create(SAVED_BODY);
  for (isize size = 0; size < file.size; size += 1 + file.size / 20) {
    write_file(test_path("bad"), file.data, size);
    assert_fails(sthedg_checkpoint_read(run.v.slab, test_path("bad")), FORMAT, "truncated");
  }
  // The checksum leaves out the version.
  assert_fails(read_payload(&run, &payload, STH_OF_FIRST_MESH), FORMAT, "checkpoint");
  for (const isize stride = payload.size / 40; payload.size > stride;) {
    payload.size -= stride;
    assert_fails(read_payload(&run, &payload, STH_WITH_MESH), FORMAT, "corrupt");
  }
  assert_int_equal(sthedg_slab_remesh_count(run.v.slab), 0);
  assert_ok(saved_run_go_on(&run));
  saved_run_destroy(&run);
  sth_buffer_free(&payload);
  sth_buffer_free(&file);
}

static void impossible_values_are_refused(void **state) {
  (void)state;
  static const char *const names[] = {"clock",         "past",         "displacement",
                                      "flow.velocity", "mover.curves", "mover.places",
                                      "mover.bodies"};
  sth_buffer payload = payload_of(SAVED_BODY);
  saved_run run = saved_run_create(SAVED_BODY);
  for (size_t i = 0; i < sizeof names / sizeof *names; i++)
    assert_fails(
        read_changed(&run, &payload, offset_of(&payload, names[i]), i % 2 ? NAN : INFINITY), FORMAT,
        names[i]);
  assert_fails(read_changed(&run, &payload, offset_of(&payload, "displacement"), -7e149), FORMAT,
               "holds -7e+149");
  assert_close(sthedg_slab_time(run.v.slab), 0, 0);
  saved_run_destroy(&run);
  sth_buffer_free(&payload);
}

// With the walls of a tank as bodies about (centre, 0), in that order.
static sthedg_status with_bodies(const char *first, const char *second, double centre,
                                 bool writes) {
  sthedg_mesh *mesh = NULL;
  sthedg_body *bodies[2] = {NULL, NULL};
  assert_ok(sthedg_mesh_create_tank(test_context(), -1, 1, 1, 1, 2, 1, 1, 0, &mesh));
  vessel v = vessel_create(mesh, water_setup(1));
  assert_ok(sthedg_body_create(v.mover, first, centre, 0, &bodies[0]));
  assert_ok(sthedg_body_create(v.mover, second, centre, 0, &bodies[1]));
  if (writes) assert_ok(sthedg_slab_remesh(v.slab, STHEDG_REMESH_NOW));
  const sthedg_status status = writes ? sthedg_checkpoint_write(v.slab, test_path("bodies"))
                                      : sthedg_checkpoint_read(v.slab, test_path("bodies"));
  for (int i = 0; i < 2; i++) sthedg_body_destroy(&bodies[i]);
  vessel_destroy(&v);
  return status;
}

static void other_bodies_are_refused(void **state) {
  (void)state;
  assert_ok(with_bodies("left", "right", 0, true));
  assert_ok(with_bodies("left", "right", 0, false));
  assert_fails(with_bodies("right", "left", 0, false), FORMAT, "in the same order");
  assert_fails(with_bodies("left", "right", 0.1, false), FORMAT, "with the same centres");
}

TEST_MAIN(cmocka_unit_test(a_file_cut_short_changes_nothing),
          cmocka_unit_test(impossible_values_are_refused),
          cmocka_unit_test(other_bodies_are_refused))
