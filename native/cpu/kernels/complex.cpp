// Complex functions beyond adding and multiplying, with NumPy's special values.
#include <cmath>
#include <limits>
#include <numbers>

#include "cpu/kernels/elements.h"
#include "cpu/kernels/loop.h"

namespace warpbook {
namespace {

// Smith's method, which avoids overflow in the divisor's squared magnitude.
template <class C>
C divide(C a, C b) {
  if (b == C{}) {
    return {a.real() / std::abs(b.real()), a.imag() / std::abs(b.real())};
  }
  if (std::abs(b.real()) >= std::abs(b.imag())) {
    const auto ratio = b.imag() / b.real();
    const auto scale = 1 / (b.real() + b.imag() * ratio);
    return {(a.real() + a.imag() * ratio) * scale, (a.imag() - a.real() * ratio) * scale};
  }
  const auto ratio = b.real() / b.imag();
  const auto scale = 1 / (b.imag() + b.real() * ratio);
  return {(a.real() * ratio + a.imag()) * scale, (a.imag() * ratio - a.real()) * scale};
}

// Small whole exponents go by multiplication, so that i² is exactly -1.
template <class C, class T = typename C::value_type>
C power(C base, C exponent) {
  if (exponent == C{}) {
    return 1;
  }
  if (base == C{}) {
    constexpr T nan = std::numeric_limits<T>::quiet_NaN();
    return exponent.real() > 0 ? C{} : C{nan, nan};
  }
  const T whole = exponent.real();
  if (exponent.imag() != 0 || !(std::abs(whole) < 100) || whole != std::trunc(whole)) {
    return std::pow(base, exponent);
  }
  if (whole >= 1 && whole <= 3) {
    const C square = Multiply{}(base, base);
    return whole == 1 ? base : whole == 2 ? square : Multiply{}(base, square);
  }
  C result = 1;
  for (int bits = std::abs(static_cast<int>(whole)); bits != 0; bits >>= 1) {
    result = (bits & 1) != 0 ? Multiply{}(result, base) : result;
    base = Multiply{}(base, base);
  }
  return whole < 0 ? divide(C{1}, result) : result;
}

template <class C, class T = typename C::value_type>
C sign(C z) {
  const T size = std::abs(z);
  const bool real_infinite = std::isinf(z.real());
  const bool imag_infinite = std::isinf(z.imag());
  if (real_infinite != imag_infinite) {
    return real_infinite ? C{std::copysign(T{1}, z.real()), 0}
                         : C{0, std::copysign(T{1}, z.imag())};
  }
  return size == 0 ? C{} : C{z.real() / size, z.imag() / size};
}

#define WARPBOOK_UNARY(name, expression) \
  add_scalar_loop<C, C>(registry, name, [](C z) -> C { return expression; })
#define WARPBOOK_BINARY(Result, name, expression) \
  add_scalar_loop<Result, C, C>(registry, name, [](C a, C b) { return expression; })
#define WARPBOOK_TEST(name, expression) \
  add_scalar_loop<Bool, C>(registry, name, [](C z) { return expression; })

template <class C, class T = typename C::value_type>
void register_functions(KernelRegistry& registry) {
  add_scalar_loop<T, C>(registry, "absolute", [](C z) { return std::abs(z); });
  WARPBOOK_UNARY("sign", sign(z));
  WARPBOOK_UNARY("rint", C(std::nearbyint(z.real()), std::nearbyint(z.imag())));
  WARPBOOK_UNARY("sqrt", std::sqrt(z));
  WARPBOOK_UNARY("exp", std::exp(z));
  WARPBOOK_UNARY("exp2", std::exp(z * std::numbers::ln2_v<T>));
  WARPBOOK_UNARY("log", std::log(z));
  WARPBOOK_UNARY("log2", std::log(z) * std::numbers::log2e_v<T>);
  WARPBOOK_UNARY("log10", std::log(z) * std::numbers::log10e_v<T>);
  WARPBOOK_UNARY("log1p", C(std::log(std::abs(z + T{1})), std::arg(z + T{1})));
  WARPBOOK_UNARY("sin", std::sin(z));
  WARPBOOK_UNARY("cos", std::cos(z));
  WARPBOOK_UNARY("tan", std::tan(z));
  WARPBOOK_UNARY("arcsin", std::asin(z));
  WARPBOOK_UNARY("arccos", std::acos(z));
  WARPBOOK_UNARY("arctan", std::atan(z));
  WARPBOOK_UNARY("sinh", std::sinh(z));
  WARPBOOK_UNARY("cosh", std::cosh(z));
  WARPBOOK_UNARY("tanh", std::tanh(z));
  WARPBOOK_UNARY("arcsinh", std::asinh(z));
  WARPBOOK_UNARY("arccosh", std::acosh(z));
  WARPBOOK_UNARY("arctanh", std::atanh(z));
  add_scalar_loop<C, C>(registry, "expm1", [](C z) {
    const T half_sine = std::sin(z.imag() / 2);
    return C(std::expm1(z.real()) * std::cos(z.imag()) - 2 * half_sine * half_sine,
             std::exp(z.real()) * std::sin(z.imag()));
  });
  WARPBOOK_BINARY(C, "divide", divide(a, b));
  WARPBOOK_BINARY(C, "power", power(a, b));
  WARPBOOK_BINARY(C, "maximum", Maximum{}(a, b));
  WARPBOOK_BINARY(C, "minimum", Minimum{}(a, b));
  WARPBOOK_BINARY(C, "fmax", Less{}(b, a) || is_nan(b) ? a : b);
  WARPBOOK_BINARY(C, "fmin", Less{}(a, b) || is_nan(b) ? a : b);
  WARPBOOK_BINARY(Bool, "equal", a == b);
  WARPBOOK_BINARY(Bool, "not_equal", a != b);
  WARPBOOK_BINARY(Bool, "less", Less{}(a, b));
  WARPBOOK_BINARY(Bool, "less_equal", Less{}(a, b) || a == b);
  WARPBOOK_TEST("isnan", is_nan(z));
  WARPBOOK_TEST("isinf", std::isinf(z.real()) || std::isinf(z.imag()));
  WARPBOOK_TEST("isfinite", std::isfinite(z.real()) && std::isfinite(z.imag()));
}

}  // namespace

void register_complex(KernelRegistry& registry) {
  Complexes::each([&]<class C>() { register_functions<C>(registry); });
}

}  // namespace warpbook
