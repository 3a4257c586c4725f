// The text of --help.
#include <stdlib.h>
#include <string.h>

#include "base/app.h"
#include "options/option.h"

static void print_option(const char *usage, const char *help, const char *value) {
  enum { WIDTH = 26 };
  const bool too_wide = strlen(usage) > WIDTH;
  if (too_wide) app_say("  --%s", usage);
  app_say("  %-*s  %s%s", WIDTH + 2, too_wide ? "" : app_format("--%s", usage), help,
          value ? app_format(" [%s]", value) : "");
}

static _Noreturn void print_help(const options *table) {
  app_say("Usage: %s %s[OPTION]...\n\n%s\n", app_name(), table->usage, table->about);
  print_option("help", "show this, with the defaults in brackets", NULL);
  print_option("case FILE", "read options from lines of the form 'name = value'", NULL);
  for (const option *entry = table->first; entry; entry = entry->next) {
    if (entry->kind == HEADING)
      app_say("\n%s:", entry->help);
    else
      print_option(app_format("%s %s", entry->name, entry->argument), entry->help,
                   option_text(entry));
  }
  exit(app_finish(APP_SUCCESS));
}

void options_help_if_asked(const options *table, int argc, char **argv) {
  for (int i = 1; i < argc; i++)
    if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0) print_help(table);
}
