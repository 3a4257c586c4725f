#include "tables/heading.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/app.h"
#include "tables/text.h"

// These are also a preposition, a depth, a minimum and a pronoun.
static bool is_common_word(const char *word, size_t length) {
  const unit *known = unit_find_word(word, length);
  return known && strlen(known->symbol) == length &&
         heading_rank(known->symbol, "in|h|min|us") >= 0;
}

const unit *heading_mentioned_unit(const char *sentence, unit_kind kind) {
  static const char gaps[] = " \t,;:|=/_()[]\"";
  bool after_number = false;
  for (const char *word = sentence; *(word += strspn(word, gaps));) {
    const size_t length = strcspn(word, gaps);
    const unit *known = unit_find_word(word, length);
    if (known && known->kind == kind && !after_number && !is_common_word(word, length))
      return known;
    word += length;
    after_number = isdigit((unsigned char)word[-1]);
  }
  return NULL;
}

const char *heading_unit(const char *text) {
  char *inner = app_format("%s", text + strspn(text, " #([{<"));
  inner[strcspn(inner, ")]}>")] = '\0';
  inner = text_trim(inner);
  if (strncasecmp(inner, "in ", 3) == 0) inner = text_trim(inner + 3);
  const bool is_dash = !inner[strspn(inner, "-=:_ ")] || strcmp(inner, "\u2013") == 0;
  return is_dash || heading_rank(inner, "1|none|unitless|dimensionless|nd") >= 0 ? "" : inner;
}

static bool is_gap(char c) { return c && strchr(" _-.,:", c); }

static size_t word_length(const char *word) {
  size_t length = 1;
  while (word[length] && !is_gap(word[length]) &&
         !(islower((unsigned char)word[length - 1]) && isupper((unsigned char)word[length])))
    length++;
  return length;
}

// Without brackets, only a known unit is one. The last such word counts.
static heading parse_words(const char *text) {
  heading result = {text, ""};
  const char *name_end = text;
  for (const char *word = text; *word;) {
    if (is_gap(*word)) {
      word++;
      continue;
    }
    const size_t length = word_length(word);
    const bool is_first = word == text, is_last = !word[length];
    const bool is_doubtful = length == 1 || is_common_word(word, length);
    const bool counts = is_first && is_last ? !is_common_word(word, length)
                                            : !is_doubtful || (is_last && !is_first);
    if (counts && unit_find_word(word, length))
      result = (heading){app_format("%.*s%s", (int)(name_end - text), text, word + length),
                         app_format("%.*s", (int)length, word)};
    if (length != 2 || strncasecmp(word, "in", 2) != 0) name_end = word + length;
    word += length;
  }
  return result;
}

heading heading_parse(const char *text) {
  const char *mark = strpbrk(text, "([{<");
  if (!mark) mark = strchr(text, '/');
  if (!mark) return parse_words(text);
  const char *name = text_trim(app_format("%.*s", (int)(mark - text), text));
  const char *written = heading_unit(mark + 1);
  // In "eta(t) [cm]" and "eta (gauge 2) [cm]", the first brackets belong to the name.
  const char *closing = strpbrk(mark, ")]}>");
  if (closing && !unit_find(written)) {
    const char *next = strpbrk(closing, "([{</");
    const char *later = next ? heading_unit(next + 1) : parse_words(closing + 1).unit;
    if (*later || strcmp(written, "t") == 0) written = later;
  }
  return *written ? (heading){name, written} : parse_words(name);
}

static const char *skip_punctuation(const char *text) {
  while (*text && *text != '|' && (unsigned char)*text < 0x80 && !isalnum((unsigned char)*text))
    text++;
  return text;
}

int heading_rank(const char *name, const char *names) {
  for (int rank = 0; names; rank++) {
    const char *a = skip_punctuation(name), *b = skip_punctuation(names);
    while (*a && *b != '|' && tolower((unsigned char)*a) == tolower((unsigned char)*b)) {
      a = skip_punctuation(a + 1);
      b = skip_punctuation(b + 1);
    }
    if (!*a && (!*b || *b == '|')) return rank;
    names = strchr(names, '|');
    if (names) names++;
  }
  return -1;
}
