// Asks for the next tile's inputs a few lines at a time while this tile is worked on. The
// processor's own prefetcher only keeps ahead of loads, so memory stands idle through other steps.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "cpu/cache_line.h"

namespace warpbook {

class Lookahead {
 public:
  void clear() { count_ = 0; }

  // A tile has `size` bytes at `from`, and the next one follows it. That may be past the array's
  // end, where a prefetch does nothing.
  void follow(const std::byte* from, int64_t size) {
    if (count_ < kMostInputs) {
      const uintptr_t next = reinterpret_cast<uintptr_t>(from) + size;
      inputs_[count_++] = {next, next + size};
    }
  }

  // Asks for up to this many more bytes of each input.
  void fetch(int64_t size) {
    for (int at = 0; at < count_; ++at) {
      auto [next, end] = inputs_[at];
      for (end = std::min(end, next + size); next < end; next += kLine) {
        __builtin_prefetch(reinterpret_cast<const void*>(next), /*rw=*/0, /*locality=*/2);
      }
      inputs_[at].next = next;
    }
  }

 private:
  static constexpr int kMostInputs = 8;
  struct Input {
    uintptr_t next, end;
  };
  Input inputs_[kMostInputs];
  int count_ = 0;
};

}  // namespace warpbook
