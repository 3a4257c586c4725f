#include "slab/probe.h"

#include <stdlib.h>

enum { NEWTON_STEPS = 20 };

// How far outside its reference triangle a point may lie, by rounding.
static const double margin = 1e-9;

typedef struct query {
  double x[2];
  isize index; // among the caller's points
  isize cell;  // that holds it, or -1
  double xi, eta;
} query;

typedef struct box {
  double low[2], high[2];
} box;

// An edge passes the range of its lattice points by at most (L - 1) / 2 of that range, where L is
// the Lebesgue constant of its degree.
static box bound_cell(const sthedg_slab *slab, isize cell) {
  static const double overshoot[STH_MAX_DEGREE + 1] = {[1] = 0.01, 0.13, 0.32, 0.61};
  box bounds = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
  for (isize point = 0; point < slab->reference.shape.row_size; point++) {
    double x[2];
    sth_lattice_position(slab, cell, point, x);
    for (isize i = 0; i < 2; i++) {
      const double moved = x[i] + sth_cell_shape(slab, cell, i)[point];
      bounds.low[i] = fmin(bounds.low[i], moved);
      bounds.high[i] = fmax(bounds.high[i], moved);
    }
  }
  for (isize i = 0; i < 2; i++) {
    const double padding =
        (bounds.high[i] - bounds.low[i]) * overshoot[slab->reference.shape.degree];
    bounds.low[i] -= padding;
    bounds.high[i] += padding;
  }
  return bounds;
}

// Newton's method, kept within `reach` of the triangle.
static bool invert_from(const sthedg_slab *slab, isize cell, double xi, double eta, double reach,
                        query *point) {
  for (int step = 0; step < NEWTON_STEPS; step++) {
    const sth_spot spot = sth_section_spot(&slab->section, xi, eta);
    const sth_frame frame = sth_slab_frame(slab, cell, &spot);
    const double scale = slab->cells[cell].orientation / frame.measure;
    const double miss[2] = {point->x[0] - frame.x[0], point->x[1] - frame.x[1]};
    const double d_xi = scale * (frame.jacobian[1][1] * miss[0] - frame.jacobian[0][1] * miss[1]);
    const double d_eta = scale * (frame.jacobian[0][0] * miss[1] - frame.jacobian[1][0] * miss[0]);
    xi += d_xi;
    eta += d_eta;
    if (fabs(d_xi) + fabs(d_eta) <= margin) {
      if (xi < -margin || eta < -margin || xi + eta > 1 + margin) return false;
      point->cell = cell;
      point->xi = xi;
      point->eta = eta;
      return true;
    }
    const double beyond = fmax(xi + eta - 1 - reach, 0) / 2;
    xi = fmin(fmax(xi - beyond, -reach), 1 + 2 * reach);
    eta = fmin(fmax(eta - beyond, -reach), 1 + 2 * reach);
  }
  return false;
}

// Near the triangle the map is one to one. But in a thin cell that is strongly bent, the way to the
// root leads far outside it, and there only a close start keeps other roots off.
static void invert_map(const sthedg_slab *slab, isize cell, query *point) {
  if (invert_from(slab, cell, 1.0 / 3, 1.0 / 3, 0.05, point) || slab->reference.shape.degree == 1)
    return;
  const sth_spot *nearest = slab->section.spots;
  double least = INFINITY;
  for (isize q = 0; q < slab->section.spot_count; q++) {
    const sth_frame frame = sth_slab_frame(slab, cell, &slab->section.spots[q]);
    const double miss[2] = {point->x[0] - frame.x[0], point->x[1] - frame.x[1]};
    if (sth_dot(2, miss, miss) >= least) continue;
    least = sth_dot(2, miss, miss);
    nearest = &slab->section.spots[q];
  }
  invert_from(slab, cell, nearest->xi, nearest->eta, 1e3, point);
}

static int compare_queries(const void *left, const void *right) {
  const query *a = left, *b = right;
  return (a->x[0] > b->x[0]) - (a->x[0] < b->x[0]);
}

static isize first_beyond(const query *points, isize count, double x1) {
  isize low = 0, high = count;
  while (low < high) {
    const isize middle = (low + high) / 2;
    if (points[middle].x[0] < x1)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static void locate(const sthedg_slab *slab, isize count, query *points) {
  qsort(points, (size_t)count, sizeof *points, compare_queries);
  for (isize cell = 0; cell < slab->cell_count; cell++) {
    const box bounds = bound_cell(slab, cell);
    for (isize i = first_beyond(points, count, bounds.low[0]);
         i < count && points[i].x[0] <= bounds.high[0]; i++) {
      query *point = &points[i];
      if (point->x[1] < bounds.low[1] || point->x[1] > bounds.high[1]) continue;
      if (point->cell < 0 || slab->triangles[cell] < slab->triangles[point->cell])
        invert_map(slab, cell, point);
    }
  }
}

// Larger for a lower triangle, and 0 for none.
static double claim(const sthedg_slab *slab, const query *point) {
  return point->cell < 0 ? 0 : (double)(slab->mesh->triangle_count - slab->triangles[point->cell]);
}

static bool holds(box bounds, const double x[2]) {
  return x[0] >= bounds.low[0] && x[0] <= bounds.high[0] && x[1] >= bounds.low[1] &&
         x[1] <= bounds.high[1];
}

// Whether the mesh is periodic, and a point lies in the box round it when it is undisturbed.
static bool is_in_periods(const sthedg_slab *slab, const double x[2]) {
  box bounds = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
  for (isize n = 0; n < 2 * slab->mesh->vertex_count; n++) {
    bounds.low[n % 2] = fmin(bounds.low[n % 2], slab->mesh->x[n / 2][n % 2]);
    bounds.high[n % 2] = fmax(bounds.high[n % 2], slab->mesh->x[n / 2][n % 2]);
  }
  return slab->period.x1 + slab->period.x2 > 0 && holds(bounds, x);
}

// Periodic sides that have moved sideways leave part of the tank to the mesh's images.
static void find_images(const sthedg_slab *slab, isize count, query *points, double *claims) {
  for (isize i = 0; i < count; i++) {
    if (claims[i] > 0) continue;
    if (!is_in_periods(slab, points[i].x)) return;
    for (isize cell = 0; cell < slab->cell_count && points[i].cell < 0; cell++) {
      double centre[2];
      sth_slab_position(slab, cell, 1.0 / 3, 1.0 / 3, centre);
      const sth_xy way =
          sth_whole_periods(sth_minus(sth_xy_of(centre), sth_xy_of(points[i].x)), slab->period);
      query image = points[i];
      image.x[0] += way.x1, image.x[1] += way.x2;
      if (!holds(bound_cell(slab, cell), image.x)) continue;
      invert_map(slab, cell, &image);
      points[i] =
          (query){{points[i].x[0], points[i].x[1]}, image.index, image.cell, image.xi, image.eta};
    }
    claims[i] = claim(slab, &points[i]);
    sth_max(slab->context, 1, &claims[i]);
  }
}

static sthedg_status sample(const sth_probe *probe, isize count, query *points, double *claims,
                            double *values) {
  const sthedg_slab *slab = probe->slab;
  locate(slab, count, points);
  for (isize i = 0; i < count; i++) claims[i] = claim(slab, &points[i]);
  sth_max(slab->context, count, claims);
  find_images(slab, count, points, claims);
  for (isize i = 0; i < count; i++)
    if (claims[i] == 0)
      return STH_FAIL(slab->context, STHEDG_ERROR_ARGUMENT,
                      "the point (%g, %g) lies outside the mesh", points[i].x[0], points[i].x[1]);
  sth_clear(count * probe->components, values);
  for (isize i = 0; i < count; i++) {
    if (claims[i] != claim(slab, &points[i])) continue;
    const sth_spot spot = sth_section_spot(&slab->section, points[i].xi, points[i].eta);
    probe->evaluate(probe, points[i].cell, &spot, values + points[i].index * probe->components);
  }
  sth_sum(slab->context, count * probe->components, values);
  return STHEDG_OK;
}

sthedg_status sth_probe_sample(const sth_probe *probe, const char *function, int count,
                               const double *x1, const double *x2, double *values) {
  sthedg_context *context = probe->slab->context;
  STH_TRY(sth_require_not_negative(context, "the count of points", count));
  if (count == 0) return STHEDG_OK;
  if (!x1 || !x2 || !values)
    return STH_FAIL(context, STHEDG_ERROR_ARGUMENT, "%s: %s is null", function,
                    !x1   ? "x1"
                    : !x2 ? "x2"
                          : "values");
  for (isize i = 0; i < count; i++)
    if (!isfinite(x1[i]) || !isfinite(x2[i]))
      return STH_FAIL(context, STHEDG_ERROR_ARGUMENT, "the point (%g, %g) is not finite", x1[i],
                      x2[i]);
  sth_arena arena = {0};
  query *points = STH_NEW(&arena, query, count);
  double *claims = STH_NEW(&arena, double, count);
  STH_TRY(sth_agree_on_arena(context, &arena));
  for (isize i = 0; i < count; i++) points[i] = (query){{x1[i], x2[i]}, i, -1, 0, 0};
  const sthedg_status status = sample(probe, count, points, claims, values);
  sth_arena_free(&arena);
  return status;
}

static sthedg_status add_squares(const sth_probe *probe, const sth_field *exact, double *sum) {
  const sthedg_slab *slab = probe->slab;
  for (isize cell = 0; cell < slab->cell_count; cell++) {
    double expected[2 * STH_MAX_SPOTS];
    STH_TRY(sth_slab_evaluate(slab, exact, cell, expected));
    for (isize q = 0; q < slab->section.spot_count; q++) {
      const sth_spot *spot = &slab->section.spots[q];
      double miss[2];
      probe->evaluate(probe, cell, spot, miss);
      sth_add_scaled(probe->components, -1, expected + q * probe->components, miss);
      *sum += spot->weight * sth_slab_frame(slab, cell, spot).measure *
              sth_dot(probe->components, miss, miss);
    }
  }
  return STHEDG_OK;
}

sthedg_status sth_probe_distance(const sth_probe *probe, sthedg_field_fn exact, void *user,
                                 double *distance) {
  const sth_field field = {exact, user, "the exact solution", probe->components};
  double sum = 0;
  STH_TRY(sth_agree(probe->slab->context, add_squares(probe, &field, &sum)));
  sth_sum(probe->slab->context, 1, &sum);
  *distance = sqrt(sum);
  return STHEDG_OK;
}
