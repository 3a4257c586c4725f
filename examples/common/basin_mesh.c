// Half rings of vertices, from the left surface to the right. Cells are square until they reach the
// given width; further out those at the surface stay so, and the deeper ones grow. Beyond the
// radius all grow.
#include "basin_mesh.h"

#include <math.h>
#include <stdlib.h>

static double next_radius(basin_grid grid, double radius) {
  return radius + fmin(radius * M_PI / 2 / grid.edges, grid.width + fmax(radius - grid.radius, 0));
}

// The angles of a quarter ring, from the surface down, in a geometric series.
static double ring_angle(basin_grid grid, double radius, int place) {
  const double first = (next_radius(grid, radius) - radius) / radius;
  double low = 1, high = 100, angle = 0;
  for (int round = 0; round < 60; round++) {
    const double ratio = (low + high) / 2;
    angle = 0;
    for (int i = 0; i < grid.edges; i++) angle += first * pow(ratio, i);
    *(angle < M_PI / 2 ? &low : &high) = ratio;
  }
  angle = 0;
  for (int i = 0; i < place; i++) angle += first * pow(low, i);
  return place == grid.edges ? M_PI / 2 : angle;
}

static void fill(basin_grid grid, int rings, double *x, int *triangles) {
  const int places = 2 * grid.edges + 1;
  double radius = 1;
  for (int ring = 0; ring < rings; ring++) {
    if (ring > 0) radius = next_radius(grid, radius);
    for (int place = 0; place < places; place++) {
      const bool is_left = place < grid.edges;
      const double angle = ring_angle(grid, radius, is_left ? place : places - 1 - place);
      *x++ = (is_left ? -radius : radius) * sin(M_PI / 2 - angle);
      *x++ = -radius * sin(angle);
      if (ring == rings - 1 || place == places - 1) continue;
      const int here = ring * places + place, out = here + places;
      const int corners[6] = {here,    here + 1, is_left ? out + 1 : out,
                              out + 1, out,      is_left ? here : here + 1};
      for (int i = 0; i < 6; i++) *triangles++ = corners[i];
    }
  }
}

static sthedg_status onto_circle(int count, const double *x1, const double *x2, const double *t,
                                 sthedg_fluid fluid, double *values, void *user) {
  (void)t, (void)fluid, (void)user;
  for (int i = 0; i < count; i++, values += 2) {
    values[0] = x1[i] / hypot(x1[i], x2[i]);
    values[1] = x2[i] / hypot(x1[i], x2[i]);
  }
  return STHEDG_OK;
}

// Names `count` edges from a vertex on.
static sthedg_status name_row(sthedg_mesh *mesh, const char *name, int first, int stride,
                              int count) {
  sthedg_status status = STHEDG_OK;
  for (int i = 0; i < count && status == STHEDG_OK; i++)
    status = sthedg_mesh_add_boundary(mesh, name, 1,
                                      (const int[]){first + i * stride, first + (i + 1) * stride});
  return status;
}

sthedg_status basin_mesh(sthedg_context *context, basin_grid grid, sthedg_mesh **mesh) {
  const int edges = 2 * grid.edges, places = edges + 1;
  int rings = 2;
  double radius = next_radius(grid, 1);
  while (radius < grid.far) radius = next_radius(grid, radius), rings++;
  double *x = calloc(2 * (size_t)rings * (size_t)places, sizeof *x);
  int *triangles = calloc(6 * (size_t)rings * (size_t)places, sizeof *triangles);
  if (x && triangles) fill(grid, rings, x, triangles);
  sthedg_status status =
      x && triangles
          ? sthedg_mesh_create(context, rings * places, x, 2 * edges * (rings - 1), triangles, mesh)
          : STHEDG_ERROR_MEMORY;
  free(x);
  free(triangles);
  if (status == STHEDG_OK) status = name_row(*mesh, "body", 0, 1, edges);
  if (status == STHEDG_OK) status = name_row(*mesh, "wall", (rings - 1) * places, 1, edges);
  if (status == STHEDG_OK) status = name_row(*mesh, "surface", 0, places, rings - 1);
  if (status == STHEDG_OK) status = name_row(*mesh, "surface", edges, places, rings - 1);
  if (status == STHEDG_OK) status = sthedg_mesh_set_free_surface(*mesh, "surface");
  return status == STHEDG_OK ? sthedg_mesh_fit_edges(*mesh, "body", onto_circle, NULL) : status;
}
