// Working memory that a thread keeps between kernels.
#pragma once

#include <cstddef>
#include <vector>

namespace warpbook {

class Scratch {
 public:
  // At least `size` bytes on a cache line, valid until the next call.
  std::byte* reserve(size_t size) {
    const size_t lines = size / sizeof(Line) + 1;
    if (lines_.size() < lines) {
      lines_.assign(lines, Line{});
    }
    return lines_.data()->bytes;
  }

 private:
  struct alignas(64) Line {
    std::byte bytes[64];
  };
  std::vector<Line> lines_;
};

}  // namespace warpbook
