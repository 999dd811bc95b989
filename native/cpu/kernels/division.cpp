// Floored division, remainders and other operations that go an element at a time.
#include "cpu/kernels/division.h"

#include <bit>
#include <numeric>

#include "cpu/kernels/loop.h"

namespace warpbook {
namespace {

template <class T>
std::make_unsigned_t<T> magnitude(T x) {
  return static_cast<std::make_unsigned_t<T>>(x > 0 ? x : -x);
}

template <class T>
void register_quotients(KernelRegistry& registry) {
  add_scalar_loop<T, T, T>(registry, "fmod", Fmod{});
  add_scalar_loop<T, T, T>(registry, "remainder", Remainder{});
  add_scalar_loop<T, T, T>(registry, "floor_divide", FloorDivide{});
}

template <class T>
void register_integer(KernelRegistry& registry) {
  register_quotients<T>(registry);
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

}  // namespace

void register_division(KernelRegistry& registry) {
  Integers::each([&]<class T>() { register_integer<T>(registry); });
  Floats::each([&]<class T>() { register_quotients<T>(registry); });
}

}  // namespace warpbook
