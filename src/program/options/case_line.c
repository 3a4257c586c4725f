#include "options/case_line.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/app.h"
#include "tables/text.h"

// A comment starts with a '#' that opens a word and is not between double quotes.
static void strip_comment(char *line) {
  bool quoted = false;
  for (char *c = line; *c; c++) {
    if (*c == '"') quoted = !quoted;
    if (*c == '#' && !quoted && (c == line || isspace((unsigned char)c[-1]))) {
      *c = '\0';
      return;
    }
  }
}

// Between $' and ', \xHH is the byte of that number, as in a shell.
static char *unquote(char *text) {
  text = text_trim(text);
  if (strncmp(text, "$'", 2) != 0 || strlen(text) < 3 || text[strlen(text) - 1] != '\'')
    return text_unquote(text);
  char *value = text_unquote(text + 1), *out = value;
  for (const char *in = value; *in; out++) {
    const bool is_escape = strncmp(in, "\\x", 2) == 0 && isxdigit((unsigned char)in[2]) &&
                           isxdigit((unsigned char)in[3]);
    *out = (char)(is_escape ? strtol((const char[]){in[2], in[3], '\0'}, NULL, 16) : *in);
    in += is_escape ? 4 : 1;
  }
  *out = '\0';
  return value;
}

bool case_line_split(char *line, const char **name, const char **value) {
  strip_comment(line);
  line = text_trim(line);
  if (!*line) return false;
  line += strspn(line, "-");
  const size_t length = strcspn(line, " \t=:");
  char *word = app_format("%.*s", (int)length, line), *rest = text_trim(line + length);
  for (char *c = word; *c; c++) *c = (char)(*c == '_' ? '-' : tolower((unsigned char)*c));
  *name = word;
  *value = unquote(rest + (*rest == '=' || *rest == ':'));
  return true;
}

// The length of the character at `text`, or 0 if reading might change it. The reader replaces some
// of the spaces, signs and quotes that begin with these two bytes.
static int plain_length(const char *text) {
  if ((unsigned char)*text < ' ' || strchr("#\"'\\\xc2\xe2", *text)) return 0;
  return text_character_length(text);
}

const char *case_line_join(const char *name, const char *value) {
  const size_t size = strlen(value);
  char *escaped = app_allocate(4 * size + 1, 1), *end = escaped;
  for (const char *c = value; *c;) {
    const int length = plain_length(c);
    end +=
        length > 0 ? sprintf(end, "%.*s", length, c) : sprintf(end, "\\x%02x", (unsigned char)*c);
    c += length > 0 ? length : 1;
  }
  const bool is_plain =
      size > 0 && strlen(escaped) == size && *value != ' ' && value[size - 1] != ' ';
  return app_format(is_plain ? "%s = %s\n" : "%s = $'%s'\n", name, escaped);
}
