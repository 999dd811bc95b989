// Gives NVIDIA's functions of float128 their usual names. It must come before the other headers.
#pragma once

#include <crt/device_fp128_functions.h>

#define WARPBOOK_QUAD
typedef __float128 float128;

#define ON_QUAD(name) \
  inline float128 name(float128 x) { return __nv_fp128_##name(x); }
#define ON_QUADS(name) \
  inline float128 name(float128 x, float128 y) { return __nv_fp128_##name(x, y); }
ON_QUAD(fabs)
ON_QUAD(floor)
ON_QUAD(ceil)
ON_QUAD(trunc)
ON_QUAD(rint)
ON_QUAD(round)
ON_QUAD(sqrt)
ON_QUAD(exp)
ON_QUAD(exp2)
ON_QUAD(exp10)
ON_QUAD(expm1)
ON_QUAD(log)
ON_QUAD(log1p)
ON_QUAD(sin)
ON_QUAD(cos)
ON_QUAD(tan)
ON_QUAD(asin)
ON_QUAD(acos)
ON_QUAD(atan)
ON_QUAD(sinh)
ON_QUAD(cosh)
ON_QUAD(tanh)
ON_QUAD(asinh)
ON_QUAD(acosh)
ON_QUAD(atanh)
ON_QUADS(copysign)
ON_QUADS(fmod)
ON_QUADS(remainder)
ON_QUADS(fdim)
ON_QUADS(hypot)

inline float128 fma(float128 x, float128 y, float128 z) { return __nv_fp128_fma(x, y, z); }
inline bool isfinite(float128 x) { return x - x == 0; }
inline bool isinf(float128 x) { return x == x && !isfinite(x); }
inline bool signbit(float128 x) { return copysign(float128(1), x) < 0; }
inline float128 logb(float128 x) {
  return x == 0 ? -1 / fabs(x) : isfinite(x) ? float128(__nv_fp128_ilogb(x)) : fabs(x);
}

// The templates of these go through double precision.
inline float128 op_log2(float128 x) { return __nv_fp128_log2(x); }
inline float128 op_log10(float128 x) { return __nv_fp128_log10(x); }
inline float128 op_power(float128 x, float128 y) { return __nv_fp128_pow(x, y); }
inline float128 op_ldexp(float128 x, int power) { return __nv_fp128_ldexp(x, power); }
