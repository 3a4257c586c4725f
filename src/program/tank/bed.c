#include "tank/bed.h"

#include <math.h>

#include "base/app.h"

typedef struct bed {
  int count;
  double corners[OPTION_LIST_CAPACITY][2];
  double length, relief;
} bed;

// Straight between the corners, and level beyond them.
static double bed_height(const bed *self, double x1) {
  double height = self->corners[0][1];
  for (int j = 1; j < self->count; j++) {
    const double *from = self->corners[j - 1], *to = self->corners[j];
    height += (to[1] - from[1]) * fmin(fmax((x1 - from[0]) / (to[0] - from[0]), 0), 1);
  }
  return height;
}

static sthedg_status profile(int count, const double *x1, const double *x2, const double *t,
                             sthedg_fluid fluid, double *values, void *user) {
  (void)x2, (void)t, (void)fluid;
  for (int i = 0; i < count; i++) values[i] = bed_height(user, x1[i]);
  return STHEDG_OK;
}

// By the measure of sthedg_mesh_set_bed(), which knows no corners and may overlook a narrow one.
static bool misses(const bed *self, int columns, const double corner[2]) {
  if (corner[0] <= 0 || corner[0] >= self->length) return false;
  const double width = self->length / columns, left = width * floor(corner[0] / width);
  const double from = bed_height(self, left), to = bed_height(self, left + width);
  const double meshed = from + (to - from) * (corner[0] - left) / width;
  return fabs(corner[1] - meshed) > fmax(fmin(0.02 * -meshed, 0.1 * self->relief), 1e-4 * -meshed);
}

static const char *remedy(const bed *self, int columns) {
  for (int more = columns + 1; more <= columns + 10000; more++) {
    int met = 0;
    while (met < self->count && !misses(self, more, self->corners[met])) met++;
    if (met == self->count) return app_format("--columns %d would follow it", more);
  }
  return "no likely number of --columns follows it, but a --mesh can";
}

// Returns whether there was anything to warn of.
static bool warn_of_misses(const bed *self, int columns) {
  enum { MOST_NAMED = 8 };
  const char *names = "";
  int missed = 0;
  for (int i = 0; i < self->count; i++) {
    const double *corner = self->corners[i];
    if (misses(self, columns, corner) && ++missed <= MOST_NAMED)
      names = app_format("%s (%g, %g)", names, corner[0], corner[1]);
  }
  if (missed > MOST_NAMED) names = app_format("%s and %d more", names, missed - MOST_NAMED);
  if (missed > 0)
    app_caution("the mesh's %d columns miss the --bed at its corner%s%s: %s", columns,
                missed > 1 ? "s" : "", names, remedy(self, columns));
  return missed > 0;
}

void bed_shape(sthedg_mesh *mesh, const option_list *corners, double length, int columns) {
  bed self = {.count = corners->count, .length = length};
  double lowest = INFINITY, highest = -INFINITY;
  for (int i = 0; i < self.count; i++) {
    options_numbers("bed", corners->values[i], 2, 2, self.corners[i]);
    if (i > 0 && self.corners[i][0] <= self.corners[i - 1][0])
      app_refuse("--bed %s is not right of the corner before it", corners->values[i]);
    lowest = fmin(lowest, self.corners[i][1]);
    highest = fmax(highest, self.corners[i][1]);
  }
  self.relief = highest - lowest;
  const sthedg_status status = sthedg_mesh_set_bed(mesh, profile, &self);
  // The library's warning would say the same, without the corners.
  if (status == STHEDG_OK && warn_of_misses(&self, columns))
    (void)sthedg_context_clear_warnings(app_context());
  app_check(status);
}
