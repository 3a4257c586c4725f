#include <math.h>
#include <string.h>

#include "base/app.h"
#include "report/markup.h"
#include "report/report_data.h"
#include "tables/csv.h"

// A stretch of a curve gives its first point, and the turning points within it.
enum { MOST_FRAMES = 240, ALL_STRETCHES = 100000, MOST_STRETCHES = 2000, FEWEST_OF_A_CURVE = 16 };
enum { CELLS = 20000 }; // across the box that holds all frames

typedef struct vertex {
  double x[2], curve;
} vertex;

typedef struct survey {
  long frames, most_vertices, highest_frame, lowest_frame;
  double low[2], high[2], cell[2];
  bool is_damaged;
} survey;

// The next row of t, x1 and x2 that can be drawn.
static bool next_row(csv_reader *reader) {
  while (reader->columns >= 3 && csv_next(reader))
    if (isfinite(reader->row[0] + reader->row[1] + reader->row[2])) return true;
  return false;
}

static survey survey_frames(const char *path) {
  survey self = {.low = {INFINITY, INFINITY}, .high = {-INFINITY, -INFINITY}};
  csv_reader reader = csv_begin(path);
  double t = NAN;
  for (long vertices = 0; next_row(&reader);) {
    const double *x = reader.row + 1;
    self.frames += reader.row[0] != t;
    vertices = reader.row[0] != t ? 1 : vertices + 1;
    t = reader.row[0];
    if (vertices > self.most_vertices) self.most_vertices = vertices;
    if (x[1] > self.high[1]) self.highest_frame = self.frames - 1;
    if (x[1] < self.low[1]) self.lowest_frame = self.frames - 1;
    for (int axis = 0; axis < 2; axis++) {
      self.low[axis] = fmin(self.low[axis], x[axis]);
      self.high[axis] = fmax(self.high[axis], x[axis]);
    }
  }
  csv_end(&reader);
  self.is_damaged = reader.is_damaged || reader.is_cut;
  if (self.is_damaged && self.frames > 0) self.frames--; // it may lack its end
  for (int axis = 0; axis < 2; axis++) self.cell[axis] = (self.high[axis] - self.low[axis]) / CELLS;
  return self;
}

static bool is_shown(const survey *self, long frame) {
  const long stride = 1 + (self->frames - 1) / MOST_FRAMES;
  return frame % stride == 0 || frame == self->frames - 1 || frame == self->highest_frame ||
         frame == self->lowest_frame;
}

static void put_step(FILE *file, const survey *self, const vertex *to, long *place, bool is_first) {
  for (int axis = 0; axis < 2; axis++) {
    const double cells = (to->x[axis] - self->low[axis]) / self->cell[axis];
    const long next = isfinite(cells) ? lround(cells) : 0;
    fprintf(file, is_first && axis == 0 ? "%ld" : ",%ld", next - place[axis]);
    place[axis] = next;
  }
}

static void put_curve(FILE *file, const survey *self, const vertex *vertices, long count,
                      long stride) {
  if (stride > 1 + count / FEWEST_OF_A_CURVE) stride = 1 + count / FEWEST_OF_A_CURVE;
  long place[2] = {0, 0};
  put_step(file, self, vertices, place, true);
  for (long first = 0; first < count - 1; first += stride) {
    const long last = first + stride < count ? first + stride : count - 1;
    long least[2] = {first, first}, most[2] = {first, first};
    for (long i = first + 1; i <= last; i++)
      for (int axis = 0; axis < 2; axis++) {
        if (vertices[i].x[axis] < vertices[least[axis]].x[axis]) least[axis] = i;
        if (vertices[i].x[axis] > vertices[most[axis]].x[axis]) most[axis] = i;
      }
    for (long i = first + 1; i <= last; i++)
      if (i == last || i == least[0] || i == least[1] || i == most[0] || i == most[1])
        put_step(file, self, &vertices[i], place, false);
  }
}

static void put_frame(FILE *file, const survey *self, double t, const vertex *vertices,
                      long count) {
  const double stretches =
      fmin(MOST_STRETCHES, ALL_STRETCHES / fmin((double)self->frames, MOST_FRAMES));
  fprintf(file, "\n{\"t\":%.9g,\"curves\":[", t);
  for (long first = 0, end = 0; first < count; first = end) {
    do end++;
    while (end < count && vertices[end].curve == vertices[first].curve);
    fputs(first > 0 ? ",[" : "[", file);
    put_curve(file, self, vertices + first, end - first, (long)ceil((double)count / stretches));
    fputc(']', file);
  }
  fputs("]}", file);
}

static report_times put_frames(FILE *file, const survey *self, const char *path) {
  report_times shown = {0, app_allocate((size_t)self->frames, sizeof *shown.t)};
  csv_reader reader = csv_begin(path);
  const bool has_curves = reader.columns > 3 && strcmp(reader.names[3], "curve") == 0;
  vertex *vertices = app_allocate((size_t)self->most_vertices, sizeof *vertices);
  bool has_row = next_row(&reader);
  for (long frame = 0; frame < self->frames && has_row; frame++) {
    const double *row = reader.row, t = row[0];
    long count = 0;
    for (; has_row && row[0] == t && count < self->most_vertices; has_row = next_row(&reader))
      vertices[count++] = (vertex){{row[1], row[2]}, has_curves ? row[3] : 0};
    if (!is_shown(self, frame)) continue;
    if (frame > 0) fputc(',', file);
    put_frame(file, self, t, vertices, count);
    shown.t[shown.count++] = t;
  }
  csv_end(&reader);
  return shown;
}

static void put_pair(FILE *file, const char *name, const double *pair) {
  fprintf(file, "\"%s\":[", name);
  markup_put_number(file, pair[0], 0);
  fputc(',', file);
  markup_put_number(file, pair[1], 0);
  fputs("],", file);
}

report_times report_put_interface(FILE *file, const char *path) {
  const survey found = survey_frames(path);
  fprintf(file, "{\"count\":%ld,\"isDamaged\":%d,", found.frames, found.is_damaged);
  put_pair(file, "origin", found.low);
  put_pair(file, "cell", found.cell);
  fputs("\"frames\":[", file);
  const report_times shown = put_frames(file, &found, path);
  fputs("]}", file);
  return shown;
}
