// Sorts or partitions packed rows, giving their values or the positions that those came from.
#include "cpu/block.h"
#include "cpu/interruption.h"
#include "cpu/primitives.h"
#include "cpu/scratch.h"
#include "cpu/sort/coding.h"
#include "cpu/sort/radix.h"

namespace warpbook {
namespace {

// Sorts one row in `items`, and calls finish(first, last) once on each stretch that is done.
template <class Item, class Finish>
class RowSorter {
 public:
  RowSorter(Item* items, std::span<const int64_t> wanted, Finish finish)
      : items_(items), wanted_(wanted), finish_(finish) {}

  void sort(int64_t length, auto item_at) const {
    if (length > kCachedItems) {
      sort_buckets(0, deal(length, item_at, items_));
      return;
    }
    for (int64_t at = 0; at < length; ++at) {
      items_[at] = item_at(at);
    }
    settle(0, length, false);
  }

 private:
  bool is_wanted(int64_t first, int64_t last) const {
    const auto next = std::lower_bound(wanted_.begin(), wanted_.end(), first);
    return wanted_.empty() || (next != wanted_.end() && *next < last);
  }

  void settle(int64_t first, int64_t last, bool is_uniform) const {
    Interruptible::check();
    const int64_t count = last - first;
    if (!is_uniform && is_wanted(first, last)) {
      if (count > kCachedItems) {
        sort_buckets(first, deal_again(items_ + first, count));
        return;
      }
      thread_local Scratch spare;
      sort_in_cache(items_ + first, reinterpret_cast<Item*>(spare.reserve(count * sizeof(Item))),
                    count);
    }
    finish_(first, last);
  }

  static Buckets deal_again(Item* items, int64_t count) {
    const Block block(count * sizeof(Item));
    auto* copy = reinterpret_cast<Item*>(block.bytes().data());
    std::copy_n(items, count, copy);
    return deal(count, [=](int64_t at) { return copy[at]; }, items);
  }

  // A bucket that holds a large share gets all the threads to itself.
  void sort_buckets(int64_t offset, const Buckets& buckets) const {
    const auto& starts = buckets.starts;
    const auto settle_if = [&](int64_t bucket, bool is_large) {
      if ((starts[bucket + 1] - starts[bucket] > std::max(starts.back() / 8, 4 * kCachedItems)) ==
          is_large) {
        settle(offset + starts[bucket], offset + starts[bucket + 1], buckets.is_uniform[bucket]);
      }
    };
    const int64_t count = std::ssize(starts) - 1;
    ThreadPool::instance().run(count, [&](int64_t bucket) { settle_if(bucket, false); });
    for (int64_t bucket = 0; bucket < count; ++bucket) {
      settle_if(bucket, true);
    }
  }

  Item* items_;
  std::span<const int64_t> wanted_;
  Finish finish_;
};

// Calls work(first, last) on groups of rows: in parallel, unless a few long rows do better alone.
void share_rows(const Sorting& sorting, auto work) {
  ThreadPool& pool = ThreadPool::instance();
  const bool is_few = sorting.length > 2 * kCachedItems && sorting.rows < 4 * pool.size();
  const int64_t group = is_few ? sorting.rows : ceil_divide(kGrain / 2, sorting.length);
  pool.run(ceil_divide(sorting.rows, group),
           [&](int64_t task) { work(task * group, std::min(sorting.rows, (task + 1) * group)); });
}

template <class Key>
void sort_values(const Sorting& sorting, Coding<Key> coding, const Key* input, Key* output) {
  share_rows(sorting, [&](int64_t first_row, int64_t last_row) {
    for (int64_t row = first_row; row < last_row; ++row) {
      const Key* in = input + row * sorting.length;
      Key* out = output + row * sorting.length;
      RowSorter(out, sorting.wanted, [=](int64_t first, int64_t last) {
        std::transform(out + first, out + last, out + first,
                       [=](Key key) { return coding.decode(key); });
      }).sort(sorting.length, [=](int64_t at) { return coding.encode(in[at]); });
    }
  });
}

template <class Key>
void sort_positions(const Sorting& sorting, Coding<Key> coding, const Key* input, int64_t* output) {
  share_rows(sorting, [&](int64_t first_row, int64_t last_row) {
    const Block block(sorting.length * sizeof(Indexed));
    auto* items = reinterpret_cast<Indexed*>(block.bytes().data());
    for (int64_t row = first_row; row < last_row; ++row) {
      const Key* in = input + row * sorting.length;
      int64_t* out = output + row * sorting.length;
      RowSorter(items, sorting.wanted, [=](int64_t first, int64_t last) {
        std::transform(items + first, items + last, out + first,
                       [](const Indexed& item) { return item.position; });
      }).sort(sorting.length, [=](int64_t at) { return Indexed{coding.rank(in[at]), at}; });
    }
  });
}

}  // namespace

void sort_rows(const Sorting& sorting) {
  const int64_t size = Dims{sorting.rows, sorting.length}.product();
  if (size == 0) {
    return;
  }
  require_apart({sorting.input, sorting.output});
  with_coding(sorting.dtype, [&]<class Key>(Coding<Key> coding) {
    const Key* input = elements<Key>(sorting.input, size).data();
    if (sorting.gives_positions) {
      sort_positions(sorting, coding, input, elements<int64_t>(sorting.output, size).data());
    } else {
      sort_values(sorting, coding, input, elements<Key>(sorting.output, size).data());
    }
  });
}

}  // namespace warpbook
