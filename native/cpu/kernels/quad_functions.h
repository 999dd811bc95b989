// The exponentials and logarithms of float128 that the C library has up to 4 ulp off. Here the
// leading terms are carried in pairs of numbers, and an inverse gets one step of Newton's method.
#pragma once

#include <cmath>

#include "cpu/dtype.h"

namespace warpbook::quad {

// An unevaluated sum.
struct Pair {
  Pair(Quad high, Quad low = 0) : high(high), low(low) {}
  Quad high, low;

  Quad rounded() const { return high + low; }
  Pair scaled(int power) const { return {ldexpf128(high, power), ldexpf128(low, power)}; }
  Pair operator-() const { return {-high, -low}; }

  friend Pair operator+(Pair a, Pair b) {
    const Quad sum = a.high + b.high, part = sum - a.high;
    const Quad error = (a.high - (sum - part)) + (b.high - part) + (a.low + b.low);
    return {sum + error, error - ((sum + error) - sum)};
  }
  friend Pair operator-(Pair a, Pair b) { return a + -b; }
  friend Pair operator*(Pair a, Pair b) {
    const Quad product = a.high * b.high;
    return {product, fmaf128(a.high, b.high, -product) + (a.high * b.low + a.low * b.high)};
  }
  friend Pair operator/(Pair a, Pair b) {
    const Quad quotient = a.high / b.high;
    return {quotient, (a - b * Pair(quotient)).high / b.high};
  }
};

inline Pair constant(double first, double second, double third) {
  return Pair(first) + Pair(second) + Pair(third);
}
inline const Pair kOne(1), kLn2 = constant(0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56,
                                           0x1.7b57a079a1934p-111);
inline const Pair kLn10 =
    constant(0x1.26bb1bbb55516p1, -0x1.f48ad494ea3e9p-53, -0x1.9ebae3ae0260cp-107);

// eˣ = 2^doublings · (1 + excess), for |x| below 12,000.
struct Exponential {
  explicit Exponential(Pair x) : doublings(static_cast<int>(rintf128(x.high / kLn2.high))) {
    const Pair rest = x - kLn2 * Pair(doublings);
    Quad tail = 0;
    for (int term = 26; term >= 3; --term) {
      tail = (tail + 1) * rest.high / term;
    }
    const Pair half_square = (rest * rest).scaled(-1);
    excess = rest + half_square + half_square * Pair(tail);
  }

  Pair value(int power = 0) const { return (kOne + excess).scaled(doublings + power); }
  Pair minus_one() const { return doublings == 0 ? excess : value() - kOne; }

  int doublings;
  Pair excess{0};
};

// Elsewhere the result is special, or the C library's simplest case.
inline bool is_ordinary(Quad x, Quad limit) {
  return fabsf128(x) > 0x1p-120 && fabsf128(x) < limit;
}

inline Quad expm1(Quad x) {
  return is_ordinary(x, 200) ? Exponential(x).minus_one().rounded() : expm1f128(x);
}

inline Quad exp10(Quad x) {
  if (!is_ordinary(x, 5000)) {
    return exp10f128(x);
  }
  const Exponential power(kLn10 * Pair(x));
  return ldexpf128((kOne + power.excess).rounded(), power.doublings);
}

// cosh if `sign` is 1, and the size of sinh if it is -1.
inline Quad hyperbolic(Quad x, int sign) {
  const Exponential grown(fabsf128(x));
  if (grown.doublings > 200) {
    return ldexpf128((kOne + grown.excess).rounded(), grown.doublings - 1);
  }
  const Pair excess = grown.minus_one();
  return (sign > 0 ? grown.value() + kOne / grown.value() : excess + excess / grown.value())
             .rounded() /
         2;
}
inline Quad sinh(Quad x) {
  return is_ordinary(x, 12000) ? copysignf128(hyperbolic(x, -1), x) : sinhf128(x);
}
inline Quad cosh(Quad x) { return is_ordinary(x, 12000) ? hyperbolic(x, 1) : coshf128(x); }

inline Quad tanh(Quad x) {
  if (!is_ordinary(x, 50)) {
    return tanhf128(x);
  }
  const Pair excess = Exponential(2 * fabsf128(x)).minus_one();
  return copysignf128((excess / (excess + Pair(2))).rounded(), x);
}

// log(1 + x), for x above -1 and of modest size.
inline Pair logarithm_past_one(Pair x) {
  const Quad guess = log1pf128(x.high);
  const Exponential back(guess);
  return Pair(guess) + Pair((back.doublings == 0 ? x - back.excess : x + kOne - back.value()).high /
                            back.value().high);
}

inline Pair logarithm(Quad x) {
  const int doublings = x > 0.5 && x < 2 ? 0 : ilogbf128(x);
  return kLn2 * Pair(doublings) + logarithm_past_one(Pair(ldexpf128(x, -doublings)) - kOne);
}

inline bool has_logarithm(Quad x) { return x > 0 && x - x == 0 && x != 1; }
inline Quad log2(Quad x) {
  return has_logarithm(x) ? (logarithm(x) / kLn2).rounded() : log2f128(x);
}
inline Quad log10(Quad x) {
  return has_logarithm(x) ? (logarithm(x) / kLn10).rounded() : log10f128(x);
}
inline Quad log1p(Quad x) {
  return x > -1 && is_ordinary(x, 0x1p120) ? logarithm_past_one(x).rounded() : log1pf128(x);
}

inline Pair root(Pair x) {
  const Quad guess = sqrtf128(x.high);
  return {guess, (x - Pair(guess) * Pair(guess)).high / (2 * guess)};
}

inline Quad asinh(Quad x) {
  const Pair size(fabsf128(x));
  if (!is_ordinary(x, 0x1p60)) {
    return size.high > 1 && has_logarithm(size.high)
               ? copysignf128((logarithm(size.high) + kLn2).rounded(), x)
               : asinhf128(x);
  }
  return copysignf128(
      logarithm_past_one(size + size * size / (kOne + root(kOne + size * size))).rounded(), x);
}

inline Quad acosh(Quad x) {
  if (!(x > 1 && x < 0x1p60)) {
    return x > 1 ? asinh(x) : acoshf128(x);
  }
  const Pair excess = Pair(x) - kOne;
  return logarithm_past_one(excess + root(excess * (Pair(x) + kOne))).rounded();
}

inline Quad atanh(Quad x) {
  const Pair size(fabsf128(x));
  return is_ordinary(x, 1)
             ? copysignf128(logarithm_past_one(size.scaled(1) / (kOne - size)).rounded() / 2, x)
             : atanhf128(x);
}

}  // namespace warpbook::quad
