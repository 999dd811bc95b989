// Keeps what a mask selects: count each chunk's true elements, then fill the chunks in parallel.
#include <bit>
#include <functional>
#include <numeric>
#include <xsimd/xsimd.hpp>

#include "cpu/primitives.h"
#include "cpu/thread_pool.h"

namespace warpbook {
namespace {

constexpr int64_t kChunk = 4 * kGrain;

constexpr int kGroup = 64;

// A bit for each of kGroup bools.
uint64_t bits_at(const uint8_t* flags) {
  using Bytes = xsimd::batch<uint8_t>;
  uint64_t zeros = 0;
  for (size_t at = 0; at < kGroup; at += Bytes::size) {
    zeros |= (Bytes::load_unaligned(flags + at) == Bytes(0)).mask() << at;
  }
  return ~zeros;
}

int64_t count_in(std::span<const uint8_t> flags) {
  // Short runs are counted in bytes, which vectorises well.
  constexpr size_t kRun = 2 * kGroup;
  int64_t found = 0;
  for (; flags.size() >= kRun; flags = flags.subspan(kRun)) {
    uint8_t in_run = 0;
    for (uint8_t flag : flags.first<kRun>()) {
      in_run += flag != 0;
    }
    found += in_run;
  }
  return found + std::ranges::count_if(flags, [](uint8_t flag) { return flag != 0; });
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

// With fewer true elements, a group is quicker taken one by one.
constexpr int kFewest = 6;

// take_group(to, position, bits) may write a whole group's places, and says whether it did the
// work.
template <class T>
void fill(const uint8_t* flags, int64_t position, int64_t last, T* next, const T* end,
          auto value_at, auto take_group) {
  for (; last - position >= kGroup && next < end; position += kGroup) {
    uint64_t bits = bits_at(flags + position);
    if (const int found = bits == 0 ? 0 : std::popcount(bits);
        found >= kFewest && end - next >= kGroup && take_group(next, position, bits)) {
      next += found;
      continue;
    }
    for (; bits != 0 && next < end; bits &= bits - 1) {
      *next++ = value_at(position + std::countr_zero(bits));
    }
  }
  for (; position < last && next < end; ++position) {
    if (flags[position] != 0) {
      *next++ = value_at(position);
    }
  }
}

template <class T>
void keep(std::span<const uint8_t> flags, std::span<T> out, auto... takers) {
  if (std::ssize(flags) <= kChunk) {
    fill(flags.data(), 0, std::ssize(flags), out.data(), out.data() + out.size(), takers...);
    return;
  }
  const std::vector<int64_t> starts = starts_of(flags);
  if (starts.back() != std::ssize(out)) {
    throw std::invalid_argument("a mask does not have the expected number of true elements");
  }
  ThreadPool::instance().run(std::ssize(starts) - 1, [&](int64_t chunk) {
    fill(flags.data(), chunk * kChunk, std::ssize(flags), out.data() + starts[chunk],
         out.data() + starts[chunk + 1], takers...);
  });
}

}  // namespace

int64_t count_true(std::span<std::byte> mask, int64_t length) {
  return starts_of(elements<uint8_t>(mask, length)).back();
}

void compact(const Compaction& compaction, const KernelTable& table) {
  const auto flags = elements<uint8_t>(compaction.mask, compaction.count);
  if (compaction.gives_positions) {
    keep(flags, elements<int64_t>(compaction.output, compaction.found), std::identity{},
         [](int64_t* to, int64_t position, uint64_t bits) {
           if (~bits == 0) {
             std::iota(to, to + kGroup, position);
           }
           return ~bits == 0;
         });
    return;
  }
  dispatch<StoredTypes>(compaction.dtype, [&]<class T>() {
    const T* values = elements<T>(compaction.values, compaction.count).data();
    CompressLoop* compress = table.copies(compaction.dtype).compress;
    keep(
        flags, elements<T>(compaction.output, compaction.found),
        [=](int64_t position) { return values[position]; },
        [=](T* to, int64_t position, uint64_t bits) {
          if (compress != nullptr) {
            compress(reinterpret_cast<std::byte*>(to),
                     reinterpret_cast<const std::byte*>(values + position), bits);
          } else if (~bits == 0) {
            std::copy_n(values + position, kGroup, to);
          }
          return compress != nullptr || ~bits == 0;
        });
  });
}

}  // namespace warpbook
