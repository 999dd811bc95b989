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
  const int64_t limit = std::ssize(memory) - int64_t{sizeof(T)};
  for (int64_t position = 0; position < count; ++position) {
    const auto ahead = reinterpret_cast<uintptr_t>(memory.data()) + base +
                       values[std::min(position + kAhead, count - 1) * stride];
    __builtin_prefetch(reinterpret_cast<const void*>(ahead));
    const int64_t offset = base + values[position * stride];
    if (offset < 0 || offset > limit) [[unlikely]] {
      throw std::out_of_range("an index reaches outside its array's memory");
    }
    visit(offset, position);
  }
}

}  // namespace warpbook
