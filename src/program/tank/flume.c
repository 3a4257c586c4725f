#include "tank/flume.h"

#include <math.h>

#include "base/app.h"

linear_wave flume_layers(const flume *site, const sthedg_mesh *mesh, const double ends[2],
                         double wavelength) {
  const box part = mesh_box(mesh, ends[0], ends[1]);
  if (part.left > part.right || ends[0] == ends[1])
    app_refuse("the zone from x1 = %g to %g holds no part of the tank", ends[0], ends[1]);
  return (linear_wave){site->fluids, 2 * M_PI / wavelength, site->water_level - part.bottom,
                       site->has_free_surface ? (double)INFINITY : part.top - site->water_level};
}

double flume_depth_or_zero(const flume *site, const sthedg_mesh *mesh, double x1) {
  const size_t corner_count = 3 * (size_t)sthedg_mesh_triangle_count(mesh);
  double(*points)[2] = app_allocate((size_t)sthedg_mesh_vertex_count(mesh), sizeof *points);
  int *corners = app_allocate(corner_count, sizeof *corners);
  app_check(sthedg_mesh_get_arrays(mesh, *points, corners));
  const box whole = mesh_box(mesh, -INFINITY, INFINITY);
  x1 = fmin(fmax(x1, whole.left), whole.right);
  double lowest = INFINITY;
  for (size_t i = 0; i < corner_count; i++) {
    const double *from = points[corners[i]], *to = points[corners[i % 3 == 2 ? i - 2 : i + 1]];
    if (from[0] == to[0] || (from[0] - x1) * (to[0] - x1) > 0) continue;
    lowest = fmin(lowest, from[1] + (to[1] - from[1]) * (x1 - from[0]) / (to[0] - from[0]));
  }
  return fmax(site->water_level - lowest, 0);
}

double flume_depth(const flume *site, const sthedg_mesh *mesh, double x1) {
  const double depth = flume_depth_or_zero(site, mesh, x1);
  if (depth > 0) return depth;
  const box whole = mesh_box(mesh, -INFINITY, INFINITY);
  app_refuse("the tank is dry at x1 = %g", fmin(fmax(x1, whole.left), whole.right));
}
