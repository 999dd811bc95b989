// Real functions from the C library. SIMD levels with fused multiply-add replace most of them.
#include <cmath>
#include <numbers>

#include "cpu/kernels/cube_root.h"
#include "cpu/kernels/loop.h"

namespace warpbook {
namespace {

template <class T>
T add_exponentials(T a, T b, T of_two, auto log_one_plus_exp) {
  if (a == b) {
    return a + of_two;  // also keeps equal infinities from giving NaN
  }
  return (a > b ? a : b) + log_one_plus_exp(-std::abs(a - b));
}

#define WARPBOOK_UNARY(name, function) \
  add_scalar_loop<T, T>(registry, name, [](T x) { return function(x); })
#define WARPBOOK_BINARY(name, function) \
  add_scalar_loop<T, T, T>(registry, name, [](T a, T b) { return function(a, b); })

template <class T>
void register_float(KernelRegistry& registry) {
  WARPBOOK_UNARY("cbrt", CubeRoot{});
  WARPBOOK_UNARY("exp", std::exp);
  WARPBOOK_UNARY("exp2", std::exp2);
  WARPBOOK_UNARY("expm1", std::expm1);
  WARPBOOK_UNARY("log", std::log);
  WARPBOOK_UNARY("log2", std::log2);
  WARPBOOK_UNARY("log10", log10l);
  WARPBOOK_UNARY("log1p", std::log1p);
  WARPBOOK_UNARY("sin", std::sin);
  WARPBOOK_UNARY("cos", std::cos);
  WARPBOOK_UNARY("tan", std::tan);
  WARPBOOK_UNARY("arcsin", std::asin);
  WARPBOOK_UNARY("arccos", std::acos);
  WARPBOOK_UNARY("arctan", std::atan);
  WARPBOOK_UNARY("sinh", std::sinh);
  WARPBOOK_UNARY("cosh", std::cosh);
  WARPBOOK_UNARY("tanh", std::tanh);
  WARPBOOK_UNARY("arcsinh", std::asinh);
  WARPBOOK_UNARY("arccosh", std::acosh);
  WARPBOOK_UNARY("arctanh", std::atanh);
  WARPBOOK_UNARY("erf", std::erf);
  WARPBOOK_BINARY("power", std::pow);
  WARPBOOK_BINARY("arctan2", std::atan2);
  WARPBOOK_BINARY("hypot", std::hypot);
  WARPBOOK_BINARY("nextafter", std::nextafter);
  WARPBOOK_UNARY("logb", std::logb);
  add_scalar_loop<T, T, int32_t>(registry, "ldexp",
                                 [](T x, int32_t power) { return std::ldexp(x, power); });
  add_scalar_loop<T, T, T>(registry, "logaddexp", [](T a, T b) {
    return add_exponentials(a, b, std::numbers::ln2_v<T>,
                            [](T x) { return std::log1p(std::exp(x)); });
  });
  add_scalar_loop<T, T, T>(registry, "logaddexp2", [](T a, T b) {
    return add_exponentials(
        a, b, T{1}, [](T x) { return std::numbers::log2e_v<T> * std::log1p(std::exp2(x)); });
  });
}

}  // namespace

void register_libm(KernelRegistry& registry) {
  Floats::each([&]<class T>() { register_float<T>(registry); });
}

}  // namespace warpbook
