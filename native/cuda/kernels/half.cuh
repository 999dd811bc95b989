// The two 16-bit floats. They are only stored and converted: arithmetic on them is done in float32.
#pragma once

#include "numbers.cuh"

template <int FractionBits>
struct Half {
  uint16 bits;
};
typedef Half<10> float16;
typedef Half<7> bfloat16;

// The first argument of each `convert` only names the result's type. This one takes a constant's
// bits.
template <int Bits>
Half<Bits> convert(Half<Bits>, int64 word) {
  return {uint16(word)};
}

template <int Bits>
Half<Bits> convert(Half<Bits>, Half<Bits> x) {
  return x;
}

inline float convert(float, bfloat16 x) { return __uint_as_float(uint32(x.bits) << 16); }

inline float convert(float, float16 x) {
  float wide;
  asm("cvt.f32.f16 %0, %1;" : "=f"(wide) : "h"(x.bits));
  return wide;
}

inline float16 convert(float16, float x) {
  uint16 bits;
  asm("cvt.rn.f16.f32 %0, %1;" : "=h"(bits) : "f"(x));
  return {bits};
}

// Devices before compute capability 8 have no instruction for this.
inline bfloat16 convert(bfloat16, float x) {
  const uint32 bits = __float_as_uint(x);
  return {uint16(x != x ? 0x7fc0 : (bits + 0x7fff + (bits >> 16 & 1)) >> 16)};
}

// Rounding to odd on the way keeps the second rounding from adding an error.
template <int Bits>
Half<Bits> convert(Half<Bits> kind, double x) {
  const float cut = __double2float_rz(x);
  return convert(kind, __uint_as_float(__float_as_uint(cut) | (cut != x)));
}

template <int Bits>
Half<Bits> op_nextafter(Half<Bits> from, Half<Bits> toward) {
  const float a = convert(0.0f, from), b = convert(0.0f, toward);
  if (a != a || b != b || a == b) {
    return b != b ? toward : from;
  }
  return {uint16(a == 0 ? (toward.bits & 0x8000) | 1 : from.bits + ((a < b) == (a > 0) ? 1 : -1))};
}
