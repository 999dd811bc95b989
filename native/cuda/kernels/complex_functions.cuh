// Complex elementary functions with C99's special values, computed in double precision. The inverse
// ones follow Kahan, "Branch Cuts for Complex Elementary Functions" (1987).
#pragma once

#include "complex.cuh"

namespace wide {

typedef complex128 Z;
constexpr double kHalfPi = 1.5707963267948966, kLog10E = 0.4342944819032518;
// Past these, a square or an exponential overflows.
constexpr double kLarge = 1e150, kLargeExponent = 709;

inline double infinity() { return __longlong_as_double(0x7ff0000000000000); }
inline double not_a_number() { return __longlong_as_double(0x7ff8000000000000); }
inline Z swapped(Z z) { return {z.im, z.re}; }
inline Z scaled(Z z, double factor) { return {z.re * factor, z.im * factor}; }
inline bool is_large(Z z) { return fabs(z.re) > kLarge || fabs(z.im) > kLarge; }

inline Z root(Z z) {
  if (isinf(z.im)) {
    return {infinity(), z.im};
  }
  if (isinf(z.re)) {
    const double zero = z.im - z.im;
    return z.re > 0 ? Z{z.re, copysign(zero, z.im)} : Z{fabs(zero), copysign(z.re, z.im)};
  }
  if (z.re == 0 && z.im == 0) {
    return {0, z.im};
  }
  const double scale = is_large(z) ? 2 : fmax(fabs(z.re), fabs(z.im)) < 1 / kLarge ? 0x1p-54 : 1;
  const Z small = scaled(z, 1 / (scale * scale));
  const double larger = scale * sqrt((fabs(small.re) + hypot(small.re, small.im)) / 2);
  const double smaller = fabs(z.im) / (2 * larger);
  return z.re >= 0 ? Z{larger, copysign(smaller, z.im)} : Z{smaller, copysign(larger, z.im)};
}

// e^x times each part, where e^x alone would overflow.
inline Z times_exponential(Z z, double x) {
  const double third = exp(x / 3);
  return scaled(scaled(scaled(z, third), third), exp(x - 2 * (x / 3)));
}

inline Z exponential(Z z) {
  if (z.im == 0) {
    return {exp(z.re), z.im};
  }
  if (isinf(z.re) && !isfinite(z.im)) {
    return z.re > 0 ? Z{z.re, not_a_number()} : Z{0, 0};
  }
  const Z turn{cos(z.im), sin(z.im)};
  return z.re > kLargeExponent && isfinite(z.re) ? times_exponential(turn, z.re)
                                                 : scaled(turn, exp(z.re));
}

inline double log_magnitude(Z z) {
  const double a = fmax(fabs(z.re), fabs(z.im)), b = fmin(fabs(z.re), fabs(z.im));
  if (a > 0.5 && a < 2 && !op_isnan(z)) {
    return log1p(fma(b, b, (a - 1) * (a + 1))) / 2;
  }
  const int shift = a > kLarge ? -2 : a < 1 / kLarge ? 54 : 0;
  return log(hypot(ldexp(z.re, shift), ldexp(z.im, shift))) - shift * kLn2;
}

inline Z logarithm(Z z) { return {log_magnitude(z), atan2(z.im, z.re)}; }

// sinh if `is_sine`, else cosh.
inline Z hyperbolic(Z z, bool is_sine) {
  if (z.im == 0) {
    return is_sine ? Z{sinh(z.re), z.im} : Z{cosh(z.re), z.im * copysign(1.0, z.re)};
  }
  if (!isfinite(z.im) && (z.re == 0 || isinf(z.re))) {
    return is_sine || z.re != 0 ? Z{fabs(z.re), not_a_number()} : Z{not_a_number(), 0};
  }
  const Z turn{cos(z.im), sin(z.im)};
  if (fabs(z.re) > kLargeExponent && isfinite(z.re)) {
    const double half = copysign(0.5, z.re);
    return times_exponential({turn.re * (is_sine ? half : 0.5), turn.im * (is_sine ? 0.5 : half)},
                             fabs(z.re));
  }
  const double odd = sinh(z.re), even = cosh(z.re);
  return is_sine ? Z{odd * turn.re, even * turn.im} : Z{even * turn.re, odd * turn.im};
}

inline Z hyperbolic_tangent(Z z) {
  if (z.im == 0) {
    return {tanh(z.re), z.im};
  }
  if (!isfinite(z.im)) {
    return isinf(z.re) ? Z{copysign(1.0, z.re), 0}
                       : Z{z.re == 0 ? z.re : not_a_number(), not_a_number()};
  }
  const double sine = sin(z.im), cosine = cos(z.im);
  if (fabs(z.re) > 22) {
    return {copysign(1.0, z.re), 4 * sine * cosine * exp(-2 * fabs(z.re))};
  }
  const double odd = sinh(z.re), divisor = odd * odd + cosine * cosine;
  return {odd * cosh(z.re) / divisor, sine * cosine / divisor};
}

inline Z arc_sine(Z z) {
  if (is_large(z)) {
    return {atan2(z.re, fabs(z.im)), copysign(log_magnitude(z) + kLn2, z.im)};
  }
  const Z a = root({1 - z.re, -z.im}), b = root({1 + z.re, z.im});
  return {z.re == 0 ? z.re : atan2(z.re, a.re * b.re - a.im * b.im),
          asinh(a.re * b.im - a.im * b.re)};
}

inline Z arc_cosine(Z z) {
  if (is_large(z)) {
    return {atan2(fabs(z.im), z.re), -copysign(log_magnitude(z) + kLn2, z.im)};
  }
  const Z a = root({1 - z.re, -z.im}), b = root({1 + z.re, z.im});
  return {z.re == 0 ? kHalfPi : 2 * atan2(a.re, b.re), asinh(b.re * a.im - b.im * a.re)};
}

inline Z area_cosine(Z z) {
  const Z angle = arc_cosine(z);
  return {fabs(angle.im), copysign(angle.re, z.im)};
}

inline Z area_tangent(Z z) {
  if (is_large(z)) {
    const double size = hypot(z.re, z.im);
    return {
        isinf(size) ? copysign(0.0, z.re) : z.re / size / size,
        isnan(z.im) || (isnan(z.re) && !isinf(z.im)) ? not_a_number() : copysign(kHalfPi, z.im)};
  }
  const double x = fabs(z.re), y = z.im;
  const double area = x == 0                     ? 0
                      : x == 1 && fabs(y) < 1e-8 ? (kLn2 - log(fabs(y))) / 2
                                                 : log1p(4 * x / ((1 - x) * (1 - x) + y * y)) / 4;
  return {copysign(area, z.re), atan2(2 * y, (1 - x) * (1 + x) - y * y) / 2};
}

// C's product, in which an infinity times anything but zero stays infinite.
inline Z product(Z a, Z b) {
  const Z plain = op_multiply(a, b);
  if (!isnan(plain.re) || !isnan(plain.im) || (!op_isinf(a) && !op_isinf(b))) {
    return plain;
  }
  const auto direction = [](Z z) {
    const auto part = [&](double x) {
      return op_isinf(z) || isnan(x) ? copysign(isinf(x) ? 1.0 : 0.0, x) : x;
    };
    return Z{part(z.re), part(z.im)};
  };
  return scaled(op_multiply(direction(a), direction(b)), infinity());
}

inline Z exponential_minus_one(Z z) {
  const double half_sine = sin(z.im / 2);
  return {expm1(z.re) * cos(z.im) - 2 * half_sine * half_sine, exp(z.re) * sin(z.im)};
}

}  // namespace wide

#define WIDENED(name, ...)                  \
  template <class T>                        \
  Complex<T> op_##name(Complex<T> narrow) { \
    using namespace wide;                   \
    const Z z = cast<Z>(narrow);            \
    return cast<Complex<T>>(__VA_ARGS__);   \
  }

WIDENED(sqrt, root(z))
WIDENED(exp, exponential(z))
WIDENED(exp2, exponential(scaled(z, kLn2)))
WIDENED(expm1, exponential_minus_one(z))
WIDENED(log, logarithm(z))
WIDENED(log2, scaled(logarithm(z), kLog2E))
WIDENED(log10, scaled(logarithm(z), kLog10E))
// As in NumPy, 1 + z is rounded first.
WIDENED(log1p, Z{log(hypot(narrow.re + 1, narrow.im)), atan2(narrow.im, narrow.re + 1)})
WIDENED(sinh, hyperbolic(z, true))
WIDENED(cosh, hyperbolic(z, false))
WIDENED(tanh, hyperbolic_tangent(z))
WIDENED(sin, swapped(hyperbolic(swapped(z), true)))
WIDENED(cos, hyperbolic({-z.im, z.re}, false))
WIDENED(tan, swapped(hyperbolic_tangent(swapped(z))))
WIDENED(arcsin, arc_sine(z))
WIDENED(arccos, arc_cosine(z))
WIDENED(arctan, swapped(area_tangent(swapped(z))))
WIDENED(arcsinh, swapped(arc_sine(swapped(z))))
WIDENED(arccosh, area_cosine(z))
WIDENED(arctanh, area_tangent(z))

// Small whole exponents go by multiplication, so that i² is exactly -1.
template <class T>
Complex<T> op_power(Complex<T> base, Complex<T> exponent) {
  using namespace wide;
  const T whole = exponent.re;
  if (whole == 0 && exponent.im == 0) {
    return {1, 0};
  }
  if (base.re == 0 && base.im == 0) {
    const T part = whole > 0 ? 0 : not_a_number();
    return {part, part};
  }
  if (exponent.im != 0 || !(fabs(whole) < 100) || whole != trunc(whole)) {
    return cast<Complex<T>>(exponential(product(cast<Z>(exponent), logarithm(cast<Z>(base)))));
  }
  if (whole >= 1 && whole <= 3) {
    const Complex<T> square = op_multiply(base, base);
    return whole == 1 ? base : whole == 2 ? square : op_multiply(base, square);
  }
  Complex<T> result{1, 0};
  for (int bits = int(fabs(whole)); bits != 0; bits >>= 1, base = op_multiply(base, base)) {
    result = (bits & 1) != 0 ? op_multiply(result, base) : result;
  }
  return whole < 0 ? op_divide(Complex<T>{1, 0}, result) : result;
}
