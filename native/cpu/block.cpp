#include "cpu/block.h"

#include <sys/mman.h>

#include <atomic>
#include <cstdint>
#include <cstdlib>
#include <new>

namespace warpbook {
namespace {

constexpr size_t kHugePage = 2 << 20;
constexpr size_t kCacheLine = 64;
#ifdef __SANITIZE_ADDRESS__
// The sanitizer guards only what malloc gives.
constexpr size_t kSmallestMapped = SIZE_MAX;
#else
constexpr size_t kSmallestMapped = kHugePage / 2;
#endif

// Blocks that all began on a page boundary would compete for the same cache sets.
size_t next_stagger() {
  static std::atomic<size_t> count{0};
  return (count++ % 16) * 17 * kCacheLine;
}

}  // namespace

Block::Block(size_t size) {
  if (size < kSmallestMapped) {
    if (posix_memalign(&mapping_, kCacheLine, size == 0 ? 1 : size) != 0) {
      throw std::bad_alloc();
    }
    bytes_ = {static_cast<std::byte*>(mapping_), size};
    return;
  }
  const size_t stagger = next_stagger();
  mapped_ = size + stagger + 2 * kHugePage;
  mapping_ = mmap(nullptr, mapped_, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapping_ == MAP_FAILED) {
    throw std::bad_alloc();
  }
  const uintptr_t aligned = (reinterpret_cast<uintptr_t>(mapping_) + kHugePage - 1) & -kHugePage;
  auto* start = reinterpret_cast<std::byte*>(aligned);
#ifdef MADV_HUGEPAGE
  // A huge page costs a virtual machine milliseconds, so as in NumPy only large blocks get them.
  // The last is taken only when the block fills at least half of it.
  if (size >= 2 * kHugePage) {
    madvise(start, (size + stagger + kHugePage / 2) & -kHugePage, MADV_HUGEPAGE);
  }
#endif
  bytes_ = {start + stagger, size};
}

Block::~Block() {
  if (mapped_ == 0) {
    std::free(mapping_);
  } else {
    munmap(mapping_, mapped_);
  }
}

}  // namespace warpbook
