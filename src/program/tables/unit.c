#include "tables/unit.h"

#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/app.h"

// The first of each kind is its default.
static const unit units[] = {
    {"1", "", UNIT_NONE, 1, 1},
    {"%", "%|percent|pct", UNIT_NONE, 1, 100},
    {"s", "s|sec|secs|second|seconds|sek", UNIT_TIME, 1, 1},
    {"ms", "ms|msec|msecs|millis|millisecond|milliseconds", UNIT_TIME, 1, 1e3},
    {"us", "us|\u00b5s|\u03bcs|usec|micros|microsecond|microseconds", UNIT_TIME, 1, 1e6},
    {"ns", "ns|nanosecond|nanoseconds", UNIT_TIME, 1, 1e9},
    {"min", "min|mins|minute|minutes", UNIT_TIME, 60, 1},
    {"h", "h|hr|hrs|hour|hours", UNIT_TIME, 3600, 1},
    {"m", "m|metre|metres|meter|meters", UNIT_LENGTH, 1, 1},
    {"dm", "dm", UNIT_LENGTH, 1, 10},
    {"cm", "cm|centimetre|centimetres|centimeter|centimeters", UNIT_LENGTH, 1, 100},
    {"mm", "mm|millimetre|millimetres|millimeter|millimeters", UNIT_LENGTH, 1, 1e3},
    {"um", "um|\u00b5m|\u03bcm|micron|microns", UNIT_LENGTH, 1, 1e6},
    {"km", "km", UNIT_LENGTH, 1e3, 1},
    {"in", "in|inch|inches", UNIT_LENGTH, 254, 1e4},
    {"ft", "ft|foot|feet", UNIT_LENGTH, 3048, 1e4},
    {"deg", "deg|degs|degree|degrees|\u00b0|\u00ba", UNIT_ANGLE, 1, 1},
    {"rad", "rad|rads|radian|radians", UNIT_ANGLE, 180, M_PI},
    {"mrad", "mrad", UNIT_ANGLE, 0.18, M_PI}};

const unit *unit_find_word(const char *spelling, size_t length) {
  if (length > 1 && spelling[length - 1] == '.') length--;
  for (const unit *known = units; known < units + COUNT_OF(units); known++)
    for (const char *next = known->spellings; *next; next += *next == '|') {
      const size_t size = strcspn(next, "|");
      if (size == length && strncasecmp(next, spelling, length) == 0) return known;
      next += size;
    }
  return NULL;
}

const unit *unit_find(const char *spelling) { return unit_find_word(spelling, strlen(spelling)); }

const unit *unit_default(unit_kind kind) {
  const unit *known = units;
  while (known->kind != kind) known++;
  return known;
}

const char *unit_kind_name(unit_kind kind) {
  static const char *const names[] = {"a pure number", "a time", "a length", "an angle"};
  return names[kind];
}

const char *unit_symbols(unit_kind kind) {
  const unit *known = unit_default(kind);
  const char *list = known->symbol;
  while (++known < units + COUNT_OF(units) && known->kind == kind)
    list = app_format("%s, %s", list, known->symbol);
  return list;
}

double unit_convert(double value, const unit *from, const unit *to) {
  return from == to ? value : value * (from->size * to->count) / (from->count * to->size);
}
