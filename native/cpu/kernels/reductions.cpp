// Reduces rows that fit in a tile. The order of operations is the same at every SIMD level.
#include <cstring>
#include <numeric>

#include "cpu/kernels/elements.h"
#include "cpu/kernels/loop.h"

namespace warpbook {
namespace {

// From this length on a row has 32 lanes. Shorter ones have 8, if they fill them.
constexpr int64_t kLongRow = 128;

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

// The bytes in a vector. On long rows, a loop with fewer instructions for each cache line measured
// up to a fifth slower from memory, and hardly faster from the cache.
template <int Lanes, class Combine>
constexpr size_t vector_size() {
#ifdef __AVX2__
  return Lanes > 8 && (std::is_same_v<Combine, Add> || std::is_same_v<Combine, Multiply>) ? 16 : 32;
#else
  return 16;
#endif
}

template <class T, int Width>
using Vector [[gnu::vector_size(Width * sizeof(T))]] = T;

template <class Combine, class V>
[[gnu::always_inline]] inline V combine_vectors(V a, V b) {
  if constexpr (std::is_same_v<Combine, Add>) {
    return a + b;
  } else if constexpr (std::is_same_v<Combine, Multiply>) {
    return a * b;
  } else if constexpr (std::is_same_v<Combine, Maximum>) {
    return a != a ? a : (b < a ? a : b);
  } else {
    return a != a ? a : (a < b ? a : b);
  }
}

template <class V>
[[gnu::always_inline]] inline V load(const void* from) {
  V value;
  std::memcpy(&value, from, sizeof value);
  return value;
}

template <class T, class Combine, int Width>
[[gnu::always_inline]] inline T fold_vector(Vector<T, Width> lanes) {
  if constexpr (Width == 2) {
    return Combine{}(lanes[0], lanes[1]);
  } else {
    const auto half = [&]<size_t... At>(std::index_sequence<At...>, size_t first) {
      return Vector<T, Width / 2>{lanes[first + At]...};
    };
    constexpr std::make_index_sequence<Width / 2> places;
    return fold_vector<T, Combine, Width / 2>(
        combine_vectors<Combine>(half(places, 0), half(places, Width / 2)));
  }
}

// The same as reduce_in_lanes, which compilers run through memory. Two inputs are multiplied.
template <int Lanes, class T, class Combine, class... Inputs>
void reduce_in_registers(T* out, int64_t rows, int64_t length, const Inputs*... in) {
  constexpr int kWidth = std::min<int>(Lanes, vector_size<Lanes, Combine>() / sizeof(T)),
                kCount = Lanes / kWidth;
  using V = Vector<T, kWidth>;
  for (int64_t row = 0; row < rows; ++row, ((in += length), ...)) {
    V lanes[kCount];
#pragma GCC unroll 16
    for (int at = 0; at < kCount; ++at) {
      lanes[at] = (load<V>(in + at * kWidth) * ...);
    }
    int64_t done = Lanes;
    for (; done + Lanes <= length; done += Lanes) {
#pragma GCC unroll 16
      for (int at = 0; at < kCount; ++at) {
        lanes[at] = combine_vectors<Combine>(lanes[at], (load<V>(in + done + at * kWidth) * ...));
      }
    }
#pragma GCC unroll 4
    for (int half = kCount / 2; half > 0; half /= 2) {
#pragma GCC unroll 8
      for (int at = 0; at < half; ++at) {
        lanes[at] = combine_vectors<Combine>(lanes[at], lanes[at + half]);
      }
    }
    T result = fold_vector<T, Combine, kWidth>(lanes[0]);
    for (; done < length; ++done) {
      result = Combine{}(result, (in[done] * ...));
    }
    out[row] = result;
  }
}

template <int Lanes, class T, class Combine>
void reduce_side_by_side(T* out, const T* in, int64_t rows, int64_t length) {
  if constexpr (std::is_floating_point_v<T> || std::is_same_v<T, int64_t>) {
    reduce_in_registers<Lanes, T, Combine>(out, rows, length, in);
  } else {
    reduce_in_lanes<Lanes, T, Combine>(out, in, rows, length);
  }
}

template <class T, class Combine>
void reduce_rows(std::byte* out, const std::byte* in, int64_t rows, int64_t length) {
  auto* to = reinterpret_cast<T*>(out);
  const auto* from = reinterpret_cast<const T*>(in);
  if (length >= kLongRow && !is_complex<T>) {
    reduce_side_by_side<is_complex<T> ? 8 : 32, T, Combine>(to, from, rows, length);
  } else if (length >= 8) {
    reduce_side_by_side<8, T, Combine>(to, from, rows, length);
  } else {
    reduce_in_lanes<1, T, Combine>(to, from, rows, length);
  }
}

template <class T>
void dot_rows(std::byte* out, const std::byte* a, const std::byte* b, int64_t rows,
              int64_t length) {
  auto* to = reinterpret_cast<T*>(out);
  const auto *x = reinterpret_cast<const T*>(a), *y = reinterpret_cast<const T*>(b);
  if (length >= kLongRow) {
    reduce_in_registers<32, T, Add>(to, rows, length, x, y);
  } else if (length >= 8) {
    reduce_in_registers<8, T, Add>(to, rows, length, x, y);
  } else {
    for (int64_t row = 0; row < rows; ++row, x += length, y += length) {
      to[row] = std::inner_product(x + 1, x + length, y + 1, x[0] * y[0]);
    }
  }
}

}  // namespace

void register_reductions(KernelRegistry& registry) {
  Floats::each([&]<class T>() { registry.add_dot(dtype_of<T>, dot_rows<T>); });
  AllTypes::each([&]<class T>() {
    registry.add_reduction("add", dtype_of<T>, reduce_rows<T, Add>);
    registry.add_reduction("multiply", dtype_of<T>, reduce_rows<T, Multiply>);
    registry.add_reduction("maximum", dtype_of<T>, reduce_rows<T, Maximum>);
    registry.add_reduction("minimum", dtype_of<T>, reduce_rows<T, Minimum>);
  });
}

}  // namespace warpbook
