// The loops around a fused program. Blocks have 256 threads, and stride over the grid.
#pragma once

#include "numbers.cuh"

#define KERNEL extern "C" __global__ void __launch_bounds__(256)

constexpr unsigned kWholeWarp = 0xffffffff;

template <class Index>
Index first_item() {
  return Index(blockIdx.x) * 256 + threadIdx.x;
}

template <class Index>
Index item_step() {
  return Index(gridDim.x) * 256;
}

// Below 2³¹ this multiplies instead (Granlund and Montgomery). `magic` holds the factor and the
// shift.
template <class Index>
Index quotient(Index i, int64 extent, int64 magic) {
  if constexpr (sizeof(Index) == 4) {
    return (__umulhi(i, uint32(magic)) + i) >> uint32(magic >> 32);
  } else {
    return i / Index(extent);
  }
}

// Applies a shuffle to a value of any dtype.
template <class T, class Shuffle>
T shuffled(T value, Shuffle shuffle) {
  if constexpr (is_complex<T>) {
    return {shuffle(value.re), shuffle(value.im)};
  } else if constexpr (is_same<T, float128>) {
    union {
      T value;
      int64 words[2];
    } both{value};
    return from_words<T>(shuffle(both.words[0]), shuffle(both.words[1]));
  } else if constexpr (sizeof(T) < 4) {
    return T(shuffle(int(value)));
  } else {
    return shuffle(value);
  }
}

// Reduces the middle axis of (outer, length, inner) to `parts` values. `width` neighbouring lanes
// make each value, and each lane takes every (parts × width)-th element, so that loads coalesce.
template <class Index, class T, class Element, class Combine>
void reduce(Index items, Index length, Index inner, Index parts, int width, T* result,
            Element element, Combine combine) {
  const int shift = 31 - __clz(width);
  for (Index item = first_item<Index>(); (item & ~Index(31)) < items; item += item_step<Index>()) {
    const Index output = item >> shift, lane = item & (width - 1);
    T total{};
    if (item < items) {
      const Index line = output / inner, outer = line / parts;
      const Index start = outer * length * inner + (output - line * inner);
      const Index first = ((line - outer * parts) << shift) + lane;
#pragma unroll 1
      for (Index at = first; at < length; at += parts << shift) {
        const T value = element(start + at * inner);
        total = at == first ? value : combine(total, value);
      }
    }
#pragma unroll 1
    for (int distance = width / 2; distance > 0; distance /= 2) {
      total = combine(total, shuffled(total, [=](auto part) {
                        return __shfl_down_sync(kWholeWarp, part, distance);
                      }));
    }
    if (item < items && lane == 0) {
      result[output] = total;
    }
  }
}

// Of several writes to one place, the last must win. Three launches see to it: the first clears the
// places' claims, the second raises each to its last writer, and in the third that one writes.
template <class Index>
bool wins(Index* claim, Index i, int phase) {
  if (phase == 0) {
    *claim = 0;
  } else if (phase == 1) {
    atomicMax(claim, i);
  }
  return phase == 2 && *claim == i;
}
