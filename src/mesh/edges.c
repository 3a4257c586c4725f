// Finds the edges of the triangles, through a hash table of their ends' representatives.
#include <stdint.h>

#include "mesh/build.h"

static void sort_vertices(const int *representative, int vertex[3]) {
  for (int step = 0; step < 3; step++) {
    int *const pair = vertex + step % 2;
    if (representative[pair[0]] <= representative[pair[1]]) continue;
    const int first = pair[0];
    pair[0] = pair[1];
    pair[1] = first;
  }
}

static uint64_t edge_key(const sthedg_mesh *mesh, int a, int b) {
  const uint64_t p = (uint64_t)mesh->representative[a], q = (uint64_t)mesh->representative[b];
  return p < q ? p << 32 | q : q << 32 | p;
}

// The slot that holds the edge from a to b, or else the empty one where it belongs.
static int *find_slot(const sthedg_mesh *mesh, int a, int b) {
  const uint64_t key = edge_key(mesh, a, b), golden = 0x9e3779b97f4a7c15U;
  const uint64_t hash = ((key * golden) ^ (key * golden) >> 32) * golden >> 32;
  for (isize slot = (isize)(hash * (uint64_t)mesh->slot_count >> 32);;
       slot = (slot + 1) % mesh->slot_count) {
    const int edge = mesh->edge_slots[slot] - 1;
    if (edge < 0 ||
        key == edge_key(mesh, sth_edge_vertex(mesh, edge, 0, 0), sth_edge_vertex(mesh, edge, 0, 1)))
      return &mesh->edge_slots[slot];
  }
}

int sth_mesh_find_edge(const sthedg_mesh *mesh, int a, int b) { return *find_slot(mesh, a, b) - 1; }

static sthedg_status attach_side(sthedg_mesh *mesh, int t, int side) {
  sth_triangle *const triangle = &mesh->triangles[t];
  const int a = triangle->vertex[sth_side_corner(side, 0)];
  const int b = triangle->vertex[sth_side_corner(side, 1)];
  int *const slot = find_slot(mesh, a, b);
  if (*slot == 0) {
    mesh->edges[mesh->edge_count++] = (sth_edge){.triangle = {t, -1}, .side = {side, -1}};
    *slot = (int)mesh->edge_count;
  } else {
    sth_edge *const edge = &mesh->edges[*slot - 1];
    if (edge->triangle[1] >= 0)
      return STH_FAIL(mesh->context, STHEDG_ERROR_MESH,
                      "the mesh is non-manifold: triangles %td, %td and %td share the edge from "
                      "(%g, %g) to (%g, %g)",
                      sth_triangle_tag(mesh, edge->triangle[0]),
                      sth_triangle_tag(mesh, edge->triangle[1]), sth_triangle_tag(mesh, t),
                      mesh->x[a][0], mesh->x[a][1], mesh->x[b][0], mesh->x[b][1]);
    edge->triangle[1] = t;
    edge->side[1] = side;
  }
  triangle->edge[side] = *slot - 1;
  return STHEDG_OK;
}

sthedg_status sth_mesh_connect(sthedg_mesh *mesh) {
  mesh->edge_count = 0;
  mesh->slot_count = 4 * mesh->triangle_count;
  mesh->edges = STH_NEW(&mesh->topology, sth_edge, 3 * mesh->triangle_count);
  mesh->edge_slots = STH_NEW(&mesh->topology, int, mesh->slot_count);
  STH_TRY(sth_check_memory(mesh->context, &mesh->topology));
  for (int t = 0; t < mesh->triangle_count; t++) {
    sort_vertices(mesh->representative, mesh->triangles[t].vertex);
    for (int side = 0; side < 3; side++) STH_TRY(attach_side(mesh, t, side));
  }
  return STHEDG_OK;
}

bool sth_edge_has_on_left(const sthedg_mesh *mesh, isize edge, isize which) {
  const int *const v = mesh->triangles[mesh->edges[edge].triangle[which]].vertex;
  const bool anticlockwise = sth_cross(mesh->x[v[0]], mesh->x[v[1]], mesh->x[v[2]]) > 0;
  return anticlockwise != (mesh->edges[edge].side[which] == 2); // ac runs against abc
}
