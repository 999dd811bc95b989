// Special functions. Single precision is computed in double and rounded.
#pragma once

#include "operations.cuh"

UNARY(erfc, erfc(double(x)))
UNARY(erfcx, erfcx(double(x)))
UNARY(erfinv, erfinv(double(x)))
UNARY(erfcinv, x == 1 ? 0 : erfcinv(double(x)))
UNARY(ndtr, normcdf(double(x)))
UNARY(ndtri, x == T(0.5) ? 0 : normcdfinv(double(x)))
UNARY(gamma, tgamma(double(x)))
UNARY(gammaln, lgamma(double(x)))
UNARY(i0, cyl_bessel_i0(double(x)))
UNARY(i1, cyl_bessel_i1(double(x)))
UNARY(j0, j0(double(x)))
UNARY(j1, j1(double(x)))
UNARY(y0, y0(double(x)))
UNARY(y1, y1(double(x)))
