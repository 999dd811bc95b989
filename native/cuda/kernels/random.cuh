// Philox4x32-10, giving the same stream as native/cpu/kernels/random.cpp.
#pragma once

#include "numbers.cuh"

template <int Half>
uint64 philox(uint64 counter, uint64 seed) {
  uint32 x[4] = {uint32(counter), uint32(counter >> 32), 0, 0};
  uint32 key[2] = {uint32(seed), uint32(seed >> 32)};
#pragma unroll
  for (int round = 0; round < 10; ++round) {
    const uint64 first = uint64(x[0]) * 0xD2511F53u, second = uint64(x[2]) * 0xCD9E8D57u;
    x[0] = uint32(second >> 32) ^ x[1] ^ key[0];
    x[1] = uint32(second);
    x[2] = uint32(first >> 32) ^ x[3] ^ key[1];
    x[3] = uint32(first);
    key[0] += 0x9E3779B9u;
    key[1] += 0xBB67AE85u;
  }
  return x[2 * Half] | uint64(x[2 * Half + 1]) << 32;
}

inline uint64 op_philox_low(uint64 counter, uint64 seed) { return philox<0>(counter, seed); }
inline uint64 op_philox_high(uint64 counter, uint64 seed) { return philox<1>(counter, seed); }

template <class T>
T unit_interval(uint64 bits) {
  return sizeof(T) == 8 ? T(int64(bits >> 11)) * T(0x1p-53) : T(int32(bits >> 40)) * T(0x1p-24);
}
