// Keeps what a mask selects: count each chunk's true elements, then fill the chunks in parallel.
#include <cstring>
#include <functional>
#include <numeric>

#include "cpu/primitives.h"
#include "cpu/thread_pool.h"

namespace warpbook {
namespace {

constexpr int64_t kChunk = 4 * kGrain;

// A word of eight bools, as a 1 in each byte that is not zero.
uint64_t truths_at(const uint8_t* flags) {
  constexpr uint64_t kLow = 0x7f7f7f7f7f7f7f7f;
  uint64_t word;
  std::memcpy(&word, flags, sizeof word);
  return ((((word & kLow) + kLow) | word) & ~kLow) >> 7;
}

int64_t count_in(std::span<const uint8_t> flags) {
  int64_t found = 0;
  // Short runs are counted in bytes, which vectorises well.
  for (constexpr size_t kRun = 224; !flags.empty();) {
    const auto run = flags.first(std::min(kRun, flags.size()));
    uint8_t in_run = 0;
    for (uint8_t flag : run) {
      in_run += flag != 0;
    }
    found += in_run;
    flags = flags.subspan(run.size());
  }
  return found;
}

// Where each chunk's results begin, and then their total.
std::vector<int64_t> starts_of(std::span<const uint8_t> flags) {
  const int64_t count = std::ssize(flags);
  std::vector<int64_t> starts(ceil_divide(count, kChunk) + 1, 0);
  ThreadPool::instance().run(std::ssize(starts) - 1, [&](int64_t chunk) {
    starts[chunk + 1] =
        count_in(flags.subspan(chunk * kChunk, std::min(kChunk, count - chunk * kChunk)));
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  return starts;
}

// Writing every value and advancing past the selected ones leaves no branch to mispredict.
template <class T>
void fill(const uint8_t* flags, int64_t position, int64_t last, T* next, const T* end,
          auto value_at) {
  constexpr int kGroup = 8;
  const auto take = [&] {
    const bool flag = flags[position] != 0;
    *next = value_at(position++);
    next += flag;
  };
  while (end - next >= kGroup && last - position >= kGroup) {
    // Masks often have long runs of one value.
    if (const uint64_t truths = truths_at(flags + position); truths == 0) {
      position += kGroup;
      continue;
    } else if (truths == 0x0101010101010101) {
      for (int turn = 0; turn < kGroup; ++turn) {
        next[turn] = value_at(position + turn);
      }
      next += kGroup;
      position += kGroup;
      continue;
    }
#pragma GCC unroll 8
    for (int turn = 0; turn < kGroup; ++turn) {
      take();
    }
  }
  while (next < end && position < last) {
    if (last - position >= kGroup && truths_at(flags + position) == 0) {
      position += kGroup;
      continue;
    }
    take();
  }
}

template <class T>
void keep(std::span<const uint8_t> flags, std::span<T> out, auto value_at) {
  const std::vector<int64_t> starts = starts_of(flags);
  if (starts.back() != std::ssize(out)) {
    throw std::invalid_argument("a mask does not have the expected number of true elements");
  }
  ThreadPool::instance().run(std::ssize(starts) - 1, [&](int64_t chunk) {
    fill(flags.data(), chunk * kChunk, std::ssize(flags), out.data() + starts[chunk],
         out.data() + starts[chunk + 1], value_at);
  });
}

}  // namespace

int64_t count_true(std::span<std::byte> mask, int64_t length) {
  return starts_of(elements<uint8_t>(mask, length)).back();
}

void compact(const Compaction& compaction) {
  const auto flags = elements<uint8_t>(compaction.mask, compaction.count);
  if (compaction.gives_positions) {
    keep(flags, elements<int64_t>(compaction.output, compaction.found), std::identity{});
    return;
  }
  dispatch<StoredTypes>(compaction.dtype, [&]<class T>() {
    const T* values = elements<T>(compaction.values, compaction.count).data();
    keep(flags, elements<T>(compaction.output, compaction.found),
         [=](int64_t position) { return values[position]; });
  });
}

}  // namespace warpbook
