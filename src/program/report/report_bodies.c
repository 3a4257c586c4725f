#include <math.h>
#include <string.h>

#include "base/app.h"
#include "report/markup.h"
#include "report/report_data.h"
#include "tables/csv.h"

enum { MOST_POSES = 240 }; // where no interface sets the frames

// That of x1, which x2 and the angle follow; or 0.
static int find_columns(const csv_reader *reader, const char *body) {
  const char *name = app_format("x1_%s", body);
  for (int i = 1; i + 2 < reader->columns; i++)
    if (strcmp(reader->names[i], name) == 0) return i;
  return 0;
}

static void put_pose(FILE *file, const double *row, int count, const int *columns) {
  fprintf(file, "\n{\"t\":%.9g,\"bodies\":[", row[0]);
  for (int b = 0; b < count; b++) {
    for (int j = 0; j < 3; j++) {
      const double value = columns[b] > 0 ? row[columns[b] + j] : 0;
      fputs(j > 0 ? "," : b > 0 ? ",[" : "[", file);
      markup_put_number(file, value, fabs(value));
    }
    fputc(']', file);
  }
  fputs("]}", file);
}

static void put_poses(FILE *file, const report_contents *contents, const char *path,
                      report_times frames) {
  const long rows = csv_count_rows(path), stride = 1 + rows / MOST_POSES;
  csv_reader reader = csv_begin(path);
  int *columns = app_allocate((size_t)contents->body_count, sizeof *columns), shown = 0;
  for (int b = 0; b < contents->body_count; b++)
    columns[b] = find_columns(&reader, contents->bodies[b].name);
  for (long row = 0; csv_next(&reader); row++) {
    const bool is_frame = shown < frames.count && reader.row[0] >= frames.t[shown];
    if (frames.count > 0 ? !is_frame : row % stride != 0 && row < rows - 1) continue;
    if (shown++ > 0) fputc(',', file);
    put_pose(file, reader.row, contents->body_count, columns);
  }
  csv_end(&reader);
}

void report_put_bodies(FILE *file, const report_contents *contents, const char *path,
                       report_times frames) {
  fputs("{\"centres\":[", file);
  for (int b = 0; b < contents->body_count; b++)
    fprintf(file, "%s[%.9g,%.9g]", b > 0 ? "," : "", contents->bodies[b].centre[0],
            contents->bodies[b].centre[1]);
  fputs("],\"ofEdge\":[", file);
  for (int i = 0; i < contents->outline.count && contents->body_count > 0; i++)
    fprintf(file, "%s%d", i > 0 ? "," : "", contents->outline.owners[i]);
  fputs("],\"poses\":[", file);
  if (contents->body_count > 0) put_poses(file, contents, path, frames);
  fputs("]}", file);
}
