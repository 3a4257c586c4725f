#include "levelset/skeleton.h"

// Global nodes of a vertex: its bottom, its top, the edge between. Of an edge: its bottom, its top,
// its diagonal, its two facets. Of a triangle: its three cells, its two inner facets.
enum { VERTEX_NODES = 3, EDGE_NODES = 5, PRISM_NODES = 5, ALL_VERTICES = 15 };

static unsigned face_vertices(isize face) {
  const int *vertex = sth_face_vertices[face];
  return 1U << vertex[0] | 1U << vertex[1] | 1U << vertex[2];
}

static const sth_face *find_face(isize tet, unsigned vertices) {
  for (isize f = 0; f < STH_FACES; f++)
    if (face_vertices(f) == vertices) return &sth_faces[tet][f];
  return NULL;
}

// Appends an entity's points. They ascend in their barycentric coordinates, an order on which all
// tetrahedra that share the entity agree.
static int list_points(const sth_prism *prism, isize tet, unsigned vertices,
                       sth_skeleton *skeleton) {
  const int k = (int)prism->degree, base = k + 1;
  int count = 0;
  for (int code = 0; code < base * base * base; code++) {
    const int first = code / (base * base), second = code / base % base, third = code % base;
    const int weights[4] = {first, second, third, k - first - second - third};
    unsigned support = 0;
    for (unsigned v = 0; v < 4; v++) support |= (unsigned)(weights[v] > 0) << v;
    if (weights[3] < 0 || support != vertices) continue;
    skeleton->lattice_point[tet][skeleton->size[tet]++] =
        (int)sth_basis_find(&prism->tet, weights + 1);
    count++;
  }
  return count;
}

static void list_face_unknowns(const sth_prism *prism, isize tet, isize f, sth_skeleton *skeleton) {
  const int *vertex = sth_face_vertices[f];
  for (isize i = 0; i < prism->face_size; i++) {
    int weights[4] = {0};
    weights[vertex[1]] = prism->triangle.power[i][0];
    weights[vertex[2]] = prism->triangle.power[i][1];
    weights[vertex[0]] = (int)prism->degree - weights[vertex[1]] - weights[vertex[2]];
    const isize point = sth_basis_find(&prism->tet, weights + 1);
    for (isize u = prism->tet_size; u < skeleton->size[tet]; u++)
      if (skeleton->lattice_point[tet][u] == point) skeleton->unknown[tet][f][i] = (int)u;
  }
}

static void list_entities(const sth_prism *prism, isize tet, sth_skeleton *skeleton) {
  skeleton->size[tet] = prism->tet_size;
  for (unsigned vertices = 1; vertices < ALL_VERTICES; vertices++) {
    const sth_face *face = find_face(tet, vertices);
    if (face && (face->role == STH_BOTTOM || face->role == STH_TOP)) continue;
    const int size = list_points(prism, tet, vertices, skeleton);
    if (size > 0)
      skeleton->entities[tet][skeleton->entity_count[tet]++] = (struct sth_entity){vertices, size};
  }
  for (isize f = 0; f < STH_FACES; f++) list_face_unknowns(prism, tet, f, skeleton);
}

void sth_skeleton_init(sth_skeleton *skeleton, const sth_prism *prism) {
  for (isize tet = 0; tet < STH_TETS; tet++) {
    list_entities(prism, tet, skeleton);
    skeleton->offset[tet] = skeleton->cell_stride;
    skeleton->cell_stride += skeleton->size[tet];
  }
  skeleton->from_lattice = sth_basis_from_lattice(&prism->triangle, prism->degree);
  for (isize q = 0; q < prism->face_points; q++) {
    for (isize i = 0; i < prism->face_size; i++)
      sth_add_scaled(prism->face_size, prism->facet_value[q][i], skeleton->from_lattice.at[i],
                     skeleton->value[q]);
    for (isize i = 0; i < prism->face_size; i++)
      skeleton->tested[i][q] = prism->weight[prism->volume_points + q] * skeleton->value[q][i];
  }
}

static isize first_prism_node(const sthedg_mesh *mesh, isize triangle) {
  return VERTEX_NODES * mesh->vertex_count + EDGE_NODES * mesh->edge_count + PRISM_NODES * triangle;
}

static isize global_node(const sthedg_mesh *mesh, isize index, isize tet, unsigned vertices) {
  const sth_triangle *triangle = &mesh->triangles[index];
  const isize first_edge_node = VERTEX_NODES * mesh->vertex_count;
  const sth_face *face = find_face(tet, vertices);
  if (face && face->role == STH_INNER)
    return first_prism_node(mesh, index) + STH_TETS + face->index;
  if (face)
    return first_edge_node + (isize)EDGE_NODES * triangle->edge[face->index] + 3 + face->half;

  // A vertex or an edge, from one corner of the prism to the same or a later one.
  const int from = sth_tet_corners[tet][__builtin_ctz(vertices)];
  const int to = sth_tet_corners[tet][31 - __builtin_clz(vertices)];
  const int kind = from / 3 == to / 3 ? from / 3 : 2;
  if (from % 3 == to % 3)
    return (isize)VERTEX_NODES * mesh->representative[triangle->vertex[from % 3]] + kind;
  const int side = from % 3 == 1 ? 1 : to % 3 == 1 ? 0 : 2;
  return first_edge_node + (isize)EDGE_NODES * triangle->edge[side] + kind;
}

sthedg_status sth_skeleton_lay_out(const sth_skeleton *skeleton, const sthedg_slab *slab,
                                   sth_system *system) {
  const sthedg_mesh *mesh = slab->mesh;
  sth_arena arena = {0};
  sth_numbering numbers = sth_numbering_create(slab, first_prism_node(mesh, mesh->triangle_count),
                                               STH_MAX_ENTITIES + 1, &arena);
  STH_TRY(sth_agree_on_arena(slab->context, &arena));
  for (isize t = 0; t < mesh->triangle_count; t++)
    for (isize tet = 0; tet < STH_TETS; tet++) {
      sth_numbering_add(&numbers, first_prism_node(mesh, t) + tet, slab->prism.tet_size);
      for (isize e = 0; e < skeleton->entity_count[tet]; e++) {
        const struct sth_entity *entity = &skeleton->entities[tet][e];
        sth_numbering_add(&numbers, global_node(mesh, t, tet, entity->vertices), entity->size);
      }
      sth_numbering_end_element(&numbers);
    }
  const sthedg_status status =
      sth_numbering_apply(&numbers, skeleton->cell_stride, skeleton->offset, system);
  sth_arena_free(&arena);
  return status;
}
