// Running results and compaction, a chunk at a time.
#pragma once

#include "complex.cuh"
#include "loops.cuh"

constexpr int kBatch = 8;

#define COMBINER(name)             \
  struct By_##name {               \
    template <class T>             \
    T operator()(T a, T b) const { \
      return op_##name(a, b);      \
    }                              \
  };
COMBINER(add)
COMBINER(multiply)
COMBINER(maximum)
COMBINER(minimum)

// `Width` lanes, 1 or 32, scan each chunk of the middle axis of (outer, length, inner). With no
// `output` they store the chunks' totals. With one, they start from the totals before, once
// scanned.
template <int Width, class Combine, class T>
void scan(const T* input, T* output, T* totals, uint64 items, uint64 length, uint64 inner,
          uint64 chunk_length) {
  const uint64 chunks = (length + chunk_length - 1) / chunk_length;
  for (uint64 item = first_item<uint64>(); item < items; item += item_step<uint64>()) {
    const uint64 group = item / Width, chunk = group / inner % chunks;
    const int lane = item % Width;
    const uint64 start = group / inner / chunks * length * inner + group % inner;
    const uint64 end = min(length, (chunk + 1) * chunk_length);
    bool has_carry = output != nullptr && chunk > 0;
    T carry = has_carry ? totals[group - inner] : T();
    uint64 row = chunk * chunk_length;
    // A thread by itself loads several elements at once, to wait for memory less often.
#pragma unroll 1
    for (; Width == 1 && row + kBatch <= end; row += kBatch) {
      T values[kBatch];
      for (int step = 0; step < kBatch; ++step) {
        values[step] = input[start + (row + step) * inner];
      }
      for (int step = 0; step < kBatch; ++step) {
        carry = has_carry ? Combine()(carry, values[step]) : values[step];
        has_carry = true;
        if (output != nullptr) {
          output[start + (row + step) * inner] = carry;
        }
      }
    }
#pragma unroll 1
    for (; row < end; row += Width) {
      const uint64 at = start + (row + lane) * inner;
      T sum = row + lane < end ? input[at] : T();
      for (int distance = 1; distance < Width; distance *= 2) {
        const T before =
            shuffled(sum, [=](auto part) { return __shfl_up_sync(kWholeWarp, part, distance); });
        sum = lane >= distance ? Combine()(before, sum) : sum;
      }
      sum = has_carry ? Combine()(carry, sum) : sum;
      has_carry = true;
      if (output != nullptr && row + lane < end) {
        output[at] = sum;
      }
      const int last = min(end - row, uint64(Width)) - 1;
      carry = Width == 1
                  ? sum
                  : shuffled(sum, [=](auto part) { return __shfl_sync(kWholeWarp, part, last); });
    }
    if (output == nullptr && lane == 0) {
      totals[group] = carry;
    }
  }
}

template <class T>
inline T value_at(const T* values, uint64 position) {
  return values[position];
}
// No values stand for the positions themselves.
inline int64 value_at(const int64* values, uint64 position) {
  return values == nullptr ? position : values[position];
}

// A warp for each chunk of `mask`. With no `output` it counts; with one it needs the counts
// scanned.
template <class T>
inline void compact(const bool* mask, const T* values, T* output, int64* counts, uint64 items,
                    uint64 length, uint64 chunk_length) {
  for (uint64 item = first_item<uint64>(); item < items; item += item_step<uint64>()) {
    const uint64 chunk = item / 32, end = min(length, (chunk + 1) * chunk_length);
    const int lane = item % 32;
    int64 found = output != nullptr && chunk > 0 ? counts[chunk - 1] : 0;
#pragma unroll 1
    for (uint64 row = chunk * chunk_length; row < end; row += 32) {
      const bool is_set = row + lane < end && mask[row + lane];
      const unsigned set = __ballot_sync(kWholeWarp, is_set);
      if (output != nullptr && is_set) {
        output[found + __popc(set & ((1u << lane) - 1))] = value_at(values, row + lane);
      }
      found += __popc(set);
    }
    if (output == nullptr && lane == 0) {
      counts[chunk] = found;
    }
  }
}
