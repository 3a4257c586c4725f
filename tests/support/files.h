// Files and other programs, for the tests of input and output.
#ifndef TEST_FILES_H
#define TEST_FILES_H

#include "harness.h"
#include "io/buffer.h"

// The bytes of a file, followed by a null byte. Free them with sth_buffer_free().
sth_buffer read_file(const char *path);

void write_file(const char *path, const void *bytes, isize size);
bool same_files(const char *first, const char *second);

// Runs a program with arguments, and asserts that it succeeds.
#define RUN_PROGRAM(...) run_program((const char *const[]){__VA_ARGS__, NULL})
void run_program(const char *const *arguments);

// Meshes tests/data/basin.geo with Gmsh and the given options into test_path(name).
#define MESH_BASIN(name, ...)                                                                      \
  RUN_PROGRAM("gmsh", "-v", "1", "-2", __VA_ARGS__, "tests/data/basin.geo", "-o", test_path(name))

// Makes every write beyond `size` bytes of a file fail, as on a full disk. -1 lifts the limit.
void limit_file_size(long size);

bool on_first_rank(void);
void wait_for_all_ranks(void);

#endif
