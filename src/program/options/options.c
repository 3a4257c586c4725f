#include "options/options.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/app.h"
#include "base/files.h"
#include "base/spelling.h"
#include "options/case_line.h"
#include "tables/text.h"

typedef enum option_kind { HEADING, FLAG, REAL, INTEGER, CHOICE, TEXT, INPUT, LIST } option_kind;

typedef struct option {
  option_kind kind;
  const char *name, *argument, *help;
  option_range range;
  int least, most;
  bool given, takes_files;
  int saved_count; // of a list's first values, which came from saved settings
  union {
    bool *flag;
    double *real;
    int *integer;
    const char **text;
    option_list *list;
  };
  struct option *next;
} option;

struct options {
  const char *about, *usage;
  int count;
  option *first, **end;
};

// Where a value comes from. `place` opens a message about it, and `folder` a relative path.
typedef struct source {
  const char *place, *folder;
  bool is_saved;
} source;

options *options_create(const char *about) {
  options *table = app_allocate(1, sizeof *table);
  *table = (options){.about = about, .usage = "", .end = &table->first};
  return table;
}

void options_usage(options *table, const char *words) { table->usage = app_format("%s ", words); }

static void add(options *table, const char *usage, const char *help, option entry) {
  char *argument = app_format("%s", usage);
  entry.name = strsep(&argument, " ");
  entry.argument = argument ? argument : "";
  entry.help = help;
  option *stored = app_allocate(1, sizeof *stored);
  *stored = entry;
  *table->end = stored;
  table->end = &stored->next;
  table->count++;
}

void options_heading(options *table, const char *heading) {
  add(table, "", heading, (option){.kind = HEADING});
}

void options_flag(options *table, const char *usage, bool *value, const char *help) {
  add(table, usage, help, (option){.kind = FLAG, .flag = value});
}

void options_real(options *table, const char *usage, option_range range, double *value,
                  const char *help) {
  add(table, usage, help, (option){.kind = REAL, .range = range, .real = value});
}

void options_integer(options *table, const char *usage, int least, int most, int *value,
                     const char *help) {
  add(table, usage, help,
      (option){.kind = INTEGER, .least = least, .most = most, .integer = value});
}

void options_choice(options *table, const char *usage, int *value, const char *help) {
  add(table, usage, help, (option){.kind = CHOICE, .integer = value});
}

void options_text(options *table, const char *usage, const char **value, const char *help) {
  add(table, usage, help, (option){.kind = TEXT, .text = value});
}

void options_input(options *table, const char *usage, const char **value, const char *help) {
  add(table, usage, help, (option){.kind = INPUT, .text = value});
}

void options_list(options *table, const char *usage, option_list *values, const char *help) {
  add(table, usage, help, (option){.kind = LIST, .list = values});
}

void options_named_inputs(options *table, const char *usage, option_list *values,
                          const char *help) {
  add(table, usage, help, (option){.kind = LIST, .list = values, .takes_files = true});
}

bool options_is_path(const char *value) {
  char *rest = app_format("%s", value);
  const char *first = text_trim(strsep(&rest, ","));
  return *first && !text_to_number(first, &(double){0});
}

// The file that a value ends with, or NULL.
static const char *path_in(const option *entry, const char *value) {
  if (entry->kind == INPUT) return value;
  const char *equals = entry->takes_files ? strchr(value, '=') : NULL;
  return equals && options_is_path(equals + 1) ? equals + 1 : NULL;
}

static const char *locate(const option *entry, const char *value, source from) {
  const char *path = path_in(entry, value);
  if (!path) return value;
  const char *bare = entry->kind == INPUT ? path : text_unquote(app_format("%s", path));
  return app_format("%.*s%s%s", (int)(path - value), value, *bare == '/' ? "" : from.folder, bare);
}

// Word `index` of "a|b|c", or NULL.
static const char *choice_at(const char *choices, int index) {
  if (index < 0) return NULL;
  char *rest = app_format("%s", choices);
  for (int i = 0; i < index; i++) strsep(&rest, "|");
  return strsep(&rest, "|");
}

// The index of `word` in "a|b|c", or -1.
static int choice_index(const char *choices, const char *word) {
  char *rest = app_format("%s", choices);
  for (int i = 0; rest; i++)
    if (strcasecmp(strsep(&rest, "|"), word) == 0) return i;
  return -1;
}

// NULL for a value outside the option's range, which stands for "not given".
static const char *default_text(const option *entry) {
  switch (entry->kind) {
  case REAL:
    return entry->range == POSITIVE && *entry->real == 0 ? NULL : app_format("%g", *entry->real);
  case INTEGER: return *entry->integer < entry->least ? NULL : app_format("%d", *entry->integer);
  case CHOICE: return choice_at(entry->argument, *entry->integer);
  case TEXT: return *entry->text;
  default: return NULL;
  }
}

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
                   default_text(entry));
  }
  exit(app_finish(APP_SUCCESS));
}

static option *look_up(const options *table, const char *name) {
  for (option *entry = table->first; entry; entry = entry->next)
    if (entry->kind != HEADING && strcmp(entry->name, name) == 0) return entry;
  return NULL;
}

// The end of a message about a word that is no option.
static const char *way_out(const options *table, const char *word) {
  const char **names = app_allocate((size_t)table->count + 2, sizeof *names);
  int count = 0;
  for (const option *entry = table->first; entry; entry = entry->next)
    if (entry->kind != HEADING) names[count++] = entry->name;
  names[count++] = "help";
  if (strcmp(word, "case") != 0) names[count++] = "case";
  const char *nearest = spelling_nearest(word, count, names);
  if (nearest) return app_format("did you mean --%s?", nearest);
  const int command = (int)strcspn(table->usage, " ");
  return app_format("see %s %.*s--help", app_name(), command + 1, table->usage);
}

static option *find(const options *table, const char *name, source from) {
  option *entry = look_up(table, name);
  if (entry) return entry;
  app_refuse("%sunknown option '%s'; %s", from.place, text_excerpt(name), way_out(table, name));
}

static _Noreturn void refuse_value(const option *entry, const char *value, source from,
                                   const char *expected) {
  const bool comma = entry->kind == REAL && strchr(value, ',');
  app_refuse("%s--%s needs %s, not '%s'%s", from.place, entry->name, expected, text_excerpt(value),
             comma ? "; write decimals with a point" : "");
}

static bool parse_flag(const option *entry, const char *value, source from) {
  const int index = *value ? choice_index("false|true|no|yes|off|on|0|1", value) : 1;
  if (index < 0) refuse_value(entry, value, from, "no value, or true or false");
  return index % 2 == 1;
}

static double parse_real(const option *entry, const char *value, source from) {
  static const char *const expected[] = {"a finite number", "a number that is not negative",
                                         "a positive number"};
  double x = 0;
  if (!text_to_number(value, &x) || !isfinite(x) || (entry->range != ANY_NUMBER && x < 0) ||
      (entry->range == POSITIVE && x == 0))
    refuse_value(entry, value, from, expected[entry->range]);
  return x;
}

static int parse_integer(const option *entry, const char *value, source from) {
  double x = 0;
  if (!text_to_number(value, &x) || x != floor(x) || x < entry->least || x > entry->most)
    refuse_value(entry, value, from,
                 app_format("a whole number from %d to %d", entry->least, entry->most));
  return (int)x;
}

static int parse_choice(const option *entry, const char *value, source from) {
  const int index = choice_index(entry->argument, value);
  if (index < 0) refuse_value(entry, value, from, app_format("one of %s", entry->argument));
  return index;
}

// Whether two values of a list are the same, or begin with the same "NAME=".
static bool have_one_subject(const option *entry, const char *a, const char *b) {
  const char *equals = entry->takes_files ? strchr(a, '=') : strrchr(a, '=');
  return equals ? strncmp(a, b, (size_t)(equals + 1 - a)) == 0 : strcmp(a, b) == 0;
}

// A value that restates a saved one takes its place, so that gauges keep their columns.
static void append(option *entry, const char *value, source from) {
  option_list *list = entry->list;
  for (int i = entry->saved_count - 1; i >= 0 && !from.is_saved; i--) {
    if (!have_one_subject(entry, value, list->values[i])) continue;
    list->values[i] = value;
    return;
  }
  if (list->count == OPTION_LIST_CAPACITY)
    app_refuse("%s--%s is given more than %d times", from.place, entry->name, OPTION_LIST_CAPACITY);
  list->values[list->count++] = value;
  entry->saved_count += from.is_saved;
}

static void set(option *entry, const char *value, source from) {
  entry->given = true;
  if (entry->kind != FLAG && !*value)
    app_refuse("%s--%s needs a value: %s", from.place, entry->name, entry->argument);
  switch (entry->kind) {
  case FLAG: *entry->flag = parse_flag(entry, value, from); break;
  case REAL: *entry->real = parse_real(entry, value, from); break;
  case INTEGER: *entry->integer = parse_integer(entry, value, from); break;
  case CHOICE: *entry->integer = parse_choice(entry, value, from); break;
  case TEXT: *entry->text = value; break;
  case INPUT: *entry->text = locate(entry, value, from); break;
  case LIST: append(entry, locate(entry, value, from), from); break;
  case HEADING: break;
  }
}

static void read_case(const options *table, const char *path, bool is_saved) {
  if (!*path) app_refuse("--case needs a value: FILE");
  const char *folder = file_folder(path), *name = NULL, *value = NULL;
  char *rest = text_read(path);
  bool sets_any = false;
  for (int number = 1; rest; number++) {
    if (!case_line_split(strsep(&rest, "\n"), &name, &value)) continue;
    const source from = {app_format("%s:%d: ", path, number), folder, is_saved};
    set(find(table, name, from), value, from);
    sets_any = true;
  }
  if (!sets_any && !is_saved) app_caution("the case file %s is empty: it sets no option", path);
}

void options_read_case(const options *table, const char *path) { read_case(table, path, false); }
void options_read_saved(const options *table, const char *path) { read_case(table, path, true); }

static void help_if_asked(const options *table, int argc, char **argv) {
  for (int i = 1; i < argc; i++)
    if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0) print_help(table);
}

// Whether the word after the option argv[i] is its value.
static bool takes_next(const options *table, int argc, char **argv, int i) {
  const option *entry = look_up(table, argv[i] + strspn(argv[i], "-"));
  return !strchr(argv[i], '=') && !(entry && entry->kind == FLAG) && i + 1 < argc &&
         strncmp(argv[i + 1], "--", 2) != 0;
}

const char *options_take_operand(const options *table, const char *kind, int *argc, char **argv) {
  help_if_asked(table, *argc, argv);
  const char *operand = NULL;
  int kept = 1;
  for (int i = 1; i < *argc; i++) {
    if (argv[i][0] == '-') {
      if (takes_next(table, *argc, argv, i)) argv[kept++] = argv[i++];
      argv[kept++] = argv[i];
      continue;
    }
    if (operand) app_refuse("takes one %s, not both '%s' and '%s'", kind, operand, argv[i]);
    operand = argv[i];
  }
  *argc = kept;
  return operand;
}

void options_parse(const options *table, int argc, char **argv) {
  const source command_line = {"", "", false};
  help_if_asked(table, argc, argv);
  for (int i = 1; i < argc; i++) {
    if (strncmp(argv[i], "--", 2) != 0)
      app_refuse("'%s' is not an option; %s", argv[i],
                 way_out(table, argv[i] + strspn(argv[i], "-")));
    char *value = app_format("%s", argv[i] + 2);
    const char *name = strsep(&value, "=");
    option *entry = strcmp(name, "case") == 0 ? NULL : find(table, name, command_line);
    if (takes_next(table, argc, argv, i)) value = argv[++i];
    if (entry)
      set(entry, value ? value : "", command_line);
    else
      options_read_case(table, value ? value : "");
  }
}

bool options_given(const options *table, const char *name) {
  return find(table, name, (source){"", "", false})->given;
}

// As text that gives the value back exactly, or NULL if the option has none.
static const char *exact_text(const option *entry) {
  if (entry->kind == FLAG) return *entry->flag ? "true" : "false";
  if (entry->kind == INPUT) return *entry->text;
  const char *text = default_text(entry);
  if (entry->kind != REAL || !text) return text;
  text = app_format("%.15g", *entry->real);
  return strtod(text, NULL) == *entry->real ? text : app_format("%.17g", *entry->real);
}

option_states options_state(const options *table) {
  option_states all = {0, app_allocate((size_t)table->count, sizeof *all.items)};
  for (const option *entry = table->first; entry; entry = entry->next) {
    if (entry->kind == HEADING) continue;
    const char **single = app_allocate(1, sizeof *single);
    *single = exact_text(entry);
    const bool is_list = entry->kind == LIST;
    const int count = is_list ? entry->list->count : *single != NULL;
    const char *const *values = is_list ? entry->list->values : single;
    const char **paths = app_allocate((size_t)count, sizeof *paths);
    for (int i = 0; i < count; i++) paths[i] = path_in(entry, values[i]);
    all.items[all.count++] = (option_state){entry->name, count, values, entry->given, paths};
  }
  return all;
}

const char *options_split_named(const char *text, const char **name) {
  char *copy = app_format("%s", text), *equals = strrchr(copy, '=');
  if (equals) *equals = '\0';
  *name = text_unquote(copy);
  return equals ? text_trim(equals + 1) : copy;
}

int options_numbers(const char *name, const char *text, int least, int most, double *numbers) {
  char *rest = app_format("%s", text);
  int count = 0;
  bool valid = true;
  for (; rest && valid; count++)
    valid = count < most && text_to_number(strsep(&rest, ","), &numbers[count]) &&
            isfinite(numbers[count]);
  if (valid && count >= least) return count;
  if (most == 1) app_refuse("--%s needs a number, not '%s'", name, text_excerpt(text));
  app_refuse("--%s needs %s numbers between commas, not '%s'", name,
             least == most ? app_format("%d", least) : app_format("%d to %d", least, most),
             text_excerpt(text));
}
