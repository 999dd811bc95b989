// Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011). A number depends only on its counter and
// key, so any thread or device can make any part of the stream.
#include <bit>

#include "cpu/kernels/loop.h"
#include "cpu/kernels/simd.h"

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

// A block's first (Half = 0) or second 64 bits, for the counter (counter, 0). With `OneKey`, all
// the keys are equal, so their schedule is made once.
template <int Half, bool OneKey>
void philox(std::byte* out, const Source* in, int64_t count) {
  constexpr int kRounds = 10;
  // Independent chains hide the latency of the multiplications.
  constexpr int kChains = OneKey ? 4 : 1;
  Words schedule[kRounds][2];
  const auto plan = [&](const uint64_t* keys) {
    const Words key = Words::load_unaligned(keys);
    for (uint64_t round = 0; round < kRounds; ++round) {
      schedule[round][0] = key + Words(round * 0x9E3779B9);
      schedule[round][1] = (key >> 32) + Words(round * 0xBB67AE85);
    }
  };
  plan(reinterpret_cast<const uint64_t*>(in[1].data));
  const auto body = [&](uint64_t* to, int64_t, const uint64_t* counters, const uint64_t* keys) {
    for (size_t lane = 0; lane < kBlock; lane += kChains * Words::size) {
      if (!OneKey) {
        plan(keys + lane);
      }
      Words x[kChains][4];
      for (int chain = 0; chain < kChains; ++chain) {
        x[chain][0] = Words::load_unaligned(counters + lane + chain * Words::size);
        x[chain][1] = x[chain][0] >> 32;
        x[chain][2] = x[chain][3] = Words(0);
      }
#pragma GCC unroll 10
      for (int round = 0; round < kRounds; ++round) {
        for (int chain = 0; chain < kChains; ++chain) {
          const Words first = multiply_words(x[chain][0], Words(0xD2511F53));
          const Words second = multiply_words(x[chain][2], Words(0xCD9E8D57));
          x[chain][0] = (second >> 32) ^ (x[chain][1] ^ schedule[round][0]);
          x[chain][1] = second;
          x[chain][2] = (first >> 32) ^ (x[chain][3] ^ schedule[round][1]);
          x[chain][3] = first;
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

template <int Half>
void philox(std::byte* out, const Source* in, int64_t count) {
  if (count > 0) {
    in[1].step == 0 ? philox<Half, true>(out, in, count) : philox<Half, false>(out, in, count);
  }
}

}  // namespace

void register_random(KernelRegistry& registry) {
  registry.add("philox_low", signature_of<uint64_t, uint64_t, uint64_t>(), philox<0>);
  registry.add("philox_high", signature_of<uint64_t, uint64_t, uint64_t>(), philox<1>);
  // The top bits as a fraction in [0, 1).
  add_loop<double, uint64_t>(registry, "unit_interval", [](uint64_t bits) {
    // Only AVX-512 converts 64-bit integers, so the top 52 bits are put behind the exponent of 1.
    const double top = std::bit_cast<double>(bits >> 12 | std::bit_cast<uint64_t>(1.0)) - 1;
    return top + std::bit_cast<double>(-(bits >> 11 & 1) & std::bit_cast<uint64_t>(0x1p-53));
  });
  add_loop<float, uint64_t>(registry, "unit_interval", [](uint64_t bits) {
    return static_cast<float>(static_cast<int32_t>(bits >> 40)) * 0x1p-24f;
  });
}

}  // namespace warpbook
