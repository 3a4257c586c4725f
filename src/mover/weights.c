// The share of the surface's displacement that each point of the mesh takes. It is harmonic: 1 on
// the interface, 0 on floor, lid and obstacles, and free along vertical walls.
#include "mover/mover.h"
#include "solver/numbering.h"

typedef enum vertex_kind { FREE, PINNED, ON_SURFACE } vertex_kind;

// Linear elements, as the first of each prism's three.
typedef struct laplacian {
  sth_assembler base;
  const sthedg_slab *slab;
  vertex_kind *kinds; // by representative
  double matrix[3][3];
} laplacian;

static vertex_kind corner_kind(const laplacian *problem, isize cell, isize corner) {
  const sthedg_mesh *mesh = problem->slab->mesh;
  const int vertex = mesh->triangles[problem->slab->triangles[cell]].vertex[corner];
  return problem->kinds[mesh->representative[vertex]];
}

static sthedg_status assemble(sth_assembler *self, isize cell, double *matrices[STH_TETS]) {
  laplacian *problem = (laplacian *)self;
  const sth_cell *shape = &problem->slab->cells[cell];
  double opposite[3][2];
  for (isize i = 0; i < 2; i++) {
    opposite[0][i] = shape->jacobian[i][1] - shape->jacobian[i][0];
    opposite[1][i] = -shape->jacobian[i][1];
    opposite[2][i] = shape->jacobian[i][0];
  }
  for (isize row = 0; row < 3; row++)
    for (isize column = 0; column < 3; column++)
      problem->matrix[column][row] =
          corner_kind(problem, cell, row) == FREE
              ? sth_dot(2, opposite[row], opposite[column]) / shape->measure
              : (double)(row == column);
  for (isize tet = 0; tet < STH_TETS; tet++) matrices[tet] = problem->matrix[0];
  return STHEDG_OK;
}

static void classify_vertices(const sthedg_mesh *mesh, vertex_kind *kinds) {
  for (isize e = 0; e < mesh->edge_count; e++) {
    const bool is_pinned = mesh->edges[e].triangle[1] < 0 && !sth_is_vertical(mesh, e);
    if (!is_pinned && !sth_is_interface(mesh, e)) continue;
    for (isize end = 0; end < 2; end++)
      kinds[mesh->representative[sth_edge_vertex(mesh, e, 0, end)]] =
          is_pinned ? PINNED : ON_SURFACE;
  }
}

static sthedg_status solve(laplacian *problem, sth_numbering *numbers, sth_system *system,
                           double *weights) {
  const sthedg_slab *slab = problem->slab;
  const sthedg_mesh *mesh = slab->mesh;
  classify_vertices(mesh, problem->kinds);
  for (isize t = 0; t < mesh->triangle_count; t++) {
    for (isize corner = 0; corner < 3; corner++)
      sth_numbering_add(numbers, mesh->representative[mesh->triangles[t].vertex[corner]], 1);
    for (isize tet = 0; tet < STH_TETS; tet++) sth_numbering_end_element(numbers);
  }
  STH_TRY(sth_numbering_apply(numbers, 3, (const isize[STH_TETS]){0, 3, 3}, system));
  STH_TRY(sth_system_factor(system, &problem->base, STH_DOUBLE));
  for (isize i = 0; i < 3 * slab->cell_count; i++)
    weights[i] = corner_kind(problem, i / 3, i % 3) == ON_SURFACE;
  STH_TRY(sth_system_solve(system, weights));
  for (isize i = 0; i < 3 * slab->cell_count; i++) {
    const vertex_kind kind = corner_kind(problem, i / 3, i % 3);
    if (kind != FREE) weights[i] = kind == ON_SURFACE;
  }
  return STHEDG_OK;
}

static sth_lift find_lift(const sthedg_mover *mover, isize cell, isize point,
                          const double weights[3]) {
  const sthedg_slab *slab = mover->base.slab;
  const int *power = slab->prism.triangle.power[point];
  const isize m = mover->surface.degree;
  const double weight = ((double)(m - power[0] - power[1]) * weights[0] + power[0] * weights[1] +
                         power[1] * weights[2]) /
                        (double)m;
  double x[2], fraction = 0;
  sth_lattice_position(slab, cell, point, x);
  sth_lift lift = {.first_node = m * sth_surface_find(&mover->surface, x[0], &fraction)};
  sth_lagrange(m, fraction, lift.share, NULL);
  for (isize i = 0; i <= m; i++) lift.share[i] *= weight;
  return lift;
}

sthedg_status sth_mover_find_lifts(sthedg_mover *mover) {
  const sthedg_slab *slab = mover->base.slab;
  const isize points = slab->prism.shape.row_size;
  sth_arena arena = {0};
  laplacian problem = {.base = {assemble}, .slab = slab};
  problem.kinds = STH_NEW(&arena, vertex_kind, slab->mesh->vertex_count);
  sth_numbering numbers = sth_numbering_create(slab, slab->mesh->vertex_count, 1, &arena);
  double *weights = STH_NEW(&arena, double, 3 * slab->cell_count);
  STH_TRY(sth_agree_on_arena(slab->context, &arena));

  sth_system *system = NULL;
  sthedg_status status = sth_system_create(slab->context, "mover", &system);
  if (status == STHEDG_OK) status = solve(&problem, &numbers, system, weights);
  for (isize i = 0; i < points * slab->cell_count && status == STHEDG_OK; i++)
    mover->lifts[i] = find_lift(mover, i / points, i % points, weights + 3 * (i / points));
  sth_system_destroy(&system);
  sth_arena_free(&arena);
  return status;
}
