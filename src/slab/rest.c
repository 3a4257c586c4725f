// The undisturbed shape of cells with curved edges.
#include "slab/geometry.h"

// A bulge s (1 - s) q(s) extends as la lb q(lb + foot lc), where la and lb are the barycentric
// coordinates of the side's ends. Each power of s keeps its degree, and so the cell its order.
sth_blend sth_side_blend(const sth_reference *reference, isize side, double foot) {
  const isize m = reference->shape.degree;
  sth_blend blend = {{{0}}};
  for (isize point = 0; point < reference->shape.row_size; point++) {
    const int *power = reference->triangle.power[point];
    const isize share[3] = {m - power[0] - power[1], power[0], power[1]};
    const isize from = share[sth_side_corner(side, 0)], to = share[sth_side_corner(side, 1)];
    if (from == 0 || to == 0) continue;
    if (from + to == m) {
      blend.at[to][point] = 1; // exactly, so that neighbours agree to the last bit
      continue;
    }
    const double s = ((double)to + foot * (double)(m - from - to)) / (double)m;
    double values[STH_MAX_DEGREE + 1];
    sth_lagrange(m, s, values, NULL);
    for (isize n = 1; n < m; n++)
      blend.at[n][point] = values[n] / (s * (1 - s)) * (double)(from * to) / (double)(m * m);
  }
  return blend;
}

// In a thin cell only a blend straight across keeps the two long sides parallel.
sth_blend sth_upright_blend(const sthedg_slab *slab, isize triangle, isize side) {
  const sthedg_mesh *mesh = slab->mesh;
  const int from = sth_side_corner(side, 0), to = sth_side_corner(side, 1);
  const double foot =
      sth_foot(sth_corner_at(mesh, triangle, from), sth_corner_at(mesh, triangle, to),
               sth_corner_at(mesh, triangle, 3 - from - to));
  return sth_side_blend(&slab->reference, side, foot);
}

static void curve_side(const sthedg_slab *slab, isize cell, isize side, const sth_blend *blend) {
  const sth_shape *shape = &slab->reference.shape;
  const int edge = slab->mesh->triangles[slab->triangles[cell]].edge[side];
  for (isize n = 1; n < shape->degree && sth_edge_is_curved(slab->mesh, edge); n++) {
    double bulge[2];
    sth_edge_bulge(slab->mesh, edge, (double)n / (double)shape->degree, bulge);
    for (isize i = 0; i < 2; i++)
      sth_add_scaled(shape->row_size, bulge[i], blend->at[n], sth_cell_rest(slab, cell, i));
  }
}

static isize first_inverted(const sthedg_slab *slab, const sth_spot *spot, isize first) {
  for (isize cell = 0; cell < slab->cell_count; cell++)
    if (slab->triangles[cell] < first && !(sth_slab_rest_frame(slab, cell, spot).measure > 0))
      first = slab->triangles[cell];
  return first;
}

// The determinant has the degree 2 (m - 1). Its lattice here holds that of every degree k.
static sthedg_status refuse_inverted(const sthedg_slab *slab) {
  enum { PARTS = 12 };
  const sthedg_mesh *mesh = slab->mesh;
  isize first = mesh->triangle_count;
  for (isize i = 0; i <= PARTS; i++)
    for (isize j = 0; i + j <= PARTS; j++) {
      const sth_spot spot = sth_section_spot(&slab->section, (double)i / PARTS, (double)j / PARTS);
      first = first_inverted(slab, &spot, first);
    }
  if (first == mesh->triangle_count) return STHEDG_OK;
  double x[2];
  sth_cell_position(&slab->cells[slab->cell_of[first]], 1.0 / 3, 1.0 / 3, x);
  return STH_FAIL(slab->context, STHEDG_ERROR_MESH,
                  "triangle %td, near (%g, %g), is inverted by its curved edges. Use shorter edges "
                  "along the curve or thicker cells beside it, or in Gmsh set "
                  "Mesh.HighOrderOptimize = 2",
                  sth_triangle_tag(mesh, first), x[0], x[1]);
}

sthedg_status sth_slab_curve_cells(sthedg_slab *slab) {
  const isize size = slab->reference.shape.row_size;
  if (!slab->mesh->is_curved) return STHEDG_OK;
  for (isize side = 0; side < 3; side++) {
    sth_blend blend = sth_side_blend(&slab->reference, side, 0.5);
    for (isize cell = 0; cell < slab->cell_count; cell++) {
      if (sth_is_remade(slab->mesh)) blend = sth_upright_blend(slab, slab->triangles[cell], side);
      curve_side(slab, cell, side, &blend);
    }
  }
  sth_copy(2 * slab->cell_count * size, slab->rest, slab->shape);
  sth_slab_rest(slab);
  if (slab->reference.shape.degree == 1 && sthedg_mesh_curved_edge_count(slab->mesh) > 0)
    sth_warn(slab->context, STHEDG_WARNING_OTHER,
             "the mesh has %d curved edges, but at geometry degree 1 they are straight",
             sthedg_mesh_curved_edge_count(slab->mesh));
  return sth_agree(slab->context, refuse_inverted(slab));
}
