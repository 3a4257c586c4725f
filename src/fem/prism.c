#include "fem/prism.h"

#include "fem/quadrature.h"

const int sth_tet_corners[STH_PRISM_TETS][4] = {{0, 1, 2, 5}, {0, 1, 4, 5}, {0, 3, 4, 5}};
const int sth_face_vertices[STH_FACES][3] = {{0, 1, 2}, {0, 1, 3}, {0, 2, 3}, {1, 2, 3}};

const sth_face sth_faces[STH_PRISM_TETS][STH_FACES] = {
    {{STH_BOTTOM, 0, STH_LOWER, {0, 0, -1}, {0, 0}},   // a b c
     {STH_INNER, 0, STH_LOWER, {0, -1, 1}, {1, 0}},    // a b c'
     {STH_LATERAL, 2, STH_LOWER, {-1, 0, 0}, {0, 1}},  // a c c'
     {STH_LATERAL, 1, STH_LOWER, {1, 1, 0}, {-1, 1}}}, // b c c'
    {{STH_LATERAL, 0, STH_LOWER, {0, -1, 0}, {1, 0}},  // a b b'
     {STH_INNER, 0, STH_LOWER, {0, 1, -1}, {1, 0}},    // a b c'
     {STH_INNER, 1, STH_UPPER, {-1, -1, 1}, {-1, 1}},  // a b' c'
     {STH_LATERAL, 1, STH_UPPER, {1, 1, 0}, {-1, 1}}}, // b b' c'
    {{STH_LATERAL, 0, STH_UPPER, {0, -1, 0}, {1, 0}},  // a a' b'
     {STH_LATERAL, 2, STH_UPPER, {-1, 0, 0}, {0, 1}},  // a a' c'
     {STH_INNER, 1, STH_UPPER, {1, 1, -1}, {-1, 1}},   // a b' c'
     {STH_TOP, 0, STH_UPPER, {0, 0, 1}, {0, 0}}}};     // a' b' c'

static const int prism_corner[6][3] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0},
                                       {0, 0, 1}, {1, 0, 1}, {0, 1, 1}};
static const int tet_vertex[4][3] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

sth_tet_face sth_lateral_face(isize side, sth_half half) {
  static const sth_tet_face faces[3][2] = {{{1, 0}, {2, 0}}, {{0, 3}, {1, 3}}, {{0, 2}, {2, 1}}};
  return faces[side][half];
}

// Every tetrahedron starts at corner a, the origin, so this is its whole map into the prism.
static int tet_edge(isize tet, isize coordinate, isize direction) {
  return prism_corner[sth_tet_corners[tet][direction + 1]][coordinate];
}

static void add_point(sth_prism *prism, const double point[3], double weight) {
  const isize q = prism->points++;
  prism->weight[q] = weight;
  sth_basis_evaluate(&prism->tet, point, prism->value[q]);
  for (isize i = 0; i < prism->tet_size; i++) prism->tested[i][q] = weight * prism->value[q][i];
  for (isize tet = 0; tet < STH_PRISM_TETS; tet++)
    for (isize c = 0; c < 3; c++)
      for (isize d = 0; d < 3; d++) prism->place[tet][q][c] += tet_edge(tet, c, d) * point[d];
}

static void add_face_points(sth_prism *prism, const sth_rule *rule, isize face) {
  const int *vertex = sth_face_vertices[face];
  for (isize q = 0; q < rule->count; q++) {
    const double *on_face = rule->point[q];
    double point[3];
    for (isize c = 0; c < 3; c++)
      point[c] = (1 - on_face[0] - on_face[1]) * tet_vertex[vertex[0]][c] +
                 on_face[0] * tet_vertex[vertex[1]][c] + on_face[1] * tet_vertex[vertex[2]][c];
    add_point(prism, point, rule->weight[q]);
    for (isize i = 0; i < prism->face_size; i++)
      sth_add_scaled(prism->tet_size, prism->facet_tested[i][q], prism->value[prism->points - 1],
                     prism->trace[face].at[i]);
  }
}

static void tabulate_points(sth_prism *prism) {
  sth_rule rule;
  sth_rule_init(&rule, 3, prism->degree + 1);
  prism->volume_points = rule.count;
  for (isize q = 0; q < rule.count; q++) add_point(prism, rule.point[q], rule.weight[q]);

  sth_rule_init(&rule, 2, prism->degree + 1);
  prism->face_points = rule.count;
  for (isize q = 0; q < rule.count; q++) {
    sth_basis_evaluate(&prism->triangle, rule.point[q], prism->facet_value[q]);
    for (isize i = 0; i < prism->face_size; i++)
      prism->facet_tested[i][q] = rule.weight[q] * prism->facet_value[q][i];
  }
  for (isize face = 0; face < STH_FACES; face++) add_face_points(prism, &rule, face);
}

static void tabulate_derivatives(sth_prism *prism) {
  for (isize direction = 0; direction < 3; direction++) {
    const sth_square own = sth_basis_derivative(&prism->tet, direction);
    for (isize tet = 0; tet < STH_PRISM_TETS; tet++) {
      sth_square map = {{{0}}};
      for (isize c = 0; c < 3; c++)
        for (isize d = 0; d < 3; d++) map.at[c][d] = tet_edge(tet, c, d);
      sth_invert(3, &map);
      for (isize c = 0; c < 3; c++)
        for (isize i = 0; i < prism->slope_size; i++)
          sth_add_scaled(prism->tet_size, map.at[direction][c], own.at[i],
                         prism->derivative[tet][c].at[i]);
    }
  }
}

static void tabulate_extension(sth_prism *prism, isize tet) {
  for (isize q = 0; q < prism->volume_points; q++) {
    double value[STH_MAX_FACE] = {0};
    sth_basis_evaluate(&prism->triangle, prism->place[tet][q], value);
    for (isize i = 0; i < prism->tet_size; i++)
      sth_add_scaled(prism->face_size, prism->tested[i][q], value, prism->extension[tet].at[i]);
  }
}

static void list_shape_nodes(const sth_prism *prism, isize tet, sth_shape *shape) {
  for (isize i = 0; i < shape->size[0]; i++) {
    int place[3] = {0};
    for (isize c = 0; c < 3; c++)
      for (isize d = 0; d < 3; d++) place[c] += tet_edge(tet, c, d) * prism->tet.power[i][d];
    const isize point = sth_basis_find(&prism->triangle, (const int[3]){place[0], place[1], 0});
    shape->node[tet][i] = (int)(place[2] * shape->row_size + point);
  }
}

static void tabulate_shape(const sth_prism *prism, isize tet, sth_shape *shape) {
  static const int pairs[5][2] = {{0, 0}, {0, 1}, {1, 1}, {0, 2}, {1, 2}};
  const sth_square value = sth_basis_from_lattice(&prism->tet, shape->degree);
  sth_square first[3];
  double(*row)[STH_MAX_TET] = shape->expand[tet];
  for (isize i = 0; i < shape->size[0]; i++) sth_copy(STH_MAX_TET, value.at[i], row[i]);
  row += shape->size[0];
  for (isize d = 0; d < 3; d++) {
    first[d] = sth_product(&prism->derivative[tet][d], &value);
    for (isize i = 0; i < shape->size[1]; i++)
      sth_copy(STH_MAX_TET, first[d].at[i], row[3 * i + d]);
  }
  row += 3 * shape->size[1];
  for (isize d = 0; d < 5; d++) {
    const sth_square second =
        sth_product(&prism->derivative[tet][pairs[d][0]], &first[pairs[d][1]]);
    for (isize i = 0; i < shape->size[2]; i++) sth_copy(STH_MAX_TET, second.at[i], row[5 * i + d]);
  }
}

// `prism` must be zero.
void sth_prism_init(sth_prism *prism, isize degree, isize geometry_degree) {
  sth_basis_init(&prism->tet, 3, degree);
  sth_basis_init(&prism->triangle, 2, degree);
  prism->degree = degree;
  prism->tet_size = prism->tet.size;
  prism->slope_size = sth_basis_size(3, degree - 1);
  prism->face_size = prism->triangle.size;
  prism->to_lattice = sth_basis_to_lattice(&prism->tet, degree);
  tabulate_points(prism);
  tabulate_derivatives(prism);

  sth_shape *shape = &prism->shape;
  shape->degree = geometry_degree;
  shape->row_size = sth_basis_size(2, geometry_degree);
  for (isize order = 0; order < 3; order++)
    shape->size[order] = sth_basis_size(3, geometry_degree - order);
  for (isize tet = 0; tet < STH_PRISM_TETS; tet++) {
    tabulate_extension(prism, tet);
    list_shape_nodes(prism, tet, shape);
    tabulate_shape(prism, tet, shape);
  }
}
