// Visits the elements at byte offsets that a program has computed, and so cannot be trusted.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>

namespace warpbook {

struct Offsets {
  int64_t base;  // is added to each
  const int64_t* values;
  int64_t stride;  // 0 repeats the first
  int64_t count;
};

// Calls visit(offset, position) for each in order, after checking that a T there is inside
// `memory`.
template <class T>
void for_each_checked(std::span<const std::byte> memory, Offsets offsets, auto visit) {
  // How many elements ahead the memory is asked for.
  constexpr int64_t kAhead = 32;
  const auto [base, values, stride, count] = offsets;
  // A memory this small is in the cache, or soon will be.
  constexpr size_t kCached = 1 << 18;
  const uint64_t end = memory.size() < sizeof(T) ? 0 : memory.size() - sizeof(T) + 1;
  const auto take = [&](int64_t position) {
    const int64_t offset = base + values[position * stride];
    if (static_cast<uint64_t>(offset) >= end) [[unlikely]] {
      throw std::out_of_range("an index reaches outside its array's memory");
    }
    visit(offset, position);
  };
  int64_t position = 0;
  for (; memory.size() > kCached && position + kAhead < count; ++position) {
    const auto ahead =
        reinterpret_cast<uintptr_t>(memory.data()) + base + values[(position + kAhead) * stride];
    __builtin_prefetch(reinterpret_cast<const void*>(ahead));
    take(position);
  }
#pragma GCC unroll 4
  for (; position < count; ++position) {
    take(position);
  }
}

}  // namespace warpbook
