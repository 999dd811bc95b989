// Arithmetic that compiles to a few SIMD instructions. Signed overflow wraps (-fwrapv).
#include <cmath>
#include <cstring>

#include "cpu/kernels/elements.h"
#include "cpu/kernels/loop.h"
#include "cpu/kernels/polynomial.h"

namespace warpbook {
namespace {

template <class T>
void register_any(KernelRegistry& registry) {
  add_loop<T, T, T>(registry, "add", Add{});
  if constexpr (!std::is_same_v<T, Bool>) {
    add_loop<T, T, T>(registry, "subtract", [](T a, T b) { return a - b; });
    add_loop<T, T>(registry, "negative", [](T x) { return -x; });
  }
  if constexpr (!is_complex<T>) {
    add_loop<T, T, T>(registry, "multiply", Multiply{});
    add_loop<T, T, T>(registry, "maximum", Maximum{});
    add_loop<T, T, T>(registry, "minimum", Minimum{});
  }
}

template <class T>
void register_integer(KernelRegistry& registry) {
  add_loop<T, T>(registry, "absolute", [](T x) { return x > 0 ? x : static_cast<T>(-x); });
  add_loop<T, T>(registry, "sign", [](T x) { return x > 0 ? T{1} : x == 0 ? T{0} : T(-1); });
}

// The same textbook product as `Multiply`, which compilers leave unvectorised.
template <class C, class T = typename C::value_type>
void multiply_complex(std::byte* out, const Source* in, int64_t count) {
  constexpr size_t kLanes = Batch<T>::size;
  using Vector [[gnu::vector_size(kLanes * sizeof(T))]] = T;
  const auto product = []<size_t... At>(Vector a, Vector b, std::index_sequence<At...>) {
    const Vector straight = a * Vector{b[At & ~size_t{1}]...};
    const Vector crossed = Vector{a[At ^ 1]...} * Vector{b[At | 1]...};
    const Vector difference = straight - crossed, sum = straight + crossed;
    return Vector{(At % 2 == 0 ? difference : sum)[At]...};
  };
  for_each_block<C, C, C>(out, in, count, [=](C* to, int64_t, const C* left, const C* right) {
#pragma GCC unroll 4
    for (size_t at = 0; at < kBlock; at += kLanes / 2) {
      Vector a, b;
      std::memcpy(&a, left + at, sizeof a);
      std::memcpy(&b, right + at, sizeof b);
      const Vector result = product(a, b, std::make_index_sequence<kLanes>{});
      std::memcpy(static_cast<void*>(to + at), &result, sizeof result);
    }
  });
}

// Choosing between addresses takes no branch.
template <class C>
void choose_complex(std::byte* out, const Source* in, int64_t count) {
  for_each_block<C, Bool, C, C>(
      out, in, count, [](C* to, int64_t, const Bool* tests, const C* a, const C* b) {
        const C* const sides[] = {b, a};
        for (int lane = 0; lane < kBlock; ++lane) {
          std::memmove(to + lane, sides[tests[lane] != 0] + lane, sizeof(C));
        }
      });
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
  registry.add("multiply", signature_of<C, C, C>(), multiply_complex<C>);
  registry.add("where", signature_of<C, Bool, C, C>(), choose_complex<C>);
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
