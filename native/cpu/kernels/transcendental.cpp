// SIMD versions of functions. Each is used only on the arguments where it was measured to be
// accurate (test/numeric/accuracy.test.ts); the other lanes go to the C library.
#include <cmath>

#include "cpu/kernels/cube_root.h"
#include "cpu/kernels/erf.h"
#include "cpu/kernels/guarded.h"
#include "cpu/kernels/trigonometry.h"

namespace warpbook {
namespace {

template <class T>
xsimd::batch_bool<T> is_positive_normal(Batch<T> x) {
  return (x >= std::numeric_limits<T>::min()) & (x <= std::numeric_limits<T>::max());
}

// Neither so small nor so large that its square leaves the normal range.
template <class T>
xsimd::batch_bool<T> is_moderate(Batch<T> x) {
  constexpr T limit = sizeof(T) == 8 ? 1e150 : 1e18;
  return (xsimd::abs(x) > 1 / limit) & (xsimd::abs(x) < limit);
}

template <class T>
[[gnu::always_inline]] inline Attempt<T> attempt_exp(Batch<T> x) {
  // Masked scores and far tails underflow in bulk, so they stay on the fast path.
  const auto vanishes = x < T(sizeof(T) == 8 ? -746 : -105);
  return {xsimd::select(vanishes, Batch<T>(0), exponential(x)),
          (xsimd::abs(x) < kExponentLimit<T>) | vanishes};
}

template <class T>
Attempt<T> attempt_power(Batch<T> base, Batch<T> exponent) {
  const Batch<T> size = xsimd::abs(base);
  const Pair<T> logarithm = precise_logarithm(size).times(exponent);
  const Batch<T> value = precise_exponential(logarithm);
  const auto valid = is_positive_normal(size) & (xsimd::abs(logarithm.high) < kExponentLimit<T>);
  const auto positive = base > T{0};
  if (xsimd::all(positive)) {
    return {value, valid};
  }
  const auto is_whole = [](Batch<T> x) { return xsimd::floor(x) == x; };
  return {xsimd::select(positive | is_whole(exponent * T{0.5}), value, -value),
          valid & (positive | is_whole(exponent))};
}

// Multiplying the precise logarithm keeps log2(8) and log10(1000) exact.
template <class T>
[[gnu::always_inline]] inline Attempt<T> attempt_scaled_log(Batch<T> x, double high, double low) {
  const T first = static_cast<T>(high);
  const Pair<T> factor{Batch<T>(first), Batch<T>(static_cast<T>(high - first + low))};
  const Pair<T> result = precise_logarithm(x).times(factor);
  return {result.high + result.low, is_positive_normal(x)};
}

template <class T>
Attempt<T> attempt_hypot(Batch<T> x, Batch<T> y) {
  const Batch<T> larger = xsimd::max(xsimd::abs(x), xsimd::abs(y));
  return {xsimd::sqrt(xsimd::fma(x, x, y * y)),
          (is_moderate(larger) | (larger == T{0})) & (x == x) & (y == y)};
}

// A step of Newton's method on the exact residual keeps the root of 27 exact.
template <class T>
Attempt<T> attempt_cube_root(Batch<T> x) {
  const Batch<T> root = xsimd::cbrt(x), square = root * root;
  const Batch<T> residual =
      xsimd::fma(negated_fma(root, root, square), root, negated_fma(square, root, x));
  return {root + residual / (T{3} * square), is_moderate(x)};
}

// In these, `x` (and `y`) are the arguments.
#define WARPBOOK_UNARY(name, exact, ...)                                  \
  add_guarded<T, T>(                                                      \
      registry, name, [](Batch<T> x) { return Attempt<T>{__VA_ARGS__}; }, \
      [](T x) { return std::exact(x); })
#define WARPBOOK_BINARY(name, exact, ...)                                             \
  add_guarded<T, T, T>(                                                               \
      registry, name, [](Batch<T> x, Batch<T> y) { return Attempt<T>{__VA_ARGS__}; }, \
      [](T x, T y) { return std::exact(x, y); })

template <class T>
void register_float(KernelRegistry& registry) {
  using xsimd::abs;
  constexpr T kExp = kExponentLimit<T>;
  constexpr T kTurn = kTrigonometricLimit<T>;
  WARPBOOK_UNARY("exp", exp, attempt_exp(x));
  WARPBOOK_UNARY("exp2", exp2,
                 precise_exponential(Pair<T>{Batch<T>(kLn2High<T>), Batch<T>(kLn2Low<T>)}.times(x)),
                 abs(x) < +kExp);
  WARPBOOK_UNARY("expm1", expm1, xsimd::expm1(x), is_moderate(x) & (abs(x) < +kExp));
  WARPBOOK_UNARY("log", log, xsimd::log(x), is_positive_normal(x));
  WARPBOOK_UNARY("log2", log2, attempt_scaled_log(x, 0x1.71547652b82fep0, 0x1.777d0ffda0d24p-56));
  WARPBOOK_UNARY("log10", log10,
                 attempt_scaled_log(x, 0x1.bcb7b1526e50ep-2, 0x1.95355baaafad3p-57));
  WARPBOOK_UNARY("log1p", log1p, xsimd::log1p(x), is_moderate(x) & (x > T{-1}));
  WARPBOOK_UNARY("sin", sin, Quadrant(x).sin(), abs(x) < +kTurn);
  WARPBOOK_UNARY("cos", cos, Quadrant(x).cos(), abs(x) < +kTurn);
  WARPBOOK_UNARY("tan", tan, Quadrant(x).tan(), abs(x) < +kTurn);
  WARPBOOK_UNARY("arcsin", asin, xsimd::asin(x), abs(x) <= T{1});
  WARPBOOK_UNARY("arccos", acos, xsimd::acos(x), abs(x) <= T{1});
  WARPBOOK_UNARY("arctan", atan, xsimd::atan(x), x == x);
  WARPBOOK_UNARY("sinh", sinh, xsimd::sinh(x), abs(x) < +kExp);
  WARPBOOK_UNARY("cosh", cosh, xsimd::cosh(x), abs(x) < +kExp);
  WARPBOOK_UNARY("tanh", tanh, xsimd::tanh(x), x == x);
  WARPBOOK_UNARY("arcsinh", asinh, xsimd::asinh(x), is_moderate(x));
  WARPBOOK_UNARY("arccosh", acosh, xsimd::acosh(x), is_moderate(x) & (x > T{1}));
  WARPBOOK_UNARY("arctanh", atanh, xsimd::atanh(x), is_moderate(x) & (abs(x) < T{1}));
  WARPBOOK_UNARY("erf", erf, error_function(x), x == x);
  add_guarded<T, T>(registry, "cbrt", [](Batch<T> x) { return attempt_cube_root(x); }, CubeRoot{});
  WARPBOOK_BINARY("power", pow, attempt_power(x, y));
  WARPBOOK_BINARY("arctan2", atan2, xsimd::atan2(x, y), is_moderate(x) & is_moderate(y));
  WARPBOOK_BINARY("hypot", hypot, attempt_hypot(x, y));
}

template <class C, class T = typename C::value_type>
void register_complex_float(KernelRegistry& registry) {
  add_guarded<T, C>(
      registry, "absolute", [](Batch<C> z) { return attempt_hypot<T>(z.real(), z.imag()); },
      [](C z) { return std::abs(z); });
  add_guarded<C, C>(
      registry, "exp",
      [](Batch<C> z) {
        const auto [size, valid] = attempt_exp<T>(z.real());
        const Quadrant<T> angle(z.imag());
        return Attempt<C>{{size * angle.cos(), size * angle.sin()},
                          valid & (xsimd::abs(z.imag()) < +kTrigonometricLimit<T>)};
      },
      [](C z) { return std::exp(z); });
}

}  // namespace

void register_transcendental(KernelRegistry& registry) {
  Floats::each([&]<class T>() { register_float<T>(registry); });
  Complexes::each([&]<class C>() { register_complex_float<C>(registry); });
}

}  // namespace warpbook
