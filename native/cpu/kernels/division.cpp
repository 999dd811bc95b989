// Floored division, remainders and other operations that go an element at a time.
#include <bit>
#include <cmath>
#include <numeric>

#include "cpu/kernels/loop.h"

namespace warpbook {
namespace {

// Dividing by 0 gives 0, as in NumPy. Dividing the lowest value by -1 would trap.
template <class T>
bool is_minus_one(T x) {
  return std::is_signed_v<T> && x == static_cast<T>(-1);
}

template <class T>
T truncated_remainder(T a, T b) {
  return b == 0 || is_minus_one(b) ? T{0} : static_cast<T>(a % b);
}

template <class T>
bool signs_differ(T remainder, T divisor) {
  if constexpr (std::is_signed_v<T>) {
    return remainder != 0 && (remainder < 0) != (divisor < 0);
  } else {
    return false;
  }
}

template <class T>
std::make_unsigned_t<T> magnitude(T x) {
  return static_cast<std::make_unsigned_t<T>>(x > 0 ? x : -x);
}

template <class T>
void register_integer(KernelRegistry& registry) {
  add_scalar_loop<T, T, T>(registry, "fmod", [](T a, T b) { return truncated_remainder(a, b); });
  add_scalar_loop<T, T, T>(registry, "remainder", [](T a, T b) {
    const T rest = truncated_remainder(a, b);
    return signs_differ(rest, b) ? static_cast<T>(rest + b) : rest;
  });
  add_scalar_loop<T, T, T>(registry, "floor_divide", [](T a, T b) -> T {
    if (b == 0 || is_minus_one(b)) {
      return a * b;
    }
    return a / b - signs_differ<T>(a % b, b);
  });
  add_scalar_loop<T, T, T>(registry, "power", [](T base, T exponent) {
    uint64_t result = 1;
    auto factor = static_cast<uint64_t>(base);
    for (auto bits = static_cast<uint64_t>(exponent); bits != 0; bits >>= 1, factor *= factor) {
      result *= (bits & 1) != 0 ? factor : 1;
    }
    return result;
  });
  add_scalar_loop<uint8_t, T>(registry, "bitwise_count",
                              [](T x) { return std::popcount(magnitude(x)); });
  add_scalar_loop<T, T, T>(registry, "gcd",
                           [](T a, T b) { return std::gcd(magnitude(a), magnitude(b)); });
  add_scalar_loop<T, T, T>(registry, "lcm", [](T a, T b) {
    const uint64_t divisor = std::gcd(magnitude(a), magnitude(b));
    return divisor == 0 ? 0 : magnitude(a) / divisor * magnitude(b);
  });
}

template <class T>
void register_float(KernelRegistry& registry) {
  add_scalar_loop<T, T, T>(registry, "fmod", [](T a, T b) { return std::fmod(a, b); });
  add_scalar_loop<T, T, T>(registry, "remainder", [](T a, T b) {
    const T rest = std::fmod(a, b);
    return rest == 0 ? std::copysign(T{0}, b) : signs_differ(rest, b) ? rest + b : rest;
  });
  add_scalar_loop<T, T, T>(registry, "floor_divide", [](T a, T b) {
    if (b == 0) {
      return a / b;
    }
    // floor(a / b) is wrong when the quotient rounds up to a whole number, as 1 / 0.1 does.
    const T rest = std::fmod(a, b);
    const T quotient = (a - rest) / b - signs_differ(rest, b);
    if (quotient == 0) {
      return std::copysign(T{0}, a / b);
    }
    const T whole = std::floor(quotient);
    return quotient - whole > T{0.5} ? whole + 1 : whole;
  });
}

}  // namespace

void register_division(KernelRegistry& registry) {
  Integers::each([&]<class T>() { register_integer<T>(registry); });
  Floats::each([&]<class T>() { register_float<T>(registry); });
}

}  // namespace warpbook
