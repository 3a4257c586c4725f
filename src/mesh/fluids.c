// Labels the triangles as liquid or gas.
#include <math.h>

#include "mesh/build.h"

typedef struct range {
  double low, high;
} range;

static range height_range(const sthedg_mesh *mesh, isize triangle) {
  const int *const v = mesh->triangles[triangle].vertex;
  const double a = mesh->x[v[0]][1], b = mesh->x[v[1]][1], c = mesh->x[v[2]][1];
  return (range){fmin(a, fmin(b, c)), fmax(a, fmax(b, c))};
}

// Gives each vertex its x2, or the level if it misses that by rounding alone.
static void snap_heights(const sthedg_mesh *mesh, range whole, double level, double *heights) {
  for (isize v = 0; v < mesh->vertex_count; v++) {
    const double x2 = mesh->x[v][1];
    heights[v] = fabs(x2 - level) <= 1e-6 * (whole.high - whole.low) ? level : x2;
  }
  for (isize t = 0; t < mesh->triangle_count; t++) {
    const range own = height_range(mesh, t);
    for (int i = 0; i < 3; i++) {
      const int v = mesh->triangles[t].vertex[i];
      if (fabs(mesh->x[v][1] - level) > 1e-3 * (own.high - own.low)) heights[v] = mesh->x[v][1];
    }
  }
}

static bool reaches(const sth_triangle *triangle, const double *heights, double level, int sign) {
  for (int i = 0; i < 3; i++)
    if (sign * (heights[triangle->vertex[i]] - level) > 0) return true;
  return false;
}

static sthedg_status check_fit(const sthedg_mesh *mesh, range whole, double level,
                               const double *heights) {
  bool has_liquid = false;
  for (isize t = 0; t < mesh->triangle_count; t++) {
    if (!reaches(&mesh->triangles[t], heights, level, -1)) continue;
    has_liquid = true;
    if (!reaches(&mesh->triangles[t], heights, level, 1)) continue;
    const range own = height_range(mesh, t);
    return STH_FAIL(mesh->context, STHEDG_ERROR_MESH,
                    "the mesh does not follow the interface: the water level x2 = %.9g cuts "
                    "triangle %td, which reaches from x2 = %.9g to %.9g near x1 = %g. In Gmsh, "
                    "draw a line at that level from wall to wall, and either make liquid and gas "
                    "two surfaces that share it or embed it with \"Curve{...} In Surface{...};\"",
                    level, sth_triangle_tag(mesh, t), own.low, own.high,
                    mesh->x[mesh->triangles[t].vertex[0]][0]);
  }
  if (has_liquid) return STHEDG_OK;
  return STH_FAIL(mesh->context, STHEDG_ERROR_MESH,
                  "the water level x2 = %g leaves no liquid: the mesh reaches from x2 = %g to %g",
                  level, whole.low, whole.high);
}

sthedg_status sthedg_mesh_set_water_level(sthedg_mesh *mesh, double level) {
  STH_TRY(sth_mesh_check_changeable(mesh));
  if (!isfinite(level))
    return STH_FAIL(mesh->context, STHEDG_ERROR_ARGUMENT, "the water level is not finite (%g)",
                    level);
  range whole = height_range(mesh, 0);
  for (isize t = 1; t < mesh->triangle_count; t++) {
    const range own = height_range(mesh, t);
    whole = (range){fmin(whole.low, own.low), fmax(whole.high, own.high)};
  }
  sth_arena scratch = {0};
  double *const heights = STH_NEW(&scratch, double, mesh->vertex_count);
  STH_TRY(sth_check_memory(mesh->context, &scratch));
  snap_heights(mesh, whole, level, heights);
  const sthedg_status status = check_fit(mesh, whole, level, heights);
  if (status == STHEDG_OK) {
    for (isize v = 0; v < mesh->vertex_count; v++) mesh->x[v][1] = heights[v];
    for (sth_triangle *t = mesh->triangles; t < mesh->triangles + mesh->triangle_count; t++)
      t->fluid = reaches(t, heights, level, -1) ? STHEDG_LIQUID : STHEDG_GAS;
  }
  sth_arena_free(&scratch);
  return status;
}

sthedg_status sthedg_mesh_set_fluids(sthedg_mesh *mesh, int count, const sthedg_fluid *fluids) {
  STH_TRY(sth_mesh_check_changeable(mesh));
  STH_REQUIRE(mesh->context, fluids);
  if (count != mesh->triangle_count)
    return STH_FAIL(mesh->context, STHEDG_ERROR_ARGUMENT, "%d fluids were given for %td triangles",
                    count, mesh->triangle_count);
  for (int t = 0; t < count; t++)
    if (fluids[t] != STHEDG_LIQUID && fluids[t] != STHEDG_GAS)
      return STH_FAIL(mesh->context, STHEDG_ERROR_ARGUMENT,
                      "the fluid of triangle %d is %d, which is neither liquid nor gas", t,
                      (int)fluids[t]);
  for (int t = 0; t < count; t++) mesh->triangles[t].fluid = fluids[t];
  return STHEDG_OK;
}
