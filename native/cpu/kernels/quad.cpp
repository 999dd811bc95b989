// float128, whose arithmetic the compiler does in software.
#include "cpu/kernels/elements.h"
#include "cpu/kernels/loop.h"

#ifndef WARPBOOK_HAS_QUAD

void warpbook::register_quad(KernelRegistry&) {}

#else

#include "cpu/kernels/quad_functions.h"

namespace warpbook {
namespace {

// Out of range, this gives the lowest integer, as the other floats do.
template <class Integer>
Integer truncated(Quad x) {
  return static_cast<Integer>(x >= -0x1p63 && x < 0x1p64 ? static_cast<__int128>(x) : INT64_MIN);
}

template <class Combine>
void combine_pairwise(std::byte* out, const std::byte* in, int64_t rows, int64_t length) {
  const auto fold = [](auto self, const Quad* values, int64_t count) -> Quad {
    return count == 1 ? *values
                      : Combine{}(self(self, values, count / 2),
                                  self(self, values + count / 2, count - count / 2));
  };
  for (int64_t row = 0; row < rows; ++row) {
    reinterpret_cast<Quad*>(out)[row] =
        fold(fold, reinterpret_cast<const Quad*>(in) + row * length, length);
  }
}

template <class Combine>
void add_combiner(KernelRegistry& registry, const char* name) {
  add_scalar_loop<Quad, Quad, Quad>(registry, name, Combine{});
  registry.add_reduction(name, DType::Float128, combine_pairwise<Combine>);
}

Quad floored_remainder(Quad x, Quad y) {
  const Quad rest = fmodf128(x, y);
  return rest == 0 ? copysignf128(0, y) : (rest < 0) != (y < 0) ? rest + y : rest;
}

}  // namespace

#define WARPBOOK_UNARY(Result, name, expression) \
  add_scalar_loop<Result, Quad>(registry, name, [](Quad x) { return expression; })
#define WARPBOOK_BINARY(Result, name, expression) \
  add_scalar_loop<Result, Quad, Quad>(registry, name, [](Quad x, Quad y) { return expression; })

void register_quad(KernelRegistry& registry) {
  IntegersAnd<Bool, float, double, Quad>::each(
      [&]<class T>() { add_scalar_loop<Quad, T>(registry, "cast", [](T x) { return +x; }); });
  Integers::each([&]<class T>() { WARPBOOK_UNARY(T, "cast", truncated<T>(x)); });
  Floats::each([&]<class T>() { WARPBOOK_UNARY(T, "cast", x); });
  WARPBOOK_UNARY(Bool, "cast", x != 0);
  add_combiner<Add>(registry, "add");
  add_combiner<Multiply>(registry, "multiply");
  add_combiner<Maximum>(registry, "maximum");
  add_combiner<Minimum>(registry, "minimum");
  add_scalar_loop<Quad, Bool, Quad, Quad>(registry, "where",
                                          [](Bool test, Quad x, Quad y) { return test ? x : y; });
  add_scalar_loop<Quad, Quad, Quad, Quad>(registry, "c_fma",
                                          [](Quad x, Quad y, Quad z) { return fmaf128(x, y, z); });
  add_scalar_loop<Quad, Quad, int32_t>(registry, "ldexp",
                                       [](Quad x, int32_t power) { return ldexpf128(x, power); });
  WARPBOOK_BINARY(Bool, "equal", x == y);
  WARPBOOK_BINARY(Bool, "not_equal", x != y);
  WARPBOOK_BINARY(Bool, "less", x < y);
  WARPBOOK_BINARY(Bool, "less_equal", x <= y);
  WARPBOOK_UNARY(Bool, "isnan", x != x);
  WARPBOOK_UNARY(Bool, "isinf", fabsf128(x) == INFINITY);
  WARPBOOK_UNARY(Bool, "isfinite", fabsf128(x) < INFINITY);
  WARPBOOK_UNARY(Bool, "signbit", copysignf128(1, x) < 0);
  WARPBOOK_BINARY(Quad, "subtract", x - y);
  WARPBOOK_BINARY(Quad, "divide", x / y);
  WARPBOOK_BINARY(Quad, "remainder", floored_remainder(x, y));
  WARPBOOK_BINARY(Quad, "power", powf128(x, y));
  WARPBOOK_BINARY(Quad, "c_fdim", fdimf128(x, y));
  WARPBOOK_BINARY(Quad, "c_remainder", remainderf128(x, y));
  WARPBOOK_BINARY(Quad, "fmod", fmodf128(x, y));
  WARPBOOK_BINARY(Quad, "fmax", fmaxf128(x, y));
  WARPBOOK_BINARY(Quad, "fmin", fminf128(x, y));
  WARPBOOK_BINARY(Quad, "hypot", hypotf128(x, y));
  WARPBOOK_BINARY(Quad, "copysign", copysignf128(x, y));
  WARPBOOK_UNARY(Quad, "negative", -x);
  WARPBOOK_UNARY(Quad, "sign", x > 0 ? 1 : x < 0 ? -1 : x + 0);
  WARPBOOK_UNARY(Quad, "absolute", fabsf128(x));
  WARPBOOK_UNARY(Quad, "c_round", roundf128(x));
  WARPBOOK_UNARY(Quad, "c_exp10", quad::exp10(x));
  WARPBOOK_UNARY(Quad, "floor", floorf128(x));
  WARPBOOK_UNARY(Quad, "ceil", ceilf128(x));
  WARPBOOK_UNARY(Quad, "trunc", truncf128(x));
  WARPBOOK_UNARY(Quad, "rint", rintf128(x));
  WARPBOOK_UNARY(Quad, "sqrt", sqrtf128(x));
  WARPBOOK_UNARY(Quad, "logb", logbf128(x));
  WARPBOOK_UNARY(Quad, "exp", expf128(x));
  WARPBOOK_UNARY(Quad, "exp2", exp2f128(x));
  WARPBOOK_UNARY(Quad, "log", logf128(x));
  WARPBOOK_UNARY(Quad, "sin", sinf128(x));
  WARPBOOK_UNARY(Quad, "cos", cosf128(x));
  WARPBOOK_UNARY(Quad, "tan", tanf128(x));
  WARPBOOK_UNARY(Quad, "arcsin", asinf128(x));
  WARPBOOK_UNARY(Quad, "arccos", acosf128(x));
  WARPBOOK_UNARY(Quad, "arctan", atanf128(x));
  WARPBOOK_UNARY(Quad, "expm1", quad::expm1(x));
  WARPBOOK_UNARY(Quad, "log2", quad::log2(x));
  WARPBOOK_UNARY(Quad, "log10", quad::log10(x));
  WARPBOOK_UNARY(Quad, "log1p", quad::log1p(x));
  WARPBOOK_UNARY(Quad, "sinh", quad::sinh(x));
  WARPBOOK_UNARY(Quad, "cosh", quad::cosh(x));
  WARPBOOK_UNARY(Quad, "tanh", quad::tanh(x));
  WARPBOOK_UNARY(Quad, "arcsinh", quad::asinh(x));
  WARPBOOK_UNARY(Quad, "arccosh", quad::acosh(x));
  WARPBOOK_UNARY(Quad, "arctanh", quad::atanh(x));
}

}  // namespace warpbook

#endif
