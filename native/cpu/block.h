// One allocation of host memory for a large array.
#pragma once

#include <cstddef>
#include <span>

namespace warpbook {

class Block {
 public:
  // Throws std::bad_alloc when the system refuses.
  explicit Block(size_t size);
  ~Block();
  Block(const Block&) = delete;
  Block& operator=(const Block&) = delete;

  std::span<std::byte> bytes() const { return bytes_; }

 private:
  void* mapping_;
  size_t mapped_;
  std::span<std::byte> bytes_;
};

}  // namespace warpbook
