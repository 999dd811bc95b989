// Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011). A number depends only on its counter and
// key, so any thread or device can make any part of the stream.
#include <xsimd/xsimd.hpp>

#include "cpu/kernels/loop.h"

namespace warpbook {
namespace {

// Each 32-bit word sits in the low half of a 64-bit lane, whose high half may hold anything.
using Words = xsimd::batch<uint64_t>;
constexpr uint64_t kLow = 0xffffffff;

Words multiply_words(Words a, Words b) {
#if defined(__AVX512F__)
  return _mm512_mul_epu32(a, b);
#elif defined(__AVX2__)
  return _mm256_mul_epu32(a, b);
#elif defined(__SSE2__)
  return _mm_mul_epu32(a, b);
#elif defined(__aarch64__)
  return vmull_u32(vmovn_u64(a), vmovn_u64(b));
#else
  return (a & kLow) * (b & kLow);
#endif
}

// The block's first (Half = 0) or second 64 bits, for the counter (counter, 0).
template <int Half>
void philox(std::byte* out, const Source* in, int64_t count) {
  const auto body = [](uint64_t* to, int64_t, const uint64_t* counters, const uint64_t* keys) {
    // Four independent chains hide the latency of the multiplications.
    constexpr int kChains = 4;
    for (size_t lane = 0; lane < kBlock; lane += kChains * Words::size) {
      Words x[kChains][4];
      Words key[kChains][2];
      for (int chain = 0; chain < kChains; ++chain) {
        x[chain][0] = Words::load_unaligned(counters + lane + chain * Words::size);
        x[chain][1] = x[chain][0] >> 32;
        x[chain][2] = x[chain][3] = Words(0);
        key[chain][0] = Words::load_unaligned(keys + lane + chain * Words::size);
        key[chain][1] = key[chain][0] >> 32;
      }
#pragma GCC unroll 10
      for (int round = 0; round < 10; ++round) {
        for (int chain = 0; chain < kChains; ++chain) {
          const Words first = multiply_words(x[chain][0], Words(0xD2511F53));
          const Words second = multiply_words(x[chain][2], Words(0xCD9E8D57));
          x[chain][0] = (second >> 32) ^ x[chain][1] ^ key[chain][0];
          x[chain][1] = second;
          x[chain][2] = (first >> 32) ^ x[chain][3] ^ key[chain][1];
          x[chain][3] = first;
          key[chain][0] += Words(0x9E3779B9);
          key[chain][1] += Words(0xBB67AE85);
        }
      }
      for (int chain = 0; chain < kChains; ++chain) {
        const Words bits = (x[chain][2 * Half] & kLow) | (x[chain][2 * Half + 1] << 32);
        bits.store_unaligned(to + lane + chain * Words::size);
      }
    }
  };
  for_each_block<uint64_t, uint64_t, uint64_t>(out, in, count, body);
}

}  // namespace

void register_random(KernelRegistry& registry) {
  registry.add("philox_low", signature_of<uint64_t, uint64_t, uint64_t>(), philox<0>);
  registry.add("philox_high", signature_of<uint64_t, uint64_t, uint64_t>(), philox<1>);
  // The top bits as a fraction in [0, 1).
  add_loop<double, uint64_t>(registry, "unit_interval", [](uint64_t bits) {
    return static_cast<double>(static_cast<int64_t>(bits >> 11)) * 0x1p-53;
  });
  add_loop<float, uint64_t>(registry, "unit_interval", [](uint64_t bits) {
    return static_cast<float>(static_cast<int32_t>(bits >> 40)) * 0x1p-24f;
  });
}

}  // namespace warpbook
