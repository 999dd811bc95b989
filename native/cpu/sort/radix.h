// A stable radix sort that adapts its digits to the range of the keys. One pass over memory deals
// the items into buckets that fit in the cache, and each bucket is then sorted by itself.
#pragma once

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>
#include <vector>

#include "cpu/interruption.h"
#include "cpu/operand.h"
#include "cpu/thread_pool.h"

namespace warpbook {

struct Indexed {
  uint64_t key;
  int64_t position;
};

inline uint32_t key_of(uint32_t key) { return key; }
inline uint64_t key_of(uint64_t key) { return key; }
inline uint64_t key_of(const Indexed& item) { return item.key; }

// The most items that are sorted without being dealt first.
inline constexpr int64_t kCachedItems = 1 << 16;

struct KeyRange {
  uint64_t low = ~uint64_t{0}, high = 0;

  // How far to shift key - low so that `digits` bits are left.
  int shift(int digits) const { return std::max<int>(0, std::bit_width(high - low) - digits); }
};

KeyRange range_of(int64_t first, int64_t last, auto item_at) {
  auto low = key_of(item_at(first)), high = low;
  for (int64_t at = first; at < last; ++at) {
    const auto key = key_of(item_at(at));
    low = std::min(low, key);
    high = std::max(high, key);
  }
  return {low, high};
}

template <class Item>
void insertion_sort(Item* items, int64_t count) {
  for (int64_t next = 1; next < count; ++next) {
    const Item item = items[next];
    int64_t at = next;
    for (; at > 0 && key_of(item) < key_of(items[at - 1]); --at) {
      items[at] = items[at - 1];
    }
    items[at] = item;
  }
}

// Sorts by two digits, which are wide enough that few items tie on both, and then sorts the ties.
template <class Item>
void sort_in_cache(Item* items, Item* spare, int64_t count) {
  if (count <= 24) {
    insertion_sort(items, count);
    return;
  }
  constexpr int kWidestDigit = 11;
  const KeyRange range = range_of(0, count, [=](int64_t at) { return items[at]; });
  if (range.low == range.high) {
    return;
  }
  const int digit = std::min<int>(kWidestDigit, std::bit_width<uint64_t>(count) / 2 + 4);
  const int shift = range.shift(2 * digit);
  const uint32_t mask = (1U << digit) - 1;
  const auto prefix = [shift, low = range.low](const Item& item) {
    return static_cast<uint32_t>((key_of(item) - low) >> shift);
  };

  uint32_t lower[1 << kWidestDigit], upper[1 << kWidestDigit];
  std::fill_n(lower, mask + 1, 0);
  std::fill_n(upper, mask + 1, 0);
  for (int64_t at = 0; at < count; ++at) {
    const uint32_t both = prefix(items[at]);
    ++lower[both & mask];
    ++upper[both >> digit];
  }
  std::exclusive_scan(lower, lower + mask + 1, lower, 0U);
  std::exclusive_scan(upper, upper + mask + 1, upper, 0U);
  for (int64_t at = 0; at < count; ++at) {
    const Item item = items[at];
    spare[lower[prefix(item) & mask]++] = item;
  }
  for (int64_t at = 0; at < count; ++at) {
    const Item item = spare[at];
    items[upper[prefix(item) >> digit]++] = item;
  }

  for (int64_t at = 1; shift > 0 && at < count; ++at) {
    if (key_of(items[at]) < key_of(items[at - 1])) [[unlikely]] {
      const uint32_t tied = prefix(items[at]);
      int64_t first = at;
      for (; first > 0 && prefix(items[first - 1]) == tied; --first) {
      }
      for (; at < count && prefix(items[at]) == tied; ++at) {
      }
      sort_in_cache(items + first, spare, at - first);
    }
  }
}

struct Buckets {
  std::vector<int64_t> starts;
  // The keys in a bucket are all equal.
  std::vector<bool> is_uniform;
};

// Copies item_at(0) … item_at(count - 1) into buckets of increasing keys and similar sizes.
template <class Item>
Buckets deal(int64_t count, auto item_at, Item* out) {
  constexpr int kBinBits = 15;
  ThreadPool& pool = ThreadPool::instance();
  const int64_t tasks = std::clamp<int64_t>(count / kCachedItems, 1, pool.size());
  const auto start = [=](int64_t task) {
    return count / tasks * task + std::min(task, count % tasks);
  };

  std::vector<KeyRange> ranges(tasks);
  pool.run(tasks,
           [&](int64_t task) { ranges[task] = range_of(start(task), start(task + 1), item_at); });
  KeyRange range;
  for (const KeyRange& part : ranges) {
    range = {std::min(range.low, part.low), std::max(range.high, part.high)};
  }
  const auto bin_of = [shift = range.shift(kBinBits), low = range.low](const Item& item) {
    return (key_of(item) - low) >> shift;
  };
  const size_t bins = ((range.high - range.low) >> range.shift(kBinBits)) + 1;

  Interruptible::check();
  std::vector<std::vector<int64_t>> counts(tasks);
  pool.run(tasks, [&](int64_t task) {
    counts[task].resize(bins);
    [=](int64_t* own) {
      for (int64_t at = start(task), last = start(task + 1); at < last; ++at) {
        ++own[bin_of(item_at(at))];
      }
    }(counts[task].data());
  });

  // Neighbouring bins share a bucket. More buckets would mean more places written at once.
  const int64_t wanted = std::max(kCachedItems / 4, count / 1024);
  Buckets buckets;
  std::vector<uint16_t> bucket_of(bins);
  std::vector<std::vector<int64_t>> places(tasks);
  for (int64_t bin = 0, dealt = 0; bin < static_cast<int64_t>(bins); ++bin) {
    int64_t size = 0;
    for (const auto& own : counts) {
      size += own[bin];
    }
    if (bin == 0 || (size > 0 && dealt + size - buckets.starts.back() > wanted)) {
      buckets.starts.push_back(dealt);
      buckets.is_uniform.push_back(range.shift(kBinBits) == 0);
      for (auto& own : places) {
        own.push_back(0);
      }
    } else if (size > 0) {
      buckets.is_uniform.back() = false;
    }
    bucket_of[bin] = static_cast<uint16_t>(buckets.starts.size() - 1);
    for (int64_t task = 0; task < tasks; ++task) {
      places[task].back() += counts[task][bin];
    }
    dealt += size;
  }
  for (size_t bucket = 0; bucket < buckets.starts.size(); ++bucket) {
    int64_t next = buckets.starts[bucket];
    for (auto& own : places) {
      next += std::exchange(own[bucket], next);
    }
  }
  buckets.starts.push_back(count);

  pool.run(tasks, [&](int64_t task) {
    [=](int64_t* own, const uint16_t* table) {
      for (int64_t at = start(task), last = start(task + 1); at < last; ++at) {
        // Each of the first items may touch a fresh huge page, which can take milliseconds.
        if (at % 16 == 0) {
          Interruptible::check();
        }
        const Item item = item_at(at);
        Item* place = out + own[table[bin_of(item)]]++;
        *place = item;
        __builtin_prefetch(reinterpret_cast<const char*>(place) + 128, 1);
      }
    }(places[task].data(), bucket_of.data());
  });
  return buckets;
}

}  // namespace warpbook
