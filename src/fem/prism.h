// The reference prism of a space-time cell, its three tetrahedra, and their tables.
//
// The prism has coordinates (xi, eta, tau) and corners a = (0, 0), b = (1, 0), c = (0, 1) at
// tau = 0, with primes at tau = 1. Its tetrahedra are abcc', abb'c' and aa'b'c'. Their vertices,
// and those of their faces, always come in the order a, b, c, a', b', c', so the two cells at a
// facet agree on its points and its basis.
#ifndef STH_PRISM_H
#define STH_PRISM_H

#include "fem/basis.h"

enum {
  STH_MAX_DEGREE = 4,
  STH_MAX_TET = STH_SQUARE, // polynomials on a tetrahedron,
  STH_MAX_SLOPE = 20,       // their derivatives,
  STH_MAX_FACE = 15,        // and polynomials on a triangle
  STH_MAX_VOLUME_POINTS = 125,
  STH_MAX_FACE_POINTS = 25,
  STH_FACES = 4,
  STH_MAX_POINTS = STH_MAX_VOLUME_POINTS + STH_FACES * STH_MAX_FACE_POINTS,
  STH_MAX_SHAPE = STH_MAX_TET + 3 * STH_MAX_SLOPE + 5 * 10,
  STH_PRISM_TETS = 3
};

typedef enum sth_face_role { STH_BOTTOM, STH_TOP, STH_INNER, STH_LATERAL } sth_face_role;

// A facet has two vertices at tau = 0 (lower) or at tau = 1 (upper).
typedef enum sth_half { STH_LOWER, STH_UPPER } sth_half;

typedef struct sth_face {
  sth_face_role role;
  int index; // the triangle's side for a lateral face; 0 or 1 for an inner one
  sth_half half;
  double normal[3];  // outward, and as long as the face is larger than the unit triangle
  double tangent[2]; // its edge of constant time
} sth_face;

// Corners 0 to 5 of each tetrahedron, and vertices 0 to 3 of each of its faces.
extern const int sth_tet_corners[STH_PRISM_TETS][4];
extern const int sth_face_vertices[STH_FACES][3];
extern const sth_face sth_faces[STH_PRISM_TETS][STH_FACES];

typedef struct sth_tet_face {
  int tet, face;
} sth_tet_face;

// The face on a half of a side of the prism.
sth_tet_face sth_lateral_face(isize side, sth_half half);

// The place along the side, and the time, of a point of a facet.
static inline double sth_facet_place(sth_half half, const double point[3]) {
  return half == STH_LOWER ? point[0] + point[1] : point[1];
}
static inline double sth_facet_time(sth_half half, const double point[3]) {
  return half == STH_LOWER ? point[1] : point[0] + point[1];
}

// The displacement of a cell is continuous and of degree m on each tetrahedron. It is given by its
// values on m + 1 time rows of the triangle's lattice.
typedef struct sth_shape {
  isize degree, row_size;
  isize size[3]; // of its polynomials, and of their first and second derivatives
  int node[STH_PRISM_TETS][STH_MAX_TET]; // row * row_size + point, for each lattice point of a tet
  // Takes those values to coefficients: of the displacement, then [size[1]][xi, eta, tau], then
  // [size[2]][xi xi, xi eta, eta eta, xi tau, eta tau].
  double expand[STH_PRISM_TETS][STH_MAX_SHAPE][STH_MAX_TET];
} sth_shape;

typedef struct sth_prism {
  isize degree, tet_size, slope_size, face_size;
  sth_basis tet, triangle;

  // The quadrature points of a tetrahedron: those of its volume, then those of each face.
  isize volume_points, face_points, points;
  double place[STH_PRISM_TETS][STH_MAX_POINTS][3];
  double weight[STH_MAX_POINTS];
  double value[STH_MAX_POINTS][STH_MAX_TET];
  double tested[STH_MAX_TET][STH_MAX_POINTS]; // the transpose, times the weights
  double facet_value[STH_MAX_FACE_POINTS][STH_MAX_FACE];
  double facet_tested[STH_MAX_FACE][STH_MAX_FACE_POINTS];

  // Maps between coefficients.
  sth_square derivative[STH_PRISM_TETS][3]; // along xi, eta and tau
  sth_square trace[STH_FACES];              // from the tetrahedron to a face
  sth_square extension[STH_PRISM_TETS];     // from the triangle, constant in time
  sth_square to_lattice;                    // of degree k on the tetrahedron
  sth_shape shape;
} sth_prism;

void sth_prism_init(sth_prism *prism, isize degree, isize geometry_degree);

static inline isize sth_first_face_point(const sth_prism *prism, isize face) {
  return prism->volume_points + face * prism->face_points;
}

// The points that a weak form needs: the top face, which comes last, has no term.
static inline isize sth_used_points(const sth_prism *prism, isize tet) {
  return prism->points - (sth_faces[tet][STH_FACES - 1].role == STH_TOP ? prism->face_points : 0);
}

#endif
