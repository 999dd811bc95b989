// A ufunc's `at`. It goes in order on one thread, so the result is NumPy's to the last bit.
#include <cstring>

#include "cpu/kernels/elements.h"
#include "cpu/primitives.h"

namespace warpbook {
namespace {

// How many elements ahead the target's memory is asked for.
constexpr int64_t kAhead = 32;

template <class T, class Combine>
void combine_in_order(std::span<const int64_t> offsets, const T* values,
                      std::span<std::byte> target) {
  const int64_t count = std::ssize(offsets), limit = std::ssize(target) - int64_t{sizeof(T)};
  for (int64_t at = 0; at < count; ++at) {
    const uintptr_t ahead =
        reinterpret_cast<uintptr_t>(target.data()) + offsets[std::min(at + kAhead, count - 1)];
    __builtin_prefetch(reinterpret_cast<const void*>(ahead));
    const int64_t offset = offsets[at];
    if (offset < 0 || offset > limit) [[unlikely]] {
      throw std::out_of_range("an index reaches outside its array's memory");
    }
    T element;
    std::memcpy(&element, &target[offset], sizeof element);
    element = Combine{}(element, values[at]);
    std::memcpy(&target[offset], &element, sizeof element);
  }
}

}  // namespace

void combine_at(const Update& update) {
  dispatch(update.dtype, [&]<class T>() {
    const std::array loops{combine_in_order<T, Add>, combine_in_order<T, Multiply>,
                           combine_in_order<T, Maximum>, combine_in_order<T, Minimum>};
    loops.at(static_cast<size_t>(update.combiner))(elements<int64_t>(update.offsets, update.count),
                                                   elements<T>(update.values, update.count).data(),
                                                   update.target);
  });
}

}  // namespace warpbook
