// SIMD remainders and floored quotients, with exactly the results of division.h.
#include "cpu/kernels/division.h"
#include "cpu/kernels/guarded.h"

namespace warpbook {
namespace {

// The rounded quotient's floor is right or one too large, and either leaves a rest that a fused
// multiply-add gives exactly.
template <class T>
Attempt<T> attempt_fmod(Batch<T> a, Batch<T> b) {
  using Limits = std::numeric_limits<T>;
  const Batch<T> dividend = xsimd::abs(a), divisor = xsimd::abs(b);
  const Batch<T> quotient = xsimd::floor(dividend / divisor);
  const Batch<T> rest = negated_fma(quotient, divisor, dividend);
  return {xsimd::copysign(xsimd::select(rest < T{0}, rest + divisor, rest), a),
          (quotient < 1 / Limits::epsilon()) & (divisor <= Limits::max())};
}

template <class T>
xsimd::batch_bool<T> are_opposed(Batch<T> rest, Batch<T> divisor) {
  return (rest != T{0}) & ((rest < T{0}) ^ (divisor < T{0}));
}

template <class T>
Attempt<T> attempt_remainder(Batch<T> a, Batch<T> b) {
  const auto [rest, valid] = attempt_fmod(a, b);
  return {xsimd::copysign(xsimd::select(are_opposed(rest, b), rest + b, rest), b), valid};
}

template <class T>
Attempt<T> attempt_floor_divide(Batch<T> a, Batch<T> b) {
  const auto [rest, valid] = attempt_fmod(a, b);
  const Batch<T> truncated = (a - rest) / b;
  const Batch<T> quotient = xsimd::select(are_opposed(rest, b), truncated - T{1}, truncated);
  const Batch<T> whole = xsimd::floor(quotient);
  // Only a zero can have lost its sign, which is that of a·b.
  return {xsimd::copysign(xsimd::select(quotient - whole > T{0.5}, whole + T{1}, whole), a ^ b),
          valid};
}

using Wholes = Batch<int64_t>;

// Divides as doubles, where the floor of a quotient of small enough integers is always right.
Attempt<int64_t> attempt_whole(Wholes a, Wholes b, bool gives_rest) {
  // Adding this to a whole number below 2⁵¹ in size leaves the number in the low bits.
  const Batch<double> shift(0x1.8p52);
  const Wholes bits = xsimd::bitwise_cast<int64_t>(shift), limit(int64_t{1} << 51);
  const Batch<double> x = xsimd::bitwise_cast<double>(a + bits) - shift;
  const Batch<double> y = xsimd::bitwise_cast<double>(b + bits) - shift;
  const Batch<double> quotient = xsimd::floor(x / y);
  const Batch<double> result = gives_rest ? negated_fma(quotient, y, x) : quotient;
  return {xsimd::bitwise_cast<int64_t>(result + shift) - bits,
          (a < limit) & (a > -limit) & (b < limit) & (b > -limit) & (b != int64_t{0})};
}

// Integers of up to 32 bits are always small enough, and the compiler can vectorise this.
template <class T>
T narrow_quotient(T a, T b) {
  using Float = std::conditional_t<sizeof(T) <= 2, float, double>;
  const T divisor = would_trap(b) ? T{1} : b;
  const T quotient = static_cast<T>(std::floor(static_cast<Float>(a) / divisor));
  return would_trap(b) ? static_cast<T>(a * b) : quotient;
}

}  // namespace

void register_remainders(KernelRegistry& registry) {
  Types<int8_t, uint8_t, int16_t, uint16_t, int32_t, uint32_t>::each([&]<class T>() {
    add_loop<T, T, T>(registry, "floor_divide", [](T a, T b) { return narrow_quotient(a, b); });
    add_loop<T, T, T>(registry, "remainder", [](T a, T b) {
      return static_cast<T>(a - narrow_quotient(a, b) * b) * (b != 0);
    });
  });
  Floats::each([&]<class T>() {
    using B = Batch<T>;
    add_guarded<T, T, T>(registry, "fmod", [](B a, B b) { return attempt_fmod(a, b); }, Fmod{});
    add_guarded<T, T, T>(
        registry, "remainder", [](B a, B b) { return attempt_remainder(a, b); }, Remainder{});
    add_guarded<T, T, T>(
        registry, "floor_divide", [](B a, B b) { return attempt_floor_divide(a, b); },
        FloorDivide{});
  });
  add_guarded<int64_t, int64_t, int64_t>(
      registry, "remainder", [](Wholes a, Wholes b) { return attempt_whole(a, b, true); },
      Remainder{});
  add_guarded<int64_t, int64_t, int64_t>(
      registry, "floor_divide", [](Wholes a, Wholes b) { return attempt_whole(a, b, false); },
      FloorDivide{});
}

}  // namespace warpbook
