// One allocation of host memory for a large array.
#pragma once

#include <cstddef>
#include <functional>
#include <span>

namespace warpbook {

class Block {
 public:
  // Throws std::bad_alloc when the system refuses.
  explicit Block(size_t size);
  // Memory of someone else's. It is looked up at each use, and `find` throws once it has gone.
  explicit Block(std::function<std::span<std::byte>()> find) : find_(std::move(find)) {}
  ~Block();
  Block(const Block&) = delete;
  Block& operator=(const Block&) = delete;

  std::span<std::byte> bytes() const { return find_ ? find_() : bytes_; }

 private:
  std::function<std::span<std::byte>()> find_;
  void* mapping_ = nullptr;
  size_t mapped_ = 0;
  std::span<std::byte> bytes_;
};

}  // namespace warpbook
