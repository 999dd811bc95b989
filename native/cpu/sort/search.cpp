// Binary searches without branches, several at a time so that their cache misses overlap.
#include "cpu/interruption.h"
#include "cpu/primitives.h"
#include "cpu/sort/coding.h"
#include "cpu/thread_pool.h"

namespace warpbook {
namespace {

constexpr int64_t kTogether = 16;

template <class Key>
void search_some(Coding<Key> coding, std::span<const Key> sorted, const Key* values, int64_t* out,
                 int64_t count, bool is_right) {
  Key keys[kTogether];
  int64_t places[kTogether] = {};
  for (int64_t lane = 0; lane < kTogether; ++lane) {
    keys[lane] = coding.rank(values[std::min(lane, count - 1)]);
  }
  for (int64_t left = std::ssize(sorted); left > 0; left /= 2) {
    for (int64_t lane = 0; lane < kTogether; ++lane) {
      const Key middle = coding.rank(sorted[places[lane] + left / 2]);
      const bool is_before = (middle < keys[lane]) | (is_right & (middle == keys[lane]));
      places[lane] += is_before * (left - left / 2);
    }
  }
  std::copy_n(places, count, out);
}

}  // namespace

void search_sorted(const Search& search) {
  with_coding(search.dtype, [&]<class Key>(Coding<Key> coding) {
    const std::span<const Key> sorted = elements<Key>(search.sorted, search.length);
    const Key* values = elements<Key>(search.values, search.count).data();
    int64_t* out = elements<int64_t>(search.output, search.count).data();
    constexpr int64_t kTask = kGrain / 4;
    ThreadPool::instance().run(ceil_divide(search.count, kTask), [&](int64_t task) {
      Interruptible::check();
      const int64_t last = std::min(search.count, (task + 1) * kTask);
      for (int64_t at = task * kTask; at < last; at += kTogether) {
        search_some(coding, sorted, values + at, out + at, std::min(kTogether, last - at),
                    search.is_right);
      }
    });
  });
}

}  // namespace warpbook
