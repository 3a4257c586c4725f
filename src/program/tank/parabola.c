#include "tank/parabola.h"

#include <math.h>

#include "base/app.h"

// The mesh lies to the left of `tangent`.
struct parabola {
  double tangent[2], start, end, peak;
};

static double along(const parabola *self, double x1, double x2) {
  return self->tangent[0] * x1 + self->tangent[1] * x2;
}

// Only a straight line without gaps is as long as the span of its ends.
parabola *parabola_across(const sthedg_mesh *mesh, int index, double peak) {
  const int count = sthedg_mesh_boundary_edge_count(mesh, index);
  int(*ends)[2] = app_allocate((size_t)count, sizeof *ends);
  double(*points)[3][2] = app_allocate((size_t)count, sizeof *points), sum[2] = {0, 0}, length = 0;
  app_check(sthedg_mesh_get_boundary(mesh, index, *ends));
  for (int i = 0; i < count; i++) {
    app_check(sthedg_mesh_get_edge(mesh, ends[i][0], ends[i][1], 2, *points[i]));
    for (int half = 0; half < 2; half++) {
      const double *from = points[i][half], *to = points[i][half + 1];
      sum[0] += to[0] - from[0];
      sum[1] += to[1] - from[1];
      length += hypot(to[0] - from[0], to[1] - from[1]);
    }
  }
  parabola *self = app_allocate(1, sizeof *self);
  *self = (parabola){{sum[0] / length, sum[1] / length}, INFINITY, -INFINITY, peak};
  bool is_straight = hypot(sum[0], sum[1]) > (1 - 1e-9) * length;
  const double *first = points[0][0];
  for (int i = 0; i < count; i++) {
    const double *from = points[i][0], *to = points[i][2];
    self->start = fmin(self->start, along(self, from[0], from[1]));
    self->end = fmax(self->end, along(self, to[0], to[1]));
    is_straight &= fabs(along(self, to[1] - first[1], first[0] - to[0])) < 1e-6 * length;
  }
  if (!is_straight || self->end - self->start > (1 + 1e-6) * length)
    app_refuse("a parabola needs one straight line, but '%s' is bent or in pieces",
               sthedg_mesh_boundary_name(mesh, index));
  return self;
}

sthedg_status parabola_field(int count, const double *x1, const double *x2, const double *t,
                             sthedg_fluid fluid, double *values, void *user) {
  (void)t, (void)fluid;
  const parabola *self = user;
  for (int i = 0; i < count; i++, values += 2) {
    const double part = (along(self, x1[i], x2[i]) - self->start) / (self->end - self->start);
    const double speed = 4 * self->peak * fmax(part * (1 - part), 0);
    values[0] = -self->tangent[1] * speed;
    values[1] = self->tangent[0] * speed;
  }
  return STHEDG_OK;
}
