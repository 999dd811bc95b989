// The operations that only `cuda.math` has.
#pragma once

#include "operations.cuh"

#define AS_IN_C(name)                \
  template <class T, class... Rest>  \
  T op_c_##name(T x, Rest... rest) { \
    return name(x, rest...);         \
  }
AS_IN_C(cosh)
AS_IN_C(sinh)
AS_IN_C(tanh)
AS_IN_C(atanh)
AS_IN_C(expm1)
AS_IN_C(log1p)
AS_IN_C(tan)
AS_IN_C(exp10)
AS_IN_C(round)
AS_IN_C(rsqrt)
AS_IN_C(rcbrt)
AS_IN_C(sinpi)
AS_IN_C(cospi)
AS_IN_C(lgamma)
AS_IN_C(fdim)
AS_IN_C(remainder)
AS_IN_C(rhypot)
AS_IN_C(fma)
AS_IN_C(norm3d)
AS_IN_C(rnorm3d)
AS_IN_C(norm4d)
AS_IN_C(rnorm4d)

BINARY(c_jn, jn(int(a), b))
// NVIDIA documents -∞ at either zero, and gives +∞ for some orders at -0.
BINARY(c_yn, yn(int(a), b == 0 ? 0 : b))

template <class T>
T op_c_quotient(T x, T y) {
  int quotient = 0;
  return isnan(remquo(x, y, &quotient)) ? 0 : quotient % 8;
}
