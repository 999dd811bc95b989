// Polynomials on SIMD batches.
#pragma once

#include <array>

#include "cpu/kernels/simd.h"

namespace warpbook {

template <class T>
using Batch = xsimd::batch<T>;

// Coefficients run from the constant term up.
template <class T, size_t Count>
[[gnu::always_inline]] inline Batch<T> polynomial(Batch<T> x,
                                                  const std::array<T, Count>& coefficients) {
  Batch<T> sum(coefficients[Count - 1]);
#pragma GCC unroll 32
  for (size_t term = Count - 1; term > 0; --term) {
    sum = xsimd::fma(sum, x, Batch<T>(coefficients[term - 1]));
  }
  return sum;
}

// 1/first!, ratio/(first + step)!, ratio²/(first + 2·step)!, …: part of a Taylor series.
template <class T, size_t Count>
constexpr std::array<T, Count> inverse_factorials(int first, int step, int ratio) {
  std::array<T, Count> terms{};
  long double value = 1;
  int reached = 0;
  for (size_t term = 0; term < Count; ++term, value *= ratio) {
    while (reached < first + static_cast<int>(term) * step) {
      value /= ++reached;
    }
    terms[term] = static_cast<T>(value);
  }
  return terms;
}

// The nearest whole number to a value of modest size, as a float and in a float's low bits.
template <class T>
struct Rounded {
  using Bits = Batch<xsimd::as_unsigned_integer_t<T>>;
  static constexpr int kMantissa = std::numeric_limits<T>::digits - 1;
  static constexpr T kShift = T{1.5} * static_cast<T>(uint64_t{1} << kMantissa);

  Batch<T> value;
  Bits bits;

  // Rounds x · factor.
  Rounded(Batch<T> x, T factor) {
    const Batch<T> shifted = xsimd::fma(x, Batch<T>(factor), Batch<T>(kShift));
    value = shifted - kShift;
    bits = xsimd::bitwise_cast<typename Bits::value_type>(shifted);
  }

  // x · 2^value, where the result is a normal number.
  Batch<T> scale(Batch<T> x) const {
    return xsimd::bitwise_cast<T>(xsimd::bitwise_cast<typename Bits::value_type>(x) +
                                  (bits << kMantissa));
  }
};

}  // namespace warpbook
