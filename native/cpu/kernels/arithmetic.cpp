// Arithmetic that compiles to a few SIMD instructions. Signed overflow wraps (-fwrapv).
#include <cmath>

#include "cpu/kernels/elements.h"
#include "cpu/kernels/loop.h"

namespace warpbook {
namespace {

template <class T>
void register_any(KernelRegistry& registry) {
  add_loop<T, T, T>(registry, "add", Add{});
  add_loop<T, T, T>(registry, "multiply", Multiply{});
  if constexpr (!std::is_same_v<T, Bool>) {
    add_loop<T, T, T>(registry, "subtract", [](T a, T b) { return a - b; });
    add_loop<T, T>(registry, "negative", [](T x) { return -x; });
  }
  if constexpr (!is_complex<T>) {
    add_loop<T, T, T>(registry, "maximum", Maximum{});
    add_loop<T, T, T>(registry, "minimum", Minimum{});
  }
}

template <class T>
void register_integer(KernelRegistry& registry) {
  add_loop<T, T>(registry, "absolute", [](T x) { return x > 0 ? x : static_cast<T>(-x); });
  add_loop<T, T>(registry, "sign", [](T x) { return x > 0 ? T{1} : x == 0 ? T{0} : T(-1); });
}

template <class T>
void register_float(KernelRegistry& registry) {
  add_loop<T, T, T>(registry, "divide", [](T a, T b) { return a / b; });
  add_loop<T, T>(registry, "absolute", [](T x) { return std::abs(x); });
  add_loop<T, T>(registry, "sign", [](T x) {
    return x > 0 ? T{1} : x < 0 ? T{-1} : x == 0 ? T{0} : x;
  });
  add_loop<T, T>(registry, "sqrt", [](T x) { return std::sqrt(x); });
  add_loop<T, T>(registry, "floor", [](T x) { return std::floor(x); });
  add_loop<T, T>(registry, "ceil", [](T x) { return std::ceil(x); });
  add_loop<T, T>(registry, "trunc", [](T x) { return std::trunc(x); });
  add_loop<T, T>(registry, "rint", [](T x) { return std::nearbyint(x); });
  add_loop<T, T, T>(registry, "copysign", [](T a, T b) { return std::copysign(a, b); });
  add_loop<T, T, T>(registry, "fmax", [](T a, T b) { return ((a > b) | is_nan(b)) ? a : b; });
  add_loop<T, T, T>(registry, "fmin", [](T a, T b) { return ((a < b) | is_nan(b)) ? a : b; });
  add_loop<T, T, T>(registry, "heaviside", [](T x, T at_zero) {
    return x > 0 ? T{1} : x < 0 ? T{0} : x == 0 ? at_zero : x;
  });

  using C = std::complex<T>;
  add_loop<C, T, T>(registry, "complex", [](T re, T im) { return C(re, im); });
  add_loop<C, C>(registry, "conjugate", [](C z) { return C(z.real(), -z.imag()); });
  add_loop<T, C>(registry, "real", [](C z) { return z.real(); });
  add_loop<T, C>(registry, "imag", [](C z) { return z.imag(); });
}

}  // namespace

void register_arithmetic(KernelRegistry& registry) {
  AllTypes::each([&]<class T>() { register_any<T>(registry); });
  Integers::each([&]<class T>() { register_integer<T>(registry); });
  Floats::each([&]<class T>() { register_float<T>(registry); });
}

}  // namespace warpbook
