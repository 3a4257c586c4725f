// <complex.h>, in which older releases of glibc give CMPLX to GCC alone.
#ifndef STH_WAVE_COMPLEX_H
#define STH_WAVE_COMPLEX_H

#include <complex.h>

#ifndef CMPLX
#define CMPLX(real, imaginary) __builtin_complex((double)(real), (double)(imaginary))
#endif

#endif
