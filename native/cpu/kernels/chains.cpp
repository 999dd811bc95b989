// Runs a whole expression of floating-point arithmetic on elements that stay in SIMD registers.
// Each operation rounds as its own loop would, so chaining never changes a result.
#include <algorithm>

#include "cpu/kernels/kernel.h"
#include "cpu/kernels/polynomial.h"

namespace warpbook {
namespace {

// Runs the links on `Blocks` blocks, which is what one dispatch is spread over.
template <class T, int Blocks>
[[gnu::always_inline]] inline void run_group(std::byte* out, const Source* sources, int64_t first,
                                             std::span<const Link> links) {
  constexpr int kLanes = Batch<T>::size;
  constexpr int kInBlock = kBlock / kLanes;
  Batch<T> held[Blocks * kInBlock] = {};
  const auto each = [&](const Source& source, auto body) __attribute__((always_inline)) {
#pragma GCC unroll 16
    for (int at = 0; at < Blocks * kInBlock; ++at) {
      const std::byte* block = source.data + at / kInBlock * source.step;
      body(held[at], const_cast<T*>(reinterpret_cast<const T*>(block)) + at % kInBlock * kLanes);
    }
  };
  const auto save = [](Batch<T>& x, T* to) { x.store_unaligned(to); };

#define WARPBOOK_MOVE(name, expression)                                             \
  case Move::name:                                                                  \
    each(source, [](Batch<T>& x, [[maybe_unused]] const T* y) { x = expression; }); \
    break
#define WARPBOOK_Y Batch<T>::load_unaligned(y)
  for (const Link& link : links) {
    Source source = sources[link.source];
    source.data += link.source < kMaxSources ? first * source.step : 0;
    switch (link.move) {
      WARPBOOK_MOVE(Load, WARPBOOK_Y);
      WARPBOOK_MOVE(Add, x + WARPBOOK_Y);
      WARPBOOK_MOVE(Subtract, x - WARPBOOK_Y);
      WARPBOOK_MOVE(SubtractFrom, WARPBOOK_Y - x);
      WARPBOOK_MOVE(Multiply, x * WARPBOOK_Y);
      WARPBOOK_MOVE(Divide, x / WARPBOOK_Y);
      WARPBOOK_MOVE(DivideInto, WARPBOOK_Y / x);
      WARPBOOK_MOVE(Square, x * x);
      WARPBOOK_MOVE(Negative, x ^ Batch<T>(T{-0.0}));
      WARPBOOK_MOVE(Absolute, xsimd::abs(x));
      WARPBOOK_MOVE(Sqrt, xsimd::sqrt(x));
      case Move::Save:
        each(source, save);
        break;
      default:
        __builtin_unreachable();
    }
  }
  each({out + first * kBlock * sizeof(T), kBlock * sizeof(T)}, save);
}

template <class T>
[[gnu::flatten]] void run_chain(std::byte* out, Source* in, int64_t count,
                                std::span<const Link> links) {
  constexpr int kBlocks = std::max<int>(1, 8 * Batch<T>::size / kBlock);
  constexpr int64_t kBlockSize = kBlock * sizeof(T);
  alignas(64) std::byte saved[kMaxSaved][kBlocks * kBlockSize];
  for (int slot = 0; slot < kMaxSaved; ++slot) {
    in[kMaxSources + slot] = {saved[slot], kBlockSize};
  }
  int64_t block = 0;
  for (; (block + kBlocks - 1) * kBlock < count; block += kBlocks) {
    run_group<T, kBlocks>(out, in, block, links);
  }
  for (; kBlocks > 1 && block * kBlock < count; ++block) {
    run_group<T, 1>(out, in, block, links);
  }
}

}  // namespace

void register_chains(KernelRegistry& registry) {
  Floats::each([&]<class T>() { registry.add_chain(dtype_of<T>, run_chain<T>); });
}

}  // namespace warpbook
