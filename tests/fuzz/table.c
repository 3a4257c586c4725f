// Fuzzes the readers of tables and of case files. An input is a byte that picks the reader, and the
// file. Linked with --wrap=exit, since a refusal ends the program.
#include <math.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

#include "base/app.h"
#include "fuzz/fuzz.h"
#include "options/options.h"
#include "support/files.h"
#include "tables/table.h"

static jmp_buf refusal;
static bool is_reading;

_Noreturn void real_exit(int status) __asm__("__real_exit");
_Noreturn void wrapped_exit(int status) __asm__("__wrap_exit");

void wrapped_exit(int status) {
  if (is_reading) longjmp(refusal, 1);
  real_exit(status);
}

static void check_table(table_data data) {
  assert_true(data.rows > 0 && data.values[0]);
  for (int row = 0; row < data.rows; row++) {
    assert_true(row == 0 || data.values[0][row] > data.values[0][row - 1]);
    for (int i = 0; i < TABLE_MOST_COLUMNS && data.values[i]; i++)
      assert_true(isfinite(data.values[i][row]));
  }
}

static void read_case(const char *path) {
  static option_list list;
  list.count = 0;
  options *table = options_create("");
  options_flag(table, "quiet", &(bool){false}, "");
  options_real(table, "dt T", POSITIVE, &(double){0}, "");
  options_integer(table, "degree K", 1, 4, &(int){0}, "");
  options_choice(table, "rule flux|nodal", &(int){0}, "");
  options_input(table, "mesh FILE", &(const char *){NULL}, "");
  options_named_inputs(table, "move NAME=FILE", &list, "");
  options_read_case(table, path);
}

static void read_as(int kind, const char *path) {
  static const table_column reference[] = {{TABLE_TIME_NAMES, UNIT_TIME, true, NULL},
                                           {"amplitude|amp", UNIT_NONE, true, NULL}};
  switch (kind) {
  case 0: check_table(table_read_series(path)); break;
  case 1: check_table(table_read_motion(path)); break;
  case 2: check_table(table_read(path, COUNT_OF(reference), reference)); break;
  default: read_case(path);
  }
}

int LLVMFuzzerInitialize(const int *argc, char ***argv) {
  (void)argc, (void)argv;
  static const char *const seeds[] = {
      "0Flume in cm\n;Time;Probe 3\n;ms;cm\n0;0;0,00\n1;50;0,42\n2;1.000,5;\"0,81\"\ntotal;3\n",
      "1sep=|\r\nt (s)|x_mm|r [\u00b0]\r\n0|1|2 #\r\n1|='2'|\u22123D-1\r\n2|\uff11|0.5-100\r\n",
      "2# t in s\t\tamp/%\n\"a\nb\"\n0\t\t1\n1\t\t\u201c1,234\u201d\n2\t\t#N/A\n",
      "0\xff\xfe\x31\x21\x32\x21",
      "3dt = 0.1 # s\n--degree 2\nRule: 'flux'\nquiet\nmesh = $'a\\x41'\nmove = a=\"b c\"\n"};
  for (int i = 0; i < COUNT_OF(seeds); i++)
    write_file(test_path(app_format("corpus/seed-%d", i)), seeds[i], (isize)strlen(seeds[i]));
  return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  if (size == 0) return 0;
  write_file(test_path("file"), data + 1, (isize)size - 1);
  is_reading = true;
  if (setjmp(refusal) == 0) read_as(data[0] % 4, test_path("file"));
  is_reading = false;
  return app_finish(APP_SUCCESS);
}
