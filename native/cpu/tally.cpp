// Counts how often each position occurs. Each thread has its own counts, which are then added.
#include <algorithm>

#include "cpu/primitives.h"
#include "cpu/thread_pool.h"

namespace warpbook {

void tally(std::span<std::byte> positions, int64_t length, std::span<std::byte> counts,
           int64_t bins) {
  const auto in = elements<int64_t>(positions, length);
  const auto out = elements<int64_t>(counts, bins);
  ThreadPool& pool = ThreadPool::instance();
  const int64_t tasks = std::clamp<int64_t>(length / std::max(kGrain, 4 * bins), 1, pool.size());
  std::vector<std::vector<int64_t>> others(tasks - 1, std::vector<int64_t>(tasks > 1 ? bins : 0));
  std::fill(out.begin(), out.end(), 0);
  pool.run(tasks, [&](int64_t task) {
    int64_t* own = task == 0 ? out.data() : others[task - 1].data();
    const int64_t share = ceil_divide(length, tasks);
    // A count could be any int64 that is not a local, which would then be read again at each turn.
    const auto end = static_cast<uint64_t>(bins);
    const int64_t first = std::min(length, task * share);
    for (const int64_t position : in.subspan(first, std::min(share, length - first))) {
      if (static_cast<uint64_t>(position) < end) {
        ++own[position];
      }
    }
  });
  for (const auto& other : others) {
    std::transform(other.begin(), other.end(), out.begin(), out.begin(), std::plus{});
  }
}

void weigh(std::span<std::byte> positions, std::span<std::byte> weights, int64_t length,
           std::span<std::byte> totals, int64_t bins) {
  const auto in = elements<int64_t>(positions, length);
  const auto amounts = elements<double>(weights, length);
  const auto out = elements<double>(totals, bins);
  std::fill(out.begin(), out.end(), 0);
  for (int64_t at = 0; at < length; ++at) {
    if (const int64_t position = in[at]; position >= 0 && position < bins) {
      out[position] += amounts[at];
    }
  }
}

}  // namespace warpbook
