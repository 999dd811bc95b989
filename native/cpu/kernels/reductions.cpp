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

// The same as reduce_in_lanes<8>, which compilers run through memory.
template <class T, class Combine>
void reduce_in_registers(T* out, const T* in, int64_t rows, int64_t length) {
  typedef T Four [[gnu::vector_size(4 * sizeof(T)), gnu::aligned(sizeof(T)), gnu::may_alias]];
  const auto combine = [](Four& a, const Four& b) {
    if constexpr (std::is_same_v<Combine, Add>) {
      a += b;
    } else if constexpr (std::is_same_v<Combine, Multiply>) {
      a *= b;
    } else if constexpr (std::is_same_v<Combine, Maximum>) {
      a = (b < a) | (a != a) ? a : b;
    } else {
      a = (a < b) | (a != a) ? a : b;
    }
  };
  for (int64_t row = 0; row < rows; ++row, in += length) {
    const auto* fours = reinterpret_cast<const Four*>(in);
    Four low = fours[0], high = fours[1];
    for (int64_t at = 1; at < length / 8; ++at) {
      combine(low, fours[2 * at]);
      combine(high, fours[2 * at + 1]);
    }
    combine(low, high);
    T result = Combine{}(Combine{}(low[0], low[2]), Combine{}(low[1], low[3]));
    for (int64_t done = length / 8 * 8; done < length; ++done) {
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
    if constexpr (std::is_floating_point_v<T> || std::is_same_v<T, int64_t>) {
      reduce_in_registers<T, Combine>(to, from, rows, length);
    } else {
      reduce_in_lanes<8, T, Combine>(to, from, rows, length);
    }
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
