// Stores that bypass the cache. An ordinary store first reads its line from memory, which is a
// waste when the result is too large to stay cached.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include "cpu/cache_line.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

namespace warpbook {

#ifdef __SSE2__
inline constexpr bool kCanStream = true;

// Calls meanwhile(bytes) before each cache line.
inline void stream(std::byte* to, const std::byte* from, int64_t size, auto meanwhile) {
  const int64_t head = std::min<int64_t>(-reinterpret_cast<uintptr_t>(to) % kLine, size);
  const int64_t end = head + (size - head) / kLine * kLine;
  std::memcpy(to, from, head);
  for (int64_t line = head; line < end; line += kLine) {
    meanwhile(kLine);
#pragma GCC unroll 4
    for (int64_t done = line; done < line + kLine; done += sizeof(__m128i)) {
      _mm_stream_si128(reinterpret_cast<__m128i*>(to + done),
                       _mm_loadu_si128(reinterpret_cast<const __m128i*>(from + done)));
    }
  }
  std::memcpy(to + end, from + end, size - end);
}

// Makes this thread's streamed stores visible to the others.
inline void finish_streaming() { _mm_sfence(); }
#else
inline constexpr bool kCanStream = false;
inline void stream(std::byte* to, const std::byte* from, int64_t size, auto) {
  std::memcpy(to, from, size);
}
inline void finish_streaming() {}
#endif

}  // namespace warpbook
