// Reduces rows that fit in a tile. The order of operations is the same at every SIMD level.
#include "cpu/kernels/elements.h"
#include "cpu/kernels/loop.h"

namespace warpbook {
namespace {

template <int Lanes, class T, class Combine>
[[gnu::always_inline]] inline T fold(const T* values) {
  if constexpr (Lanes == 1) {
    return values[0];
  } else {
    T half[Lanes / 2];
    for (int lane = 0; lane < Lanes / 2; ++lane) {
      half[lane] = Combine{}(values[lane], values[lane + Lanes / 2]);
    }
    return fold<Lanes / 2, T, Combine>(half);
  }
}

// Needs at least `Lanes` elements in a row.
template <int Lanes, class T, class Combine>
void reduce_in_lanes(T* out, const T* in, int64_t rows, int64_t length) {
  for (int64_t row = 0; row < rows; ++row, in += length) {
    T lanes[Lanes];
    std::copy_n(in, Lanes, lanes);
    int64_t done = Lanes;
    for (; done + Lanes <= length; done += Lanes) {
#pragma GCC unroll 1
      for (int lane = 0; lane < Lanes; ++lane) {
        lanes[lane] = Combine{}(lanes[lane], in[done + lane]);
      }
    }
    T result = fold<Lanes, T, Combine>(lanes);
    for (; done < length; ++done) {
      result = Combine{}(result, in[done]);
    }
    out[row] = result;
  }
}

template <class T, class Combine>
void reduce_rows(std::byte* out, const std::byte* in, int64_t rows, int64_t length) {
  auto* to = reinterpret_cast<T*>(out);
  const auto* from = reinterpret_cast<const T*>(in);
  if (length >= 128 && !is_complex<T>) {
    reduce_in_lanes<is_complex<T> ? 8 : 32, T, Combine>(to, from, rows, length);
  } else if (length >= 8) {
    reduce_in_lanes<8, T, Combine>(to, from, rows, length);
  } else {
    reduce_in_lanes<1, T, Combine>(to, from, rows, length);
  }
}

}  // namespace

void register_reductions(KernelRegistry& registry) {
  AllTypes::each([&]<class T>() {
    registry.add_reduction("add", dtype_of<T>, reduce_rows<T, Add>);
    registry.add_reduction("multiply", dtype_of<T>, reduce_rows<T, Multiply>);
    registry.add_reduction("maximum", dtype_of<T>, reduce_rows<T, Maximum>);
    registry.add_reduction("minimum", dtype_of<T>, reduce_rows<T, Minimum>);
  });
}

}  // namespace warpbook
