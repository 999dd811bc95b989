// Comparisons, tests, selection and operations on bits.
#include <bit>
#include <cmath>
#include <limits>

#include "cpu/kernels/elements.h"
#include "cpu/kernels/loop.h"

namespace warpbook {
namespace {

template <class T>
void register_ordered(KernelRegistry& registry) {
  add_loop<Bool, T, T>(registry, "equal", [](T a, T b) { return a == b; });
  add_loop<Bool, T, T>(registry, "not_equal", [](T a, T b) { return a != b; });
  add_loop<Bool, T, T>(registry, "less", [](T a, T b) { return a < b; });
  add_loop<Bool, T, T>(registry, "less_equal", [](T a, T b) { return a <= b; });
  add_loop<T, Bool, T, T>(registry, "where", [](Bool test, T a, T b) {
    if constexpr (sizeof(T) == 8) {
      // For AVX-512, GCC 12 turns a choice by a byte into a branch for each element.
      const int64_t mask = -int64_t{test} >> 63;
      return std::bit_cast<T>((std::bit_cast<int64_t>(a) & mask) |
                              (std::bit_cast<int64_t>(b) & ~mask));
    } else {
      return test ? a : b;
    }
  });
}

template <class T>
void register_bitwise(KernelRegistry& registry) {
  add_loop<T, T, T>(registry, "bitwise_and", [](T a, T b) { return a & b; });
  add_loop<T, T, T>(registry, "bitwise_or", [](T a, T b) { return a | b; });
  add_loop<T, T, T>(registry, "bitwise_xor", [](T a, T b) { return a ^ b; });
  add_loop<T, T>(registry, "invert", [](T x) { return std::is_same_v<T, Bool> ? x ^ 1 : ~x; });
}

// A count that is negative or as wide as the type shifts everything out.
template <class T>
void register_shifts(KernelRegistry& registry) {
  using Unsigned = std::make_unsigned_t<T>;
  static constexpr Unsigned kBits = 8 * sizeof(T);
  add_loop<T, T, T>(registry, "left_shift", [](T x, Unsigned count) {
    return count < kBits ? static_cast<T>(static_cast<Unsigned>(x) << count) : T{0};
  });
  add_loop<T, T, T>(registry, "right_shift", [](T x, Unsigned count) {
    if constexpr (std::is_signed_v<T>) {
      return x >> (count < kBits ? count : kBits - 1);
    } else {
      return count < kBits ? x >> count : 0;
    }
  });
}

template <class T>
void register_tests(KernelRegistry& registry) {
  using Bits = std::conditional_t<sizeof(T) == 4, int32_t, int64_t>;
  static constexpr T kInfinity = std::numeric_limits<T>::infinity();
  add_loop<Bool, T>(registry, "isnan", [](T x) { return is_nan(x); });
  add_loop<Bool, T>(registry, "isinf", [](T x) { return std::abs(x) == kInfinity; });
  add_loop<Bool, T>(registry, "isfinite", [](T x) { return std::abs(x) < kInfinity; });
  add_loop<Bool, T>(registry, "signbit", [](T x) { return std::bit_cast<Bits>(x) < 0; });
}

// The byte offset of a position, which may count from the end. For one that is out of range it is
// so far below zero that it stays there when the offsets along other axes are added.
int64_t place(int64_t position, int64_t length, int64_t stride) {
  const int64_t wrapped = position + (position < 0 ? length : 0);
  return (wrapped >= 0) & (wrapped < length) ? wrapped * stride : -(int64_t{1} << 58);
}

void register_places(KernelRegistry& registry) {
  add_loop<int64_t, int64_t, int64_t, int64_t>(
      registry, "place",
      [](int64_t at, int64_t length, int64_t stride) { return place(at, length, stride); });
  add_loop<int64_t, double, int64_t, int64_t>(
      registry, "place", [](double at, int64_t length, int64_t stride) {
        const bool is_whole = std::abs(at) <= 0x1p53 && at == std::trunc(at);
        return place(is_whole ? static_cast<int64_t>(at) : length, length, stride);
      });
}

}  // namespace

void register_logic(KernelRegistry& registry) {
  register_places(registry);
  IntegersAnd<Bool, float, double>::each([&]<class T>() { register_ordered<T>(registry); });
  IntegersAnd<Bool>::each([&]<class T>() { register_bitwise<T>(registry); });
  Integers::each([&]<class T>() { register_shifts<T>(registry); });
  Floats::each([&]<class T>() { register_tests<T>(registry); });
}

}  // namespace warpbook
