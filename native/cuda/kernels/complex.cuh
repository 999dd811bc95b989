// Complex arithmetic and comparisons, with NumPy's special values.
#pragma once

#include "operations.cuh"

#define ON_COMPLEX(Result, name, ...)      \
  template <class T, class C = Complex<T>> \
  Result op_##name(Complex<T> z) {         \
    return __VA_ARGS__;                    \
  }
#define ON_COMPLEXES(Result, name, ...)          \
  template <class T, class C = Complex<T>>       \
  Result op_##name(Complex<T> a, Complex<T> b) { \
    return __VA_ARGS__;                          \
  }

template <class T>
Complex<T> op_complex(T re, T im) {
  return {re, im};
}

ON_COMPLEX(T, real, z.re)
ON_COMPLEX(T, imag, z.im)
ON_COMPLEX(T, absolute, hypot(z.re, z.im))
ON_COMPLEX(C, negative, {-z.re, -z.im})
ON_COMPLEX(C, conjugate, {z.re, -z.im})
ON_COMPLEX(C, rint, {rint(z.re), rint(z.im)})
ON_COMPLEX(bool, isnan, z.re != z.re || z.im != z.im)
ON_COMPLEX(bool, isinf, isinf(z.re) || isinf(z.im))
ON_COMPLEX(bool, isfinite, isfinite(z.re) && isfinite(z.im))
ON_COMPLEXES(C, add, {a.re + b.re, a.im + b.im})
ON_COMPLEXES(C, subtract, {a.re - b.re, a.im - b.im})
ON_COMPLEXES(C, multiply, {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re})
ON_COMPLEXES(bool, equal, a.re == b.re && a.im == b.im)
ON_COMPLEXES(bool, not_equal, !op_equal(a, b))
ON_COMPLEXES(bool, less,
             !op_isnan(a) && !op_isnan(b) && (a.re < b.re || (a.re == b.re && a.im < b.im)))
ON_COMPLEXES(bool, less_equal, op_less(a, b) || op_equal(a, b))
ON_COMPLEXES(C, maximum, op_less(b, a) || op_isnan(a) ? a : b)
ON_COMPLEXES(C, minimum, op_less(a, b) || op_isnan(a) ? a : b)
ON_COMPLEXES(C, fmax, op_less(b, a) || op_isnan(b) ? a : b)
ON_COMPLEXES(C, fmin, op_less(a, b) || op_isnan(b) ? a : b)

// Smith's method, which avoids overflow in the divisor's squared magnitude.
template <class T>
Complex<T> op_divide(Complex<T> a, Complex<T> b) {
  if (b.re == 0 && b.im == 0) {
    return {a.re / fabs(b.re), a.im / fabs(b.re)};
  }
  if (fabs(b.re) >= fabs(b.im)) {
    const T ratio = b.im / b.re, scale = 1 / (b.re + b.im * ratio);
    return {(a.re + a.im * ratio) * scale, (a.im - a.re * ratio) * scale};
  }
  const T ratio = b.re / b.im, scale = 1 / (b.im + b.re * ratio);
  return {(a.re * ratio + a.im) * scale, (a.im * ratio - a.re) * scale};
}

template <class T>
Complex<T> op_sign(Complex<T> z) {
  if (isinf(z.re) != isinf(z.im)) {
    return isinf(z.re) ? Complex<T>{copysign(T(1), z.re), 0} : Complex<T>{0, copysign(T(1), z.im)};
  }
  const T size = hypot(z.re, z.im);
  return size == 0 ? Complex<T>{} : Complex<T>{z.re / size, z.im / size};
}
