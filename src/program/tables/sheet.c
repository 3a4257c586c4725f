#include "tables/sheet.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "base/app.h"
#include "tables/numeral.h"
#include "tables/text.h"

enum { SAMPLED_LINES = 400, WIDE_GAP = '\n' };

static const struct quotes {
  const char *opening, *closing;
} quotes[] = {{"\"", "\""}, {"'", "'"}, {"\u201c", "\u201d"}, {"\u2018", "\u2019"}};

static bool is_blank(char c) { return c == ' ' || c == '\t'; }
static bool is_gap(char separator) { return separator == ' ' || separator == WIDE_GAP; }

static bool ends_cell(const char *at, char separator) {
  if (!*at || *at == separator) return true;
  if (separator == WIDE_GAP) return *at == '\t' || (*at == ' ' && is_blank(at[1]));
  return separator == ' ' && *at == '\t';
}

static char *skip_blanks(char *text, char separator) {
  return text + strspn(text, separator == '\t' ? " " : " \t");
}

// The quote that closes a cell, or NULL. A doubled one, or one amid the text, does not.
static char *find_closing(char *text, const char *closing, char separator) {
  const size_t length = strlen(closing);
  for (char *at = strstr(text, closing); at; at = strstr(at + length, closing)) {
    char *after = at + length;
    if (text_starts_with(after, closing))
      at = after;
    else if (ends_cell(after, separator) || ends_cell(skip_blanks(after, separator), separator))
      return at;
  }
  return NULL;
}

// Between blanks, "t (in s)" is one heading, and "(s) (m)" two units.
static char *find_end(char *cell, char separator) {
  char *end = cell;
  while (!ends_cell(end, separator)) end++;
  if (separator != ' ' || *cell == '(' || *cell == '[' || isdigit((unsigned char)*cell)) return end;
  char *next = skip_blanks(end, separator);
  char *closing = *next == '(' || *next == '[' ? strpbrk(next, ")]") : NULL;
  return closing && ends_cell(closing + 1, separator) ? closing + 1 : end;
}

// Cuts the next cell off `*rest`, which becomes NULL after the last.
static char *next_cell(char **rest, char separator) {
  char *cell = skip_blanks(*rest, separator), *closing = NULL, *end = NULL;
  if (cell[0] == '=' && cell[1] == '"') cell++; // a spreadsheet's way to keep a number's spelling
  for (const struct quotes *pair = quotes; !closing && pair < quotes + COUNT_OF(quotes); pair++) {
    if (!text_starts_with(cell, pair->opening)) continue;
    closing = find_closing(cell + strlen(pair->opening), pair->closing, separator);
    if (!closing) continue;
    cell += strlen(pair->opening);
    for (end = closing + strlen(pair->closing); !ends_cell(end, separator);) end++;
  }
  if (!closing) closing = end = find_end(cell, separator);
  *rest = *end ? end + 1 : NULL;
  *closing = '\0';
  return text_trim(cell);
}

// Among the rows, a spreadsheet's "#N/A" or "#DIV/0!" must not pass for a comment, and "#,t,x" is
// a header.
static size_t comment_mark_length(const char *line, char separator) {
  const size_t blanks = strspn(line, " \t");
  line += blanks;
  if (*line == '#' && !is_gap(separator) && line[1] == separator) return 0;
  if (*line == '#' && isupper((unsigned char)line[1]) &&
      (text_starts_with(line, "#N/A") || strcspn(line, "!?") < strcspn(line, " \t,;|")))
    return 0;
  const size_t marks = text_starts_with(line, "//") ? 2 : strspn(line, "#%!");
  return marks > 0 ? blanks + marks : 0;
}

// A comment may follow the numbers.
static void cut_comment(char *line) {
  for (char *mark = strchr(line, '#'); mark; mark = strchr(mark + 1, '#')) {
    const char *before = mark;
    while (before > line && is_blank(before[-1])) before--;
    if (before == mark || before == line || !isdigit((unsigned char)before[-1])) continue;
    if (isupper((unsigned char)mark[1]) || strchr(line, '"')) continue;
    *mark = '\0';
    return;
  }
}

static sheet_row split(sheet_row row, char separator) {
  const size_t mark = comment_mark_length(row.text, separator);
  char *rest = app_format("%s", row.text + mark);
  cut_comment(rest);
  size_t most = 1;
  for (const char *c = rest; *c; c++) most += ends_cell(c, separator);
  row = (sheet_row){row.line, row.text, mark > 0, 0, 0, app_allocate(most, sizeof *row.cells)};
  for (int i = 0; rest; i++) {
    row.cells[i] = next_cell(&rest, separator);
    if (*row.cells[i]) row.count = i + 1;
    row.numbers += is_numeral(row.cells[i]);
  }
  return row;
}

sheet_row sheet_split_widely(const sheet_row *row) { return split(*row, WIDE_GAP); }

const char *sheet_cell(const sheet_row *row, int column) {
  return column >= 0 && column < row->count ? row->cells[column] : "";
}

static int filled_cells(const sheet_row *row) {
  int count = 0;
  for (int i = 0; i < row->count; i++) count += *row->cells[i] != '\0';
  return count;
}

// The separator that makes the largest share of the cells numbers; of equals, the first.
static char find_separator(const sheet *self) {
  char best = ',';
  double best_score = 0;
  for (const char *separator = ";\t|, "; *separator; separator++) {
    double score = 0;
    for (int i = 0; i < self->count; i += 1 + self->count / SAMPLED_LINES) {
      const sheet_row row = split(self->rows[i], *separator);
      if (row.is_comment || row.numbers == 0 || row.count < 2) continue;
      score += (row.numbers > 1 ? 1 : 1e-3) * row.numbers / filled_cells(&row);
    }
    if (score <= best_score) continue;
    best_score = score;
    best = *separator;
  }
  return best;
}

// Tabs that only align the columns leave empty cells, but equally many full ones in each row.
static void close_up_tabs(sheet *self) {
  int width = 0;
  for (const sheet_row *row = self->rows; row < self->rows + self->count; row++) {
    if (row->is_comment || filled_cells(row) < 2) continue;
    if (width > 0 && filled_cells(row) != width) return;
    width = filled_cells(row);
  }
  for (sheet_row *row = self->rows; row < self->rows + self->count; row++) {
    if (filled_cells(row) != width) continue;
    for (int from = 0, to = 0; from < row->count; from++)
      if (*row->cells[from]) row->cells[to++] = row->cells[from];
    row->count = width;
  }
}

// Cuts the next line off `*rest`. A quoted cell may go on over a few lines, which `*lines` counts.
static char *next_line(char **rest, int *lines) {
  char *line = *rest;
  bool is_quoted = false;
  int breaks = 0;
  for (char *c = line; *c && breaks < 4 && (is_quoted || *c != '\n'); c++) {
    if (*c == '\n') breaks++;
    if (*c != '"') continue;
    if (!is_quoted) {
      is_quoted = c == line || strchr(",;\t|\"", c[-1]);
      continue;
    }
    is_quoted = false;
    if (!strchr(",;\t|\"\n", c[1])) break;
    for (; breaks > 0; breaks--, ++*lines) *strchr(line, '\n') = ' ';
  }
  ++*lines;
  return strsep(rest, "\n");
}

// The separator that a line such as "sep=;" declares, or 0.
static char declared_separator(const char *line) {
  line += *line == '"';
  if (strncasecmp(line, "sep=", 4) != 0) return '\0';
  return line[4];
}

// East Asian keyboards give wide forms of ASCII, U+FF01 to U+FF5E, and a wide blank.
static char *narrow(char *text) {
  char *out = text;
  for (const unsigned char *in = (const unsigned char *)text; *in;) {
    unsigned code = 0;
    if (in[0] >> 4 == 0xe) code = (in[0] & 0xfU) << 12 | (in[1] & 0x3fU) << 6 | (in[2] & 0x3fU);
    if (code == 0x3000) code = 0xff00;
    const bool is_wide = code >= 0xff00 && code <= 0xff5e;
    *out++ = (char)(is_wide ? code - 0xff00 + ' ' : *in);
    in += is_wide ? 3 : 1;
  }
  *out = '\0';
  return text;
}

sheet sheet_read(const char *path) {
  char *rest = narrow(text_as_utf8(text_read_keeping_quotes(path)));
  size_t most = 1;
  for (const char *c = rest; *c; c++) most += *c == '\n';
  sheet self = {.path = path, .rows = app_allocate(most, sizeof *self.rows)};
  for (int lines = 0; rest;) {
    const int number = lines + 1;
    const char *line = next_line(&rest, &lines);
    if (self.count == 0 && declared_separator(line))
      self.separator = declared_separator(line);
    else if (line[strspn(line, " \t")])
      self.rows[self.count++] = (sheet_row){.line = number, .text = line};
  }
  if (!self.separator) self.separator = find_separator(&self);

  const int lines = self.count;
  self.count = 0;
  for (int i = 0; i < lines; i++) {
    const sheet_row row = split(self.rows[i], self.separator);
    if (row.count > 0) self.rows[self.count++] = row;
  }
  if (self.separator == '\t') close_up_tabs(&self);
  return self;
}
