// Curved edges.
#include <string.h>

#include "core/field.h"
#include "fem/basis.h"
#include "mesh/build.h"

enum { NODES = STH_BULGE_DEGREE + 1 };

// An edge that leaves its chord by less than this part of its length does so by rounding.
static const double STRAIGHT = 1e-6;

// The polynomial through equally spaced points, and its slope.
static void interpolate(isize degree, const double *points, double along, double value[2],
                        double slope[2]) {
  double weights[2][STH_MAX_FILE_ORDER + 1];
  sth_lagrange(degree, along, weights[0], weights[1]);
  value[0] = value[1] = slope[0] = slope[1] = 0;
  for (isize n = 0; n <= degree; n++) {
    sth_add_scaled(2, weights[0][n], points + 2 * n, value);
    sth_add_scaled(2, weights[1][n], points + 2 * n, slope);
  }
}

sth_bulge sth_bulge_through(isize degree, const double *points) {
  const double chord[2] = {points[2 * degree] - points[0], points[2 * degree + 1] - points[1]};
  double offsets[STH_MAX_FILE_ORDER + 1][2] = {{0}}, slope[2];
  bool is_straight = true;
  for (isize n = 1; n < degree; n++) {
    for (isize i = 0; i < 2; i++)
      offsets[n][i] = points[2 * n + i] - points[i] - chord[i] * (double)n / (double)degree;
    is_straight &= fabs(sth_wedge(sth_xy_of(chord), sth_xy_of(offsets[n]))) <=
                   STRAIGHT * sth_dot(2, chord, chord);
  }
  sth_bulge bulge = {{{0}}};
  for (isize n = 1; n < STH_BULGE_DEGREE && !is_straight; n++)
    interpolate(degree, (const double *)offsets, (double)n / STH_BULGE_DEGREE, bulge.at[n], slope);
  return bulge;
}

sth_bulge sth_reverse_bulge(const sth_bulge *bulge) {
  sth_bulge reversed;
  for (isize n = 0; n < NODES; n++) sth_copy(2, bulge->at[STH_BULGE_DEGREE - n], reversed.at[n]);
  return reversed;
}

static bool is_bent(const sth_bulge *bulge) {
  return sth_largest(sizeof bulge->at / sizeof(double), (const double *)bulge->at) > 0;
}

bool sth_edge_is_curved(const sthedg_mesh *mesh, isize edge) {
  return mesh->is_curved && is_bent(&mesh->bulges[edge]);
}

void sth_edge_bulge(const sthedg_mesh *mesh, isize edge, double along, double bulge[2]) {
  double slope[2];
  bulge[0] = bulge[1] = 0;
  if (sth_edge_is_curved(mesh, edge))
    interpolate(STH_BULGE_DEGREE, (const double *)mesh->bulges[edge].at, along, bulge, slope);
}

void sth_edge_nodes(const sthedg_mesh *mesh, isize degree, isize edge, isize which, bool reversed,
                    sth_xy *nodes) {
  const sth_xy from = sth_xy_of(mesh->x[sth_edge_vertex(mesh, edge, which, 0)]);
  const sth_xy to = sth_xy_of(mesh->x[sth_edge_vertex(mesh, edge, which, 1)]);
  for (isize n = 0; n <= degree; n++) {
    const double along = (double)n / (double)degree;
    double bulge[2] = {0, 0};
    if (n > 0 && n < degree) sth_edge_bulge(mesh, edge, along, bulge);
    nodes[reversed ? degree - n : n] =
        n == degree ? to : sth_plus(sth_between(from, to, along), sth_xy_of(bulge));
  }
}

// For the bulge b and the chord c, the integral of b x (c + b' / 2).
double sth_bulge_area(sth_xy chord, isize degree, const double *offsets) {
  static const double places[2] = {0.3399810435848563, 0.8611363115940526}; // Gauss's, on [-1, 1]
  static const double weights[2] = {0.6521451548625461, 0.3478548451374538};
  double area = 0;
  for (isize q = 0; q < 4; q++) {
    double bulge[2], slope[2];
    interpolate(degree, offsets, (1 + (q % 2 ? -1 : 1) * places[q / 2]) / 2, bulge, slope);
    area +=
        weights[q / 2] / 2 * sth_wedge(sth_xy_of(bulge), sth_along(chord, 0.5, sth_xy_of(slope)));
  }
  return area;
}

double sth_edge_area_on_right(const sthedg_mesh *mesh, isize edge, isize degree) {
  const sth_xy chord = sth_minus(sth_xy_of(mesh->x[sth_edge_vertex(mesh, edge, 0, 1)]),
                                 sth_xy_of(mesh->x[sth_edge_vertex(mesh, edge, 0, 0)]));
  double offsets[NODES][2] = {{0}};
  for (isize n = 1; n < degree; n++)
    sth_edge_bulge(mesh, edge, (double)n / (double)degree, offsets[n]);
  return sth_bulge_area(chord, degree, (const double *)offsets);
}

double sth_triangle_area(const sthedg_mesh *mesh, isize triangle, isize degree) {
  const sth_triangle *const t = &mesh->triangles[triangle];
  const double straight =
      sth_cross(mesh->x[t->vertex[0]], mesh->x[t->vertex[1]], mesh->x[t->vertex[2]]) / 2;
  double gain = 0; // if the triangle runs anticlockwise, as ab and bc then do
  for (isize side = 0; side < 3; side++)
    if (sth_edge_is_curved(mesh, t->edge[side]))
      gain += (side == 2 ? -1 : 1) * sth_edge_area_on_right(mesh, t->edge[side], degree);
  return copysign(1, straight) * (straight + gain);
}

int sthedg_mesh_curved_edge_count(const sthedg_mesh *mesh) {
  if (!mesh) return -1;
  int count = 0;
  for (isize e = 0; e < mesh->edge_count; e++) count += sth_edge_is_curved(mesh, e);
  return count;
}

sthedg_status sthedg_mesh_get_edge(const sthedg_mesh *mesh, int from, int to, int pieces,
                                   double *points) {
  if (!mesh) return STHEDG_ERROR_ARGUMENT;
  STH_REQUIRE(mesh->context, points);
  if (pieces < 1)
    return STH_FAIL(mesh->context, STHEDG_ERROR_ARGUMENT,
                    "the number of pieces must be positive, not %d", pieces);
  const bool exist = from >= 0 && from < mesh->vertex_count && to >= 0 && to < mesh->vertex_count;
  const int edge = exist ? sth_mesh_find_edge(mesh, from, to) : -1;
  if (edge < 0)
    return STH_FAIL(mesh->context, STHEDG_ERROR_ARGUMENT,
                    "vertices %d and %d are not the ends of an edge", from, to);
  const bool runs_along = mesh->representative[from] < mesh->representative[to];
  for (isize n = 0; n <= pieces; n++, points += 2) {
    const double along = (double)n / pieces;
    sth_edge_bulge(mesh, edge, runs_along ? along : 1 - along, points);
    sth_add_scaled(2, 1 - along, mesh->x[from], points);
    sth_add_scaled(2, along, mesh->x[to], points);
  }
  return STHEDG_OK;
}

static void heed_bulges(sthedg_mesh *mesh) {
  mesh->is_curved = false;
  for (isize e = 0; mesh->bulges && e < mesh->edge_count; e++)
    mesh->is_curved |= is_bent(&mesh->bulges[e]);
}

sthedg_status sthedg_mesh_curve_edges(sthedg_mesh *mesh) {
  STH_TRY(sth_mesh_check_changeable(mesh));
  heed_bulges(mesh);
  sth_mesh_drop_notes(mesh, STH_CORNERS_NOTE);
  return STHEDG_OK;
}

static sthedg_status fit_edge(const sthedg_mesh *mesh, const sth_field *nearest, isize edge,
                              sth_bulge *bulge) {
  const double *const from = mesh->x[sth_edge_vertex(mesh, edge, 0, 0)];
  const double *const to = mesh->x[sth_edge_vertex(mesh, edge, 0, 1)];
  double x[2][NODES], points[2 * NODES];
  const double times[NODES] = {0};
  for (isize n = 0; n < NODES; n++)
    for (isize i = 0; i < 2; i++)
      x[i][n] = from[i] + (to[i] - from[i]) * (double)n / STH_BULGE_DEGREE;
  const sthedg_fluid fluid = mesh->triangles[mesh->edges[edge].triangle[0]].fluid;
  STH_TRY(sth_field_evaluate(mesh->context, nearest, NODES, x[0], x[1], times, fluid, points));
  for (isize n = 0; n < NODES; n += STH_BULGE_DEGREE) {
    const double miss = hypot(points[2 * n] - x[0][n], points[2 * n + 1] - x[1][n]);
    if (miss > 1e-3 * hypot(to[0] - from[0], to[1] - from[1]))
      return STH_FAIL(mesh->context, STHEDG_ERROR_MESH,
                      "the vertex at (%g, %g) lies %g from the curve that its edge is to follow",
                      x[0][n], x[1][n], miss);
  }
  *bulge = sth_bulge_through(STH_BULGE_DEGREE, points);
  return STHEDG_OK;
}

// Fits a boundary, or else the interface.
static sthedg_status fit_edges(const sthedg_mesh *mesh, const sth_boundary *boundary,
                               const sth_field *nearest, sth_bulge *bulges) {
  bool has_edges = false;
  for (isize i = 0; i < (boundary ? boundary->edge_count : mesh->edge_count); i++) {
    if (!boundary && !sth_is_interface(mesh, i)) continue;
    const isize edge = boundary ? boundary->edges[i] : i;
    STH_TRY(fit_edge(mesh, nearest, edge, &bulges[edge]));
    has_edges = true;
  }
  if (has_edges) return STHEDG_OK;
  return STH_FAIL(mesh->context, STHEDG_ERROR_MESH, "%s has no edge to fit to a curve",
                  boundary ? boundary->name : "the interface");
}

static sthedg_status fit(sthedg_mesh *mesh, const sth_boundary *boundary, const sth_field *nearest,
                         sth_arena *scratch) {
  const size_t size = (size_t)mesh->edge_count * sizeof(sth_bulge);
  sth_bulge *const bulges = STH_NEW(scratch, sth_bulge, mesh->edge_count);
  STH_TRY(sth_check_memory(mesh->context, scratch));
  if (mesh->is_curved) memcpy(bulges, mesh->bulges, size);
  STH_TRY(fit_edges(mesh, boundary, nearest, bulges));
  mesh->topology.failed = false; // an earlier failure has been reported
  if (!mesh->bulges) mesh->bulges = STH_NEW(&mesh->topology, sth_bulge, mesh->edge_count);
  STH_TRY(sth_check_memory(mesh->context, &mesh->topology));
  memcpy(mesh->bulges, bulges, size);
  heed_bulges(mesh);
  return STHEDG_OK;
}

sthedg_status sthedg_mesh_fit_edges(sthedg_mesh *mesh, const char *name, sthedg_field_fn nearest,
                                    void *user) {
  STH_TRY(sth_mesh_check_changeable(mesh));
  STH_REQUIRE(mesh->context, nearest);
  isize index = 0;
  if (name) STH_TRY(sth_mesh_find_boundary(mesh, name, &index));
  const sth_field field = {.fn = nearest, .user = user, .name = "the curve", .components = 2};
  sth_arena scratch = {0};
  const sthedg_status status = fit(mesh, name ? &mesh->boundaries[index] : NULL, &field, &scratch);
  sth_arena_free(&scratch);
  return sth_agree(mesh->context, status);
}
