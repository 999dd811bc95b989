// Products of small matrices, on which BLAS spends as long packing its operands as multiplying
// them.
#include <algorithm>

#include "cpu/kernels/kernel.h"
#include "cpu/kernels/polynomial.h"

namespace warpbook {
namespace {

// A block of `Rows` × `Width` vectors of the result stays in registers. `b` has whole vectors.
template <class T, int Rows, int Width>
[[gnu::always_inline]] inline void multiply_block(T* out, int64_t out_stride, const T* a,
                                                  const Patch& left, const T* b, int64_t b_stride) {
  constexpr int kLanes = Batch<T>::size;
  Batch<T> totals[Rows * Width];
  std::fill_n(totals, Rows * Width, Batch<T>(0));
  for (int64_t term = 0; term < left.length; ++term, a += left.stride, b += b_stride) {
#pragma GCC unroll 8
    for (int row = 0; row < Rows; ++row) {
      const Batch<T> factor(a[row * left.row_stride]);
#pragma GCC unroll 8
      for (int at = 0; at < Width; ++at) {
        Batch<T>& total = totals[row * Width + at];
        total = xsimd::fma(factor, Batch<T>::load_unaligned(b + at * kLanes), total);
      }
    }
  }
#pragma GCC unroll 16
  for (int at = 0; at < Rows * Width; ++at) {
    totals[at].store_unaligned(out + at / Width * out_stride + at % Width * kLanes);
  }
}

template <class T, int Width>
void multiply_columns(T* out, int64_t out_stride, const T* a, const Patch& left, const T* b,
                      int64_t b_stride) {
  // Eight sums or more keep the multipliers busy.
  constexpr int kRows = Width > 3 ? 1 : Width > 1 ? 4 : 8;
  int64_t row = 0;
  for (; row + kRows <= left.rows; row += kRows) {
    multiply_block<T, kRows, Width>(out + row * out_stride, out_stride, a + row * left.row_stride,
                                    left, b, b_stride);
  }
  for (; row < left.rows; ++row) {
    multiply_block<T, 1, Width>(out + row * out_stride, out_stride, a + row * left.row_stride, left,
                                b, b_stride);
  }
}

// `columns` is at least one vector. The last vector overlaps the one before it.
template <class T>
void multiply_rows(T* out, int64_t columns, const T* a, const Patch& left, const T* b,
                   int64_t b_stride) {
  constexpr int64_t kLanes = Batch<T>::size;
  int64_t done = 0;
  const auto take = [&]<int Width>() {
    for (; done + Width * kLanes <= columns; done += Width * kLanes) {
      multiply_columns<T, Width>(out + done, columns, a, left, b + done, b_stride);
    }
  };
  if (left.rows == 1) {
    take.template operator()<8>();
  }
  take.template operator()<3>();
  take.template operator()<2>();
  take.template operator()<1>();
  if (done < columns) {
    done = columns - kLanes;
    take.template operator()<1>();
  }
}

// Each packed row of `a` times a packed vector.
template <class T, int Rows>
void multiply_vector(T* out, const T* a, const Patch& left, const T* vector) {
  constexpr int64_t kLanes = Batch<T>::size;
  Batch<T> totals[Rows];
  std::fill_n(totals, Rows, Batch<T>(0));
  int64_t done = 0;
  for (; done + kLanes <= left.length; done += kLanes) {
    const auto factors = Batch<T>::load_unaligned(vector + done);
#pragma GCC unroll 8
    for (int row = 0; row < Rows; ++row) {
      const auto values = Batch<T>::load_unaligned(a + row * left.row_stride + done);
      totals[row] = xsimd::fma(values, factors, totals[row]);
    }
  }
  for (int row = 0; row < Rows; ++row) {
    out[row] = xsimd::reduce_add(totals[row]);
    for (int64_t term = done; term < left.length; ++term) {
      out[row] += a[row * left.row_stride + term] * vector[term];
    }
  }
}

template <class T>
void multiply(std::byte* result, const std::byte* first, const Patch& left, const std::byte* second,
              const Patch& right, std::byte* scratch) {
  constexpr int64_t kLanes = Batch<T>::size;
  auto *out = reinterpret_cast<T*>(result), *spare = reinterpret_cast<T*>(scratch);
  const auto *a = reinterpret_cast<const T*>(first), *b = reinterpret_cast<const T*>(second);
  const int64_t depth = left.length, columns = right.length;
  const auto pack = [&](int64_t width) {
    for (int64_t term = 0; term < depth; ++term) {
      for (int64_t column = 0; column < width; ++column) {
        spare[term * width + column] =
            column < columns ? b[term * right.row_stride + column * right.stride] : T{};
      }
    }
  };
  if (columns == 1 && left.stride == 1) {
    pack(1);
    int64_t row = 0;
    for (; row + 8 <= left.rows; row += 8) {
      multiply_vector<T, 8>(out + row, a + row * left.row_stride, left, spare);
    }
    for (; row < left.rows; ++row) {
      multiply_vector<T, 1>(out + row, a + row * left.row_stride, left, spare);
    }
  } else if (columns >= kLanes && right.stride == 1) {
    multiply_rows(out, columns, a, left, b, right.row_stride);
  } else if (columns >= kLanes) {
    pack(columns);
    multiply_rows(out, columns, a, left, spare, columns);
  } else {
    pack(kLanes);
    T* wide = spare + depth * kLanes;
    multiply_rows(wide, kLanes, a, left, spare, kLanes);
    for (int64_t row = 0; row < left.rows; ++row) {
      std::copy_n(wide + row * kLanes, columns, out + row * columns);
    }
  }
}

}  // namespace

void register_products(KernelRegistry& registry) {
  Floats::each([&]<class T>() { registry.add_product(dtype_of<T>, multiply<T>); });
}

}  // namespace warpbook
