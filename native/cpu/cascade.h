// Combines a stream of equally long vectors pairwise, the way a binary counter carries.
#pragma once

#include <bit>
#include <cstring>

#include "cpu/scratch.h"
#include "cpu/tile_machine.h"

namespace warpbook {

// Uses the calling thread's scratch memory, so a thread has one cascade at a time.
class Cascade {
 public:
  // For up to `most` vectors of up to `length` elements.
  Cascade(const Reduction& reduction, int64_t length, int64_t most)
      : reduction_(reduction), size_(size_of(reduction.dtype)) {
    thread_local Scratch scratch;
    level_size_ = (ceil_divide(length, kBlock) + 2) * kBlock * size_;
    levels_ = scratch.reserve((std::bit_width(static_cast<uint64_t>(most)) + 3) * level_size_);
  }

  void start(int64_t length) {
    length_ = length;
    count_ = 0;
    depth_ = 0;
  }

  // Takes the next vector a tile at a time from tile(elements before, count), whose answer must
  // be readable to the end of its last block.
  void add(auto tile) {
    const bool opens_run = count_ % kRun == 0;
    depth_ += opens_run;
    for (int64_t done = 0; done < length_; done += kTile) {
      const int64_t count = std::min(kTile, length_ - done);
      std::byte* into = level(depth_ - 1) + done * size_;
      if (opens_run) {
        std::memcpy(into, tile(done, count), count * size_);
      } else {
        combine(into, tile(done, count), count);
      }
    }
    if (++count_ % kRun == 0) {
      for (int64_t runs = count_ / kRun; runs % 2 == 0; runs /= 2) {
        merge_top();
      }
    }
  }

  // Takes a shorter vector as the last one. There must have been a whole one before it.
  void add_partial(const std::byte* values, int64_t length) {
    combine_exactly(level(depth_ - 1), values, length, level(depth_));
  }

  // Treats the combined vector as rows of `width` elements, and combines those into `out`.
  void finish(std::byte* out, int64_t width) {
    while (depth_ > 1) {
      merge_top();
    }
    if (width == 1) {
      reduction_.rows(out, level(0), 1, length_);
      return;
    }
    for (int64_t rows = length_ / width; rows > 1; rows -= rows / 2) {
      const int64_t folded = rows / 2 * width;
      combine_exactly(level(0), level(0) + (rows * width - folded) * size_, folded, level(1));
    }
    std::memcpy(out, level(0), width * size_);
  }

 private:
  // Vectors combined in sequence at the bottom of the tree; NumPy's sum has the same run.
  static constexpr int64_t kRun = 16;

  std::byte* level(int64_t depth) const { return levels_ + depth * level_size_; }

  void combine(std::byte* into, const std::byte* values, int64_t length) const {
    const Source in[] = {{into, kBlock * size_}, {values, kBlock * size_}};
    reduction_.combine(into, in, length);
  }

  // A loop writes whole blocks, so this goes by way of `spare`.
  void combine_exactly(std::byte* into, const std::byte* values, int64_t length,
                       std::byte* spare) const {
    const Source in[] = {{into, kBlock * size_}, {values, kBlock * size_}};
    reduction_.combine(spare, in, length);
    std::memcpy(into, spare, length * size_);
  }

  void merge_top() {
    --depth_;
    combine(level(depth_ - 1), level(depth_), length_);
  }

  const Reduction& reduction_;
  int64_t size_;
  int64_t level_size_;
  std::byte* levels_;
  int64_t length_ = 0;
  int64_t count_ = 0;
  int64_t depth_ = 0;
};

}  // namespace warpbook
