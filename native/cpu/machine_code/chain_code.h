// A chain as one loop of machine code, which takes a few microseconds to write. It does what
// kernels/chains.cpp would, bit for bit, but over many rows and with no dispatch.
#pragma once

#include <atomic>
#include <vector>

#include "cpu/kernels/kernel.h"

namespace warpbook {

// Packed rows that begin `pitch` bytes apart.
struct Strip {
  const std::byte* data;
  int64_t pitch;
};

// Nothing outside these rows is read or written. The result may lie exactly on a source.
struct ChainRows {
  int64_t rows;
  int64_t bytes;  // of each row
  Strip out;
  Strip in[kMaxSources];
};

// It uses its argument up.
using RowsLoop = void(ChainRows* rows);

// What a loop is written for, besides its chain.
struct ChainVariant {
  uint16_t repeated;    // a bit for each source that has one element for a whole row
  uint8_t vector_size;  // in bytes, and no more than a row has
  bool streams;         // it writes past the cache

  auto operator<=>(const ChainVariant&) const = default;
};

class ChainCode {
 public:
  static constexpr int64_t kShortestRow = 32;

  ChainCode() = default;
  // `vector_size` is the most that the processor may use, or 0 for no machine code.
  ChainCode(DType dtype, std::vector<Link> links, int vector_size)
      : dtype_(dtype), links_(std::move(links)), vector_size_(vector_size) {}

  // Null where there is none. Any thread may ask.
  RowsLoop* loop_for(int64_t row_bytes, uint16_t repeated, bool streams = false) const {
    if (vector_size_ == 0 || row_bytes < kShortestRow) {
      return nullptr;
    }
    const bool is_short = row_bytes < vector_size_;
    const ChainVariant variant{repeated, static_cast<uint8_t>(vector_size_ >> is_short), streams};
    const std::atomic_ref latest(latest_[is_short]);
    const Written* written = latest.load(std::memory_order_acquire);
    if (written == nullptr || written->variant != variant) {
      written = find(variant);
      latest.store(written, std::memory_order_release);
    }
    return written == nullptr ? nullptr : written->loop;
  }

 private:
  struct Written {
    ChainVariant variant;
    RowsLoop* loop;
  };

  const Written* find(ChainVariant variant) const;

  DType dtype_{};
  std::vector<Link> links_;
  int vector_size_ = 0;
  mutable const Written* latest_[2]{};
};

// Empty if the processor has no instruction for one of the links.
std::vector<uint8_t> write_chain(DType dtype, std::span<const Link> links, ChainVariant variant);

}  // namespace warpbook
