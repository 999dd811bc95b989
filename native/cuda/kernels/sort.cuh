// Stable sorting of packed rows, and binary search.
#pragma once

#include "loops.cuh"

// An unsigned key in the order of the numbers, with NaN last.
template <class T>
Unsigned<T> key_of(T x) {
  constexpr Unsigned<T> sign = Unsigned<T>(1) << (8 * sizeof(T) - 1);
  if constexpr (is_float<T>) {
    const Unsigned<T> bits = sizeof(T) == 8 ? __double_as_longlong(x) : __float_as_uint(x);
    return x != x ? ~Unsigned<T>(0) : x < 0 ? ~bits : bits | sign;
  } else {
    return Unsigned<T>(x) ^ (is_signed<T> ? sign : 0);
  }
}

// For short rows: a thread counts the elements that belong before its own. Either output may be
// null.
template <class T>
void sort_by_rank(const T* input, T* values, int64* positions, uint64 items, uint64 length) {
  for (uint64 item = first_item<uint64>(); item < items; item += item_step<uint64>()) {
    const int own = item % length;
    const T* row = input + (item - own);
    const auto key = key_of(row[own]);
    uint64 place = item - own;
#pragma unroll 1
    for (int other = 0; other < int(length); ++other) {
      const auto rival = key_of(row[other]);
      place += rival < key || (rival == key && other < own);
    }
    if (values != nullptr) {
      values[place] = row[own];
    }
    if (positions != nullptr) {
      positions[place] = own;
    }
  }
}

// One byte of a radix sort, with a warp for each chunk of a row. With no `values` it fills
// `counts`, whose shape is (rows, 256, chunks). With them it needs the counts scanned, and moves
// the elements. Null `sources` stand for the positions 0, 1, 2 and so on.
template <class T>
void radix_pass(const T* input, const int64* sources, T* values, int64* positions, int64* counts,
                uint64 items, uint64 length, uint64 chunk_length, uint64 shift) {
  __shared__ int64 all_places[8][256];
  int64* places = all_places[threadIdx.x / 32];
  const uint64 chunks = (length + chunk_length - 1) / chunk_length;
  for (uint64 item = first_item<uint64>(); item < items; item += item_step<uint64>()) {
    const int lane = item % 32;
    const uint64 row = item / 32 / chunks, chunk = item / 32 % chunks;
    const auto slot = [=](int digit) { return (row * 256 + digit) * chunks + chunk; };
    for (int digit = lane; digit < 256; digit += 32) {
      places[digit] = values == nullptr || slot(digit) == 0 ? 0 : counts[slot(digit) - 1];
    }
    __syncwarp();
    const uint64 end = min(length, (chunk + 1) * chunk_length);
#pragma unroll 1
    for (uint64 at = chunk * chunk_length + lane; at - lane < end; at += 32) {
      const T value = at < end ? input[row * length + at] : T();
      const int digit = key_of(value) >> shift & 255;
      unsigned peers = __ballot_sync(kWholeWarp, at < end);
      for (int bit = 1; bit < 256; bit *= 2) {
        const unsigned set = __ballot_sync(kWholeWarp, digit & bit);
        peers &= digit & bit ? set : ~set;
      }
      const int64 place = places[digit] + __popc(peers & ((1u << lane) - 1));
      __syncwarp();
      if (peers >> lane == 1) {
        places[digit] = place + 1;
      }
      __syncwarp();
      if (at < end && values != nullptr) {
        values[place] = value;
      }
      if (at < end && positions != nullptr) {
        positions[place] = sources == nullptr ? at : sources[row * length + at];
      }
    }
    for (int digit = lane; digit < 256 && values == nullptr; digit += 32) {
      counts[slot(digit)] = places[digit];
    }
    __syncwarp();
  }
}

template <class T>
void search(const T* sorted, const T* values, int64* places, uint64 items, uint64 length,
            uint64 is_right) {
  for (uint64 item = first_item<uint64>(); item < items; item += item_step<uint64>()) {
    const auto key = key_of(values[item]);
    uint64 place = 0;
    for (uint64 left = length; left > 0; left /= 2) {
      const auto middle = key_of(sorted[place + left / 2]);
      place += middle < key || (is_right && middle == key) ? left - left / 2 : 0;
    }
    places[item] = place;
  }
}
