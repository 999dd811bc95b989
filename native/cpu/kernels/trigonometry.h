// Sine, cosine and tangent. xsimd picks its range reduction by the largest lane, so there an
// element's last digit depends on its neighbours, and so on how a kernel was fused.
#pragma once

#include <numbers>

#include "cpu/kernels/polynomial.h"

namespace warpbook {

// Three terms of π/2 reduce arguments accurately up to this size.
template <class T>
inline constexpr T kTrigonometricLimit = sizeof(T) == 8 ? 1e9 : 1e5;

template <class T>
class Quadrant {
 public:
  [[gnu::always_inline]] explicit Quadrant(Batch<T> x) : turns_(x, 2 / std::numbers::pi_v<T>) {
    constexpr bool wide = sizeof(T) == 8;
    constexpr std::array<T, 3> half_pi = {
        wide ? T(0x1.921fb54442d18p0) : T(0x1.921fb6p0),
        wide ? T(0x1.1a62633145c07p-54) : T(-0x1.777a5cp-25),
        wide ? T(-0x1.f1976b7ed8fbcp-110) : T(-0x1.ee59dap-50),
    };
    Batch<T> rest = x;
    for (T part : half_pi) {
      rest = negated_fma(turns_.value, Batch<T>(part), rest);
    }
    static constexpr auto sine_terms = inverse_factorials<T, wide ? 8 : 4>(3, 2, -1);
    static constexpr auto cosine_terms = inverse_factorials<T, wide ? 8 : 5>(2, 2, -1);
    const Batch<T> square = rest * rest;
    sine_ = negated_fma(rest * square, polynomial(square, sine_terms), rest);
    sine_ = xsimd::select(x == T{0}, x, sine_);  // keeps the sign of zero
    cosine_ = negated_fma(square, polynomial(square, cosine_terms), Batch<T>(1));
  }

  Batch<T> sin() const { return sine_after(turns_.bits); }
  Batch<T> cos() const { return sine_after(turns_.bits + 1); }
  Batch<T> tan() const { return sin() / cos(); }

 private:
  using Bits = typename Rounded<T>::Bits;

  Batch<T> sine_after(Bits turns) const {
    const auto even = xsimd::batch_bool_cast<T>((turns & Bits(1)) == Bits(0));
    const Bits sign = (turns >> 1) << (8 * sizeof(T) - 1);
    return xsimd::select(even, sine_, cosine_) ^ xsimd::bitwise_cast<T>(sign);
  }

  Rounded<T> turns_;
  Batch<T> sine_;
  Batch<T> cosine_;
};

}  // namespace warpbook
