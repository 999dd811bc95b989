// Moves strided elements into a packed tile and back.
#include <cstring>

#include "cpu/kernels/loop.h"
#include "cpu/kernels/polynomial.h"

namespace warpbook {
namespace {

// Short rows are common, and a call to memcpy would cost more than they do.
template <int64_t Size>
[[gnu::always_inline]] inline void copy_row(std::byte* to, const std::byte* from, int64_t length) {
  constexpr int64_t kChunk = 64;
  const int64_t bytes = length * Size;
  if (bytes < kChunk) {
    for (int64_t done = 0; done < bytes; done += Size) {
      std::memcpy(to + done, from + done, Size);
    }
    return;
  }
  // GCC would copy bytes 16 at a time.
  using Vector = Batch<uint8_t>;
  static_assert(Vector::size <= kChunk);
  const auto copy = [&](int64_t done) {
    Vector::load_unaligned(reinterpret_cast<const uint8_t*>(from + done))
        .store_unaligned(reinterpret_cast<uint8_t*>(to + done));
  };
  constexpr int64_t kStep = Vector::size;
#pragma GCC unroll 4
  for (int64_t done = 0; done < bytes - kStep; done += kStep) {
    copy(done);
  }
  copy(bytes - kStep);
}

template <int64_t Size>
[[gnu::always_inline]] inline void fill_row(std::byte* to, const std::byte* from, int64_t length) {
  using Word = std::conditional_t<
      Size == 1, uint8_t,
      std::conditional_t<Size == 2, uint16_t,
                         std::conditional_t<Size == 4, uint32_t,
                                            std::conditional_t<Size == 8, uint64_t, __uint128_t>>>>;
  Word value;
  std::memcpy(&value, from, Size);
  for (int64_t index = 0; index < length; ++index) {
    std::memcpy(to + index * Size, &value, Size);
  }
}

// The rows of points in a plane or in space are too short for a loop of their own.
template <int64_t Size, int Length>
void pack_short(std::byte* to, const std::byte* from, const Patch& patch, int64_t pitch) {
  const auto [rows, row_stride, length, stride] = patch;
  for (int64_t row = 0; row < rows; ++row, to += pitch, from += row_stride) {
    for (int at = 0; at < Length; ++at) {
      std::memcpy(to + at * Size, from + at * stride, Size);
    }
  }
}

template <int64_t Size>
void pack(std::byte* to, const std::byte* from, const Patch& patch, int64_t pitch) {
  const auto [rows, row_stride, length, stride] = patch;
  if (length >= 2 && length <= 4) {
    (length == 2   ? pack_short<Size, 2>
     : length == 3 ? pack_short<Size, 3>
                   : pack_short<Size, 4>)(to, from, patch, pitch);
    return;
  }
  for (int64_t row = 0; row < rows; ++row) {
    std::byte* packed = to + row * pitch;
    const std::byte* spread = from + row * row_stride;
    if (stride == Size) {
      copy_row<Size>(packed, spread, length);
    } else if (stride == 0) {
      fill_row<Size>(packed, spread, length);
    } else {
      for (int64_t index = 0; index < length; ++index) {
        std::memcpy(packed + index * Size, spread + index * stride, Size);
      }
    }
  }
}

template <int64_t Size>
void unpack(std::byte* to, const std::byte* from, const Patch& patch, int64_t pitch) {
  const auto [rows, row_stride, length, stride] = patch;
  for (int64_t row = 0; row < rows; ++row) {
    const std::byte* packed = from + row * pitch;
    std::byte* spread = to + row * row_stride;
    if (stride == Size) {
      copy_row<Size>(spread, packed, length);
    } else {
      for (int64_t index = 0; index < length; ++index) {
        std::memcpy(spread + index * stride, packed + index * Size, Size);
      }
    }
  }
}

void count(int64_t* to, int64_t first, const Patch& patch) {
  const auto [rows, row_stride, length, stride] = patch;
  for (int64_t row = 0; row < rows; ++row, first += row_stride, to += length) {
    for (int64_t column = 0, value = first; column < length; ++column, value += stride) {
      to[column] = value;
    }
  }
}

}  // namespace

void register_copies(KernelRegistry& registry) {
  StoredTypes::each([&]<class T>() {
    registry.add_copies(dtype_of<T>, {pack<sizeof(T)>, unpack<sizeof(T)>, count});
  });
}

}  // namespace warpbook
