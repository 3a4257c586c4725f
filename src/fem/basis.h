// Orthonormal polynomials on the unit simplex. They ascend in degree, so the basis of a lower
// degree is a leading part of the same basis.
#ifndef STH_BASIS_H
#define STH_BASIS_H

#include "fem/dense.h"

typedef struct sth_basis {
  isize dimension, degree, size;
  // The powers of the monomials. Divided by n, those up to degree n are the lattice of degree n.
  int power[STH_SQUARE][3];
  // Over monomials about the centroid, whose terms cancel: hence the extra digits.
  long double coefficient[STH_SQUARE][STH_SQUARE];
} sth_basis;

// The dimension of the polynomials up to a degree; 0 if that is negative.
isize sth_basis_size(isize dimension, isize degree);

void sth_basis_init(sth_basis *basis, isize dimension, isize degree);

void sth_basis_evaluate(const sth_basis *basis, const double point[3], double *values);

// The place of a power in `basis->power`.
isize sth_basis_find(const sth_basis *basis, const int power[3]);

// Takes the coefficients of a polynomial to those of its derivative.
sth_square sth_basis_derivative(const sth_basis *basis, isize direction);

// Takes coefficients to the values on the lattice of a degree, and back.
sth_square sth_basis_to_lattice(const sth_basis *basis, isize degree);
sth_square sth_basis_from_lattice(const sth_basis *basis, isize degree);

// The Lagrange polynomials of degree + 1 equally spaced points on [0, 1]. `slopes` may be NULL.
void sth_lagrange(isize degree, double x, double *values, double *slopes);

#endif
