// Lists the positions of a mask's true elements: count each chunk, then fill them in parallel.
#include <numeric>

#include "cpu/primitives.h"
#include "cpu/thread_pool.h"

namespace warpbook {

void compact(std::span<std::byte> mask, int64_t count, std::span<std::byte> positions,
             int64_t expected) {
  constexpr int64_t kChunk = 4 * kGrain;
  const auto flags = elements<uint8_t>(mask, count);
  const auto out = elements<int64_t>(positions, expected);
  const int64_t chunks = ceil_divide(count, kChunk);
  std::vector<int64_t> starts(chunks + 1, 0);
  ThreadPool& pool = ThreadPool::instance();

  pool.run(chunks, [&](int64_t chunk) {
    uint32_t found = 0;
    for (uint8_t flag : flags.subspan(chunk * kChunk, std::min(kChunk, count - chunk * kChunk))) {
      found += flag != 0;
    }
    starts[chunk + 1] = found;
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  if (starts.back() != expected) {
    throw std::invalid_argument("a mask does not have the expected number of true elements");
  }

  pool.run(chunks, [&](int64_t chunk) {
    // Writing every position and advancing past the true ones leaves no branch to mispredict.
    const int64_t end = starts[chunk + 1];
    for (int64_t next = starts[chunk], position = chunk * kChunk; next < end && position < count;
         ++position) {
      const bool flag = flags[position] != 0;
      out[next] = position;
      next += flag;
    }
  });
}

}  // namespace warpbook
