#include "tank/condition.h"

#include <string.h>
#include <strings.h>

#include "base/app.h"
#include "options/options.h"
#include "tables/text.h"

static const struct {
  const char *word;
  int numbers;
} kinds[] = {[CONDITION_WALL] = {"wall", 0},         [CONDITION_SLIP] = {"slip", 0},
             [CONDITION_DRAIN] = {"drain", 0},       [CONDITION_OUTLET] = {"outlet", 0},
             [CONDITION_OPEN] = {"open", 0},         [CONDITION_FREE] = {"free", 0},
             [CONDITION_NONE] = {"none", 0},         [CONDITION_VELOCITY] = {"velocity", 2},
             [CONDITION_PARABOLA] = {"parabola", 1}, [CONDITION_NAVIER] = {"navier", 1}};

condition condition_read(const char *text) {
  condition self = {0};
  const char *whole = options_split_named(text, &self.name);
  char *rest = app_format("%s", whole);
  const char *word = text_trim(strsep(&rest, ":"));
  for (int kind = 0; kind < COUNT_OF(kinds); kind++) {
    const int count = kinds[kind].numbers;
    if (strcasecmp(word, kinds[kind].word) != 0 || (count > 0) != (rest != NULL)) continue;
    self.kind = (condition_kind)kind;
    if (count == 0) return self;
    self.numbers = app_allocate((size_t)count, sizeof *self.numbers);
    options_numbers(app_format("boundary %s", kinds[kind].word), rest, count, count, self.numbers);
    if (kind == CONDITION_NAVIER && self.numbers[0] <= 0)
      app_refuse("--boundary %s needs a positive slip length; for none, give wall", text);
    return self;
  }
  app_refuse("--boundary needs NAME=KIND with wall, slip, navier:LENGTH, open, outlet, drain, "
             "velocity:U1,U2, parabola:PEAK, free or none, not '%s'",
             whole);
}

bool condition_is_solid(const condition *self) {
  return self->kind == CONDITION_WALL || self->kind == CONDITION_SLIP ||
         self->kind == CONDITION_NAVIER || self->kind == CONDITION_VELOCITY;
}
