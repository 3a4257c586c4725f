// Half rings of vertices about the centre, from the bottom to the top. Those in the bubble are
// circles with four more edges each, and those outside it turn into the box.
#include "bubble_mesh.h"

#include <math.h>
#include <stdlib.h>

typedef struct builder {
  bubble_grid grid;
  int inner_rings, vertex_count, triangle_count;
  double *x;
  int *triangles;
  sthedg_fluid *fluids;
} builder;

static int ring_edges(const builder *b, int ring) {
  return ring < b->inner_rings ? 4 * ring : b->grid.edges;
}

// Vertices come in pairs: one on the right, and its mirror image.
static int vertex_at(const builder *b, int ring, int place, bool mirrored) {
  int index = place;
  for (int inner = 0; inner < ring; inner++) index += ring_edges(b, inner) + 1;
  return 2 * index + (mirrored && place > 0 && place < ring_edges(b, ring));
}

// The places at which the box has its corners.
static int lower_corner(const builder *b) { return b->grid.edges / 4; }
static int upper_corner(const builder *b) { return b->grid.edges - (b->grid.edges + 4) / 8; }

// Nearly where the ray through a place of the circle meets the box, from the centre.
static void on_box(const builder *b, int place, double x[2]) {
  const int lower = lower_corner(b), upper = upper_corner(b), edges = b->grid.edges;
  const double corner = M_PI - atan(1.0 / 3);
  if (place <= lower) {
    x[0] = 0.5 * place / lower, x[1] = -0.5;
  } else if (place < upper) {
    x[0] = 0.5,
    x[1] = -0.5 / tan(M_PI / 4 + (corner - M_PI / 4) * (place - lower) / (upper - lower));
  } else {
    x[0] = 0.5 * (edges - place) / (edges - upper), x[1] = 1.5;
  }
}

// Along each ray the layers grow in proportion to their distance from the centre.
static void add_ring(builder *b, int ring) {
  const int edges = ring_edges(b, ring), layer = ring - b->inner_rings;
  const double radius = BUBBLE_RADIUS * fmin((double)ring / b->inner_rings, 1);
  for (int place = 0; place <= edges; place++, b->vertex_count += 2) {
    const double fraction = edges > 0 ? (double)place / edges : 0;
    const double round[2] = {radius * sin(M_PI * fmin(fraction, 1 - fraction)),
                             -radius * cos(M_PI * fraction)};
    double box[2], *x = b->x + 2 * (size_t)b->vertex_count;
    on_box(b, place, box);
    const double ratio = hypot(box[0], box[1]) / BUBBLE_RADIUS;
    const double outward = fmax(pow(ratio, (double)layer / b->grid.layers) - 1, 0) / (ratio - 1);
    const double offset = (1 - outward) * round[0] + outward * box[0];
    x[0] = 0.5 + offset, x[2] = 0.5 - offset;
    x[1] = x[3] = 0.5 + (1 - outward) * round[1] + outward * box[1];
  }
}

static double distance(const builder *b, int one, int other) {
  const double *from = b->x + 2 * (size_t)one, *to = b->x + 2 * (size_t)other;
  return hypot(to[0] - from[0], to[1] - from[1]);
}

// Fills the space inside a ring, and takes the shorter diagonal each time.
static void stitch(builder *b, int ring, bool mirrored) {
  const int inner_edges = ring_edges(b, ring - 1), outer_edges = ring_edges(b, ring);
  for (int i = 0, j = 0; i < inner_edges || j < outer_edges;) {
    int *corners = b->triangles + 3 * (size_t)b->triangle_count;
    b->fluids[b->triangle_count++] = ring <= b->inner_rings ? STHEDG_GAS : STHEDG_LIQUID;
    corners[0] = vertex_at(b, ring - 1, i, mirrored);
    corners[1] = vertex_at(b, ring, j, mirrored);
    bool takes_outer = i * outer_edges > j * inner_edges || i == inner_edges;
    if (i < inner_edges && j < outer_edges && (i == j || inner_edges < outer_edges))
      takes_outer = distance(b, corners[0], vertex_at(b, ring, j + 1, mirrored)) <
                    (1 - 1e-9) * distance(b, corners[1], vertex_at(b, ring - 1, i + 1, mirrored));
    corners[2] =
        takes_outer ? vertex_at(b, ring, ++j, mirrored) : vertex_at(b, ring - 1, ++i, mirrored);
  }
}

static sthedg_status name_boundaries(const builder *b, sthedg_mesh *mesh) {
  const int last = b->inner_rings + b->grid.layers, edges = b->grid.edges;
  sthedg_status status = STHEDG_OK;
  for (int n = 0; n < (b->grid.is_half ? 1 : 2) * edges && status == STHEDG_OK; n++) {
    const int place = n % edges;
    const int ends[2] = {vertex_at(b, last, place, n >= edges),
                         vertex_at(b, last, place + 1, n >= edges)};
    const char *name = place < lower_corner(b)   ? "bottom"
                       : place < upper_corner(b) ? "sides"
                                                 : "top";
    status = sthedg_mesh_add_boundary(mesh, name, 1, ends);
  }
  for (int ring = 1; ring <= last && b->grid.is_half && status == STHEDG_OK; ring++) {
    const int ends[4] = {vertex_at(b, ring - 1, 0, false), vertex_at(b, ring, 0, false),
                         vertex_at(b, ring - 1, ring_edges(b, ring - 1), false),
                         vertex_at(b, ring, ring_edges(b, ring), false)};
    status = sthedg_mesh_add_boundary(mesh, "sides", 2, ends);
  }
  return status;
}

static sthedg_status onto_circle(int count, const double *x1, const double *x2, const double *t,
                                 sthedg_fluid fluid, double *values, void *user) {
  (void)t, (void)fluid, (void)user;
  for (int i = 0; i < count; i++, values += 2) {
    const double scale = BUBBLE_RADIUS / hypot(x1[i] - 0.5, x2[i] - 0.5);
    values[0] = 0.5 + scale * (x1[i] - 0.5);
    values[1] = 0.5 + scale * (x2[i] - 0.5);
  }
  return STHEDG_OK;
}

static sthedg_status build(builder *b, sthedg_context *context, sthedg_mesh **mesh) {
  for (int ring = 0; ring <= b->inner_rings + b->grid.layers; ring++) {
    add_ring(b, ring);
    if (ring > 0) stitch(b, ring, false);
    if (ring > 0 && !b->grid.is_half) stitch(b, ring, true);
  }
  sthedg_status status =
      sthedg_mesh_create(context, b->vertex_count, b->x, b->triangle_count, b->triangles, mesh);
  if (status == STHEDG_OK) status = sthedg_mesh_set_fluids(*mesh, b->triangle_count, b->fluids);
  if (status == STHEDG_OK) status = name_boundaries(b, *mesh);
  return status == STHEDG_OK ? sthedg_mesh_fit_edges(*mesh, NULL, onto_circle, NULL) : status;
}

sthedg_status bubble_mesh(sthedg_context *context, bubble_grid grid, sthedg_mesh **mesh) {
  builder b = {.grid = grid, .inner_rings = grid.edges / 4};
  const size_t places = (size_t)(b.inner_rings + grid.layers + 1) * (size_t)(grid.edges + 1);
  b.x = calloc(4 * places, sizeof *b.x);
  b.triangles = calloc(12 * places, sizeof *b.triangles);
  b.fluids = calloc(4 * places, sizeof *b.fluids);
  const sthedg_status status =
      b.x && b.triangles && b.fluids ? build(&b, context, mesh) : STHEDG_ERROR_MEMORY;
  free(b.x);
  free(b.triangles);
  free(b.fluids);
  return status;
}
