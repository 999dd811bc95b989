// The two 16-bit floats. They are only stored and converted: arithmetic on them is done in float32.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <type_traits>

namespace warpbook {

enum Float16 : uint16_t {};
enum BFloat16 : uint16_t {};

template <class Half>
inline constexpr int kFractionBits = std::is_same_v<Half, Float16> ? 10 : 7;
template <class Half>
inline constexpr uint16_t kInfinityBits = 0x7fff >> kFractionBits<Half> << kFractionBits<Half>;

inline float widen(BFloat16 x) { return std::bit_cast<float>(uint32_t{x} << 16); }

inline float widen(Float16 x) {
  const uint32_t bits = (x & 0x7fffU) << 13;
  const uint32_t finite = std::bit_cast<uint32_t>(std::bit_cast<float>(bits) * 0x1p112f);
  const uint32_t size = bits >= 0x0f800000 ? bits | 0x7f800000 : finite;
  return std::bit_cast<float>(size | (x & 0x8000U) << 16);
}

// Rounds once, to nearest even.
template <class Half, class Float>
Half narrow(Float x) {
  using Bits = std::conditional_t<sizeof(Float) == 4, uint32_t, uint64_t>;
  constexpr int kWide = std::numeric_limits<Float>::digits - 1;
  constexpr int kDropped = kWide - kFractionBits<Half>;
  constexpr Bits kBias = kInfinityBits<Half> >> (kFractionBits<Half> + 1);
  constexpr Bits kRebias = (std::numeric_limits<Float>::max_exponent - 1 - kBias) << kWide;
  constexpr Bits kSmallestNormal = kRebias + (Bits{1} << kWide);
  // Adding this float leaves a subnormal's rounded bits at the bottom of the sum.
  constexpr Bits kShifter = kSmallestNormal + (Bits{kDropped} << kWide);

  const Bits size = std::bit_cast<Bits>(x) << 1 >> 1;
  const Bits sign = std::bit_cast<Bits>(x) >> (8 * sizeof(Bits) - 1) << 15;
  const Bits subnormal =
      std::bit_cast<Bits>(std::bit_cast<Float>(size) + std::bit_cast<Float>(kShifter)) - kShifter;
  const Bits rounding = (Bits{1} << (kDropped - 1)) - 1 + (size >> kDropped & 1);
  const Bits normal = std::min<Bits>((size - kRebias + rounding) >> kDropped, kInfinityBits<Half>);
  const Bits number = size < kSmallestNormal ? subnormal : normal;
  const Bits quiet = kInfinityBits<Half> | 1 << (kFractionBits<Half> - 1);
  return static_cast<Half>(sign | (x != x ? quiet : number));
}

}  // namespace warpbook
