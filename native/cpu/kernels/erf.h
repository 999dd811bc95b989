// The error function; xsimd's is up to 68 ulp off. fit_erf.py prints the coefficients.
#pragma once

#include "cpu/kernels/exponential.h"

namespace warpbook {

// erf x = x + x·near(x²) below 1, and 1 - exp(-x²)·far(x - 2) up to the limit, where it is 1.
template <class T>
struct ErfFit;

template <>
struct ErfFit<double> {
  static constexpr double kLimit = 6;
  static constexpr std::array<double, 12> kNear = {
      0.12837916709551257,    -0.37612638903183544,   0.1128379167094513,
      -0.026866170643256994,  0.0052239776072699453,  -0.00085483259825432251,
      0.00012055295112667001, -1.4924740785377575e-5, 1.6447471190594618e-6,
      -1.6208829856810201e-7, 1.3721520406351094e-8,  -7.7985438505499469e-10};
  static constexpr std::array<double, 21> kFar = {
      0.25539567631050532,    -0.10679646185349756,    0.041802752603558161,
      -0.015460637763849543,  0.0054407385374135647,   -0.0018316642815174061,
      0.00059246999157252235, -0.00018477833660277126, 5.5728341281147148e-5,
      -1.6293803209641169e-5, 4.6281067804897578e-6,   -1.2793825573535284e-6,
      3.4494157539688811e-7,  -9.08893434277508e-8,    2.3291538834325127e-8,
      -5.7730271228455669e-9, 1.4483361203982641e-9,   -3.8817900220154398e-10,
      9.4885117359641072e-11, -1.5447311114079833e-11, 1.1291612269645839e-12};
};

template <>
struct ErfFit<float> {
  static constexpr float kLimit = 4;
  static constexpr std::array<float, 7> kNear = {0.128379166,   -0.376126269,  0.112835975,
                                                 -0.0268543288, 0.00518931194, -0.000801885499,
                                                 7.88249711e-5};
  static constexpr std::array<float, 9> kFar = {0.255395623,    -0.106797826,  0.0418004638,
                                                -0.015445041,   0.00547875662, -0.00184785967,
                                                0.000506050291, -0.0002091585, 0.000102789499};
};

// For any x but NaN.
template <class T>
[[gnu::always_inline]] inline Batch<T> error_function(Batch<T> x) {
  using Fit = ErfFit<T>;
  const Batch<T> size = xsimd::min(xsimd::abs(x), Batch<T>(Fit::kLimit));
  const Batch<T> square = size * size;
  const auto is_near = size < T{1};
  Batch<T> result = xsimd::fma(size, polynomial(square, Fit::kNear), size);
  if (!xsimd::all(is_near)) {
    const Batch<T> scaled = polynomial(size - T{2}, Fit::kFar);
    result = xsimd::select(is_near, result, negated_fma(exponential(-square), scaled, Batch<T>(1)));
  }
  return xsimd::copysign(result, x);
}

}  // namespace warpbook
