// A ufunc's `at`. It goes in order on one thread, so the result is NumPy's to the last bit.
#include <cstring>

#include "cpu/combiners.h"
#include "cpu/offsets.h"
#include "cpu/primitives.h"

namespace warpbook {
namespace {

template <class T, class Combine>
void combine_in_order(std::span<const int64_t> offsets, const T* values,
                      std::span<std::byte> target) {
  for_each_checked<T>(target, {0, offsets.data(), 1, std::ssize(offsets)},
                      [=](int64_t offset, int64_t at) {
                        T element;
                        std::memcpy(&element, &target[offset], sizeof element);
                        element = Combine{}(element, values[at]);
                        std::memcpy(&target[offset], &element, sizeof element);
                      });
}

}  // namespace

void combine_at(const Update& update) {
  dispatch(update.dtype, [&]<class T>() {
    dispatch_combiner<T>(update.combiner, [&]<class Combine>() {
      combine_in_order<T, Combine>(elements<int64_t>(update.offsets, update.count),
                                   elements<T>(update.values, update.count).data(), update.target);
    });
  });
}

}  // namespace warpbook
