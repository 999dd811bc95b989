// The exponential, and powers that are exact where the answer is, as with 10². xsimd's
// exp(y · log x) loses up to ten bits.
#pragma once

#include <numbers>

#include "cpu/kernels/polynomial.h"

namespace warpbook {

// Below this size, the exponential is a normal number with room to spare.
template <class T>
inline constexpr T kExponentLimit = sizeof(T) == 8 ? 707 : 86;

template <class T>
inline constexpr T kLn2High = std::numbers::ln2_v<T>;
template <class T>
inline constexpr T kLn2Low = sizeof(T) == 8 ? T(0x1.abc9e3b39803fp-56) : T(-0x1.05c61p-29);

// For |x| < kExponentLimit.
template <class T>
[[gnu::always_inline]] inline Batch<T> exponential(Batch<T> x) {
  static constexpr auto terms = inverse_factorials<T, sizeof(T) == 8 ? 14 : 8>(0, 1, 1);
  const Rounded<T> doublings(x, std::numbers::log2e_v<T>);
  const Batch<T> rough = negated_fma(doublings.value, Batch<T>(kLn2High<T>), x);
  const Batch<T> rest = negated_fma(doublings.value, Batch<T>(kLn2Low<T>), rough);
  return doublings.scale(polynomial(rest, terms));
}

// An unevaluated sum, good to about twice a float's precision.
template <class T>
struct Pair {
  Batch<T> high;
  Batch<T> low;

  static Pair product(Batch<T> a, Batch<T> b) {
    const Batch<T> rounded = a * b;
    return {rounded, xsimd::fms(a, b, rounded)};
  }
  // For |a| ≥ |b|, or a = 0.
  static Pair sum(Batch<T> a, Batch<T> b) {
    const Batch<T> rounded = a + b;
    return {rounded, (a - rounded) + b};
  }
  Pair times(Batch<T> factor) const {
    const Pair result = product(high, factor);
    return {result.high, xsimd::fma(low, factor, result.low)};
  }
  Pair times(const Pair& other) const {
    const Pair result = times(other.high);
    return {result.high, xsimd::fma(high, other.low, result.low)};
  }
  // For a smaller `other`.
  Pair plus(const Pair& other) const {
    const Pair result = sum(high, other.high);
    return {result.high, result.low + (low + other.low)};
  }
};

// For positive normal x. With x = 2ᵉ·m and s = (m - 1) / (m + 1), log m = 2s + 2s³/3 + 2s⁵/5 + …
template <class T>
[[gnu::always_inline]] inline Pair<T> precise_logarithm(Batch<T> x) {
  using B = Batch<T>;
  using Bits = typename Rounded<T>::Bits;
  using Word = typename Bits::value_type;
  constexpr int kMantissa = Rounded<T>::kMantissa;
  const auto bits_of = [](B value) { return xsimd::bitwise_cast<Word>(value); };

  // Adding this moves the exponent's step from m = 1 to m = √½.
  const Bits centre = bits_of(B(1)) - bits_of(B(std::numbers::sqrt2_v<T> / 2));
  const Bits biased = (bits_of(x) + centre) >> kMantissa;
  const B m = xsimd::bitwise_cast<T>(bits_of(x) - (biased << kMantissa) + bits_of(B(1)));
  constexpr T kBias = std::numeric_limits<T>::max_exponent - 1;
  const B exponent = xsimd::bitwise_cast<T>(biased + bits_of(B(Rounded<T>::kShift))) -
                     (Rounded<T>::kShift + kBias);

  const B above = m - T{1};
  const B inverse = T{1} / (m + T{1});
  const B rough = above * inverse;
  const B error = negated_fma(rough, above, negated_fma(rough, B(2), above));
  const Pair<T> s{rough, error * inverse};

  static constexpr auto terms = [] {
    std::array<T, sizeof(T) == 8 ? 11 : 5> values{};
    for (size_t term = 0; term < values.size(); ++term) {
      values[term] = T{2} / static_cast<T>(2 * term + 5);
    }
    return values;
  }();
  constexpr T kTwoThirds = T{2} / 3;
  constexpr T kTwoThirdsLow = sizeof(T) == 8 ? T(0x1.5555555555555p-55) : T(-0x1.555556p-26);
  const Pair<T> square = s.times(s);
  const Pair<T> series =
      Pair<T>{B(kTwoThirds), B(kTwoThirdsLow)}.plus(square.times(polynomial(square.high, terms)));
  const Pair<T> of_m = Pair<T>{s.high + s.high, s.low + s.low}.plus(square.times(s).times(series));
  return Pair<T>{B(kLn2High<T>), B(kLn2Low<T>)}.times(exponent).plus(of_m);
}

// For |x| < kExponentLimit. Only the last addition rounds by any amount that shows.
template <class T>
[[gnu::always_inline]] inline Batch<T> precise_exponential(const Pair<T>& x) {
  using B = Batch<T>;
  static constexpr auto terms = inverse_factorials<T, sizeof(T) == 8 ? 12 : 6>(3, 1, 1);
  const Rounded<T> doublings(x.high, std::numbers::log2e_v<T>);
  const B rest = negated_fma(doublings.value, B(kLn2High<T>), x.high);
  const B correction = negated_fma(doublings.value, B(kLn2Low<T>), x.low);
  const B square = rest * rest;
  const B tail = square * xsimd::fma(rest, polynomial(rest, terms), B(0.5));
  const Pair<T> head = Pair<T>::sum(B(1), rest);
  const B low = xsimd::fma(head.high + tail, correction, head.low);
  return doublings.scale(head.high + (tail + low));
}

}  // namespace warpbook
