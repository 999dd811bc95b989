// Moves strided elements into a packed tile and back.
#include <bit>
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

#ifdef __AVX2__
template <int64_t Size>
void compress(std::byte* to, const std::byte* from, uint64_t bits) {
  constexpr int kLanes = Batch<float>::size * sizeof(float) / Size;
#pragma GCC unroll 16
  for (int done = 0; done < 64; done += kLanes, from += kLanes * Size) {
    const unsigned chosen = bits >> done & ((1U << kLanes) - 1);
#ifdef __AVX512F__
    const __m512i values = _mm512_loadu_si512(from);
    _mm512_storeu_si512(to, Size == 4 ? _mm512_maskz_compress_epi32(chosen, values)
                                      : _mm512_maskz_compress_epi64(chosen, values));
#else
    // For each choice of lanes, the places of their 32-bit words.
    static constexpr auto kPlaces = [] {
      std::array<std::array<uint8_t, 8>, 1 << kLanes> places{};
      for (size_t choice = 0; choice < places.size(); ++choice) {
        for (int word = 0, kept = 0; word < 8; ++word) {
          places[choice][kept] = word;
          kept += choice >> (word * 4 / Size) & 1;
        }
      }
      return places;
    }();
    const __m256i places = _mm256_cvtepu8_epi32(_mm_loadu_si64(&kPlaces[chosen]));
    const __m256i values = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(from));
    _mm256_storeu_si256(reinterpret_cast<__m256i*>(to),
                        _mm256_permutevar8x32_epi32(values, places));
#endif
    to += std::popcount(chosen) * Size;
  }
}
#endif

template <int64_t Size>
CompressLoop* compress_loop() {
#ifdef __AVX2__
  if constexpr (Size == 4 || Size == 8) {
    return compress<Size>;
  }
#endif
  return nullptr;
}

}  // namespace

void register_copies(KernelRegistry& registry) {
  StoredTypes::each([&]<class T>() {
    registry.add_copies(dtype_of<T>,
                        {pack<sizeof(T)>, unpack<sizeof(T)>, count, compress_loop<sizeof(T)>()});
  });
}

}  // namespace warpbook
