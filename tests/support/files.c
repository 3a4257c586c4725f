#include "files.h"

#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

sth_buffer read_file(const char *path) {
  FILE *file = fopen(path, "rb");
  if (!file) fail_test("cannot open %s", path);
  sth_buffer content = {0};
  char chunk[BUFSIZ];
  for (size_t count = sizeof chunk; count == sizeof chunk;) {
    count = fread(chunk, 1, sizeof chunk, file);
    sth_buffer_append(&content, chunk, (isize)count);
  }
  fclose(file);
  assert_non_null(content.data);
  return content;
}

void write_file(const char *path, const void *bytes, isize size) {
  unlink(path); // some file systems flush a file that is overwritten
  FILE *file = fopen(path, "wb");
  assert_non_null(file);
  assert_int_equal(fwrite(bytes, 1, (size_t)size, file), size);
  assert_int_equal(fclose(file), 0);
}

bool same_files(const char *first, const char *second) {
  sth_buffer a = read_file(first), b = read_file(second);
  const bool same = a.size == b.size && memcmp(a.data, b.data, (size_t)a.size) == 0;
  sth_buffer_free(&a);
  sth_buffer_free(&b);
  return same;
}

void run_program(const char *const *arguments) {
  // A clean environment, or a program that uses MPI would take itself for a part of this job.
  char *const environment[] = {"PATH=/usr/local/bin:/usr/bin:/bin", "HOME=/nonexistent",
                               "OMPI_MCA_pml=ob1", "OMPI_MCA_ess_singleton_isolated=1", NULL};
  pid_t child = 0;
  int status = -1;
  if (posix_spawnp(&child, arguments[0], NULL, NULL, (char *const *)arguments, environment) != 0)
    fail_test("cannot start %s", arguments[0]);
  if (waitpid(child, &status, 0) != child || status != 0) fail_test("%s failed", arguments[0]);
}

void limit_file_size(long size) {
  struct rlimit limit;
  assert_int_equal(getrlimit(RLIMIT_FSIZE, &limit), 0);
  limit.rlim_cur = size < 0 ? limit.rlim_max : (rlim_t)size;
  assert_int_equal(setrlimit(RLIMIT_FSIZE, &limit), 0);
  signal(SIGXFSZ, SIG_IGN);
}

bool on_first_rank(void) { return sthedg_context_rank(test_context()) == 0; }

void wait_for_all_ranks(void) { assert_ok(sthedg_context_share_flag(test_context(), &(bool){0})); }
