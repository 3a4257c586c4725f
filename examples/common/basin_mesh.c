// Half rings of vertices, from the left surface to the right. Cells are square until they reach the
// given width; further out those at the surface stay so, and the deeper ones grow. Beyond the
// radius all grow.
#include "basin_mesh.h"

#include <math.h>
#include <stdlib.h>

#include "model/meshes.h"

static double next_radius(basin_grid sizes, double radius) {
  return radius +
         fmin(radius * M_PI / 2 / sizes.edges, sizes.width + fmax(radius - sizes.radius, 0));
}

// The angles of a quarter ring, from the surface down, in a geometric series.
static double ring_angle(basin_grid sizes, double radius, int place) {
  const double first = (next_radius(sizes, radius) - radius) / radius;
  double low = 1, high = 100, angle = 0;
  for (int round = 0; round < 60; round++) {
    const double ratio = (low + high) / 2;
    angle = 0;
    for (int i = 0; i < sizes.edges; i++) angle += first * pow(ratio, i);
    *(angle < M_PI / 2 ? &low : &high) = ratio;
  }
  angle = 0;
  for (int i = 0; i < place; i++) angle += first * pow(low, i);
  return place == sizes.edges ? M_PI / 2 : angle;
}

static void fill(basin_grid sizes, int rings, double *x, int *triangles) {
  const int places = 2 * sizes.edges + 1;
  double radius = 1;
  for (int ring = 0; ring < rings; ring++) {
    if (ring > 0) radius = next_radius(sizes, radius);
    for (int place = 0; place < places; place++) {
      const bool is_left = place < sizes.edges;
      const double angle = ring_angle(sizes, radius, is_left ? place : places - 1 - place);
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

sthedg_status basin_mesh(sthedg_context *context, basin_grid sizes, sthedg_mesh **mesh) {
  const int edges = 2 * sizes.edges, places = edges + 1;
  int rings = 2;
  double radius = next_radius(sizes, 1);
  while (radius < sizes.far) radius = next_radius(sizes, radius), rings++;
  double *x = calloc(2 * (size_t)rings * (size_t)places, sizeof *x);
  int *triangles = calloc(6 * (size_t)rings * (size_t)places, sizeof *triangles);
  if (x && triangles) fill(sizes, rings, x, triangles);
  sthedg_status status =
      x && triangles
          ? sthedg_mesh_create(context, rings * places, x, 2 * edges * (rings - 1), triangles, mesh)
          : STHEDG_ERROR_MEMORY;
  free(x);
  free(triangles);
  if (status == STHEDG_OK) status = mesh_name_row(*mesh, "body", 0, 1, edges);
  if (status == STHEDG_OK) status = mesh_name_row(*mesh, "wall", (rings - 1) * places, 1, edges);
  if (status == STHEDG_OK) status = mesh_name_row(*mesh, "surface", 0, places, rings - 1);
  if (status == STHEDG_OK) status = mesh_name_row(*mesh, "surface", edges, places, rings - 1);
  if (status == STHEDG_OK) status = sthedg_mesh_set_free_surface(*mesh, "surface");
  return status == STHEDG_OK ? sthedg_mesh_fit_edges(*mesh, "body", onto_circle, NULL) : status;
}
