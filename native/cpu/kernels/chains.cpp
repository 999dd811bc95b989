// Runs a whole expression of arithmetic on elements that stay in SIMD registers.
// Each operation rounds as its own loop would, so chaining never changes a result.
// This interprets the links, for where machine_code/ has no loop for them.
#include <algorithm>

#include "cpu/kernels/kernel.h"
#include "cpu/kernels/polynomial.h"

namespace warpbook {
namespace {

template <class T>
using Held = xsimd::make_sized_batch_t<T, std::min<size_t>(Batch<T>::size, kBlock)>;

// As `Maximum` and `Minimum` choose.
template <class B>
B extreme(typename B::batch_bool_type is_first, B first, B second) {
  return xsimd::select(is_first | (first != first), first, second);
}

// Runs the links on `Blocks` blocks, which is what one dispatch is spread over.
template <class T, int Blocks>
[[gnu::always_inline]] inline void run_group(std::byte* out, const Source* sources, int64_t first,
                                             std::span<const Link> links) {
  constexpr int kLanes = Held<T>::size;
  constexpr int kInBlock = kBlock / kLanes;
  Held<T> held[Blocks * kInBlock] = {};
  const auto each = [&](const Source& source, auto body) __attribute__((always_inline)) {
#pragma GCC unroll 16
    for (int at = 0; at < Blocks * kInBlock; ++at) {
      const std::byte* block = source.data + at / kInBlock * source.step;
      body(held[at], const_cast<T*>(reinterpret_cast<const T*>(block)) + at % kInBlock * kLanes);
    }
  };
  const auto save = [](Held<T>& x, T* to) { x.store_unaligned(to); };

#define WARPBOOK_MOVE_IF(condition, name, expression)                                  \
  case Move::name:                                                                     \
    if constexpr (condition) {                                                         \
      each(source, [](auto& x, const T* from) {                                        \
        [[maybe_unused]] const auto y = [=] { return Held<T>::load_unaligned(from); }; \
        x = expression;                                                                \
      });                                                                              \
    }                                                                                  \
    break
#define WARPBOOK_MOVE(name, expression) WARPBOOK_MOVE_IF(true, name, expression)
  constexpr bool kIsFloat = std::is_floating_point_v<T>;
  for (const Link& link : links) {
    Source source = sources[link.source];
    source.data += link.source < kMaxSources ? first * source.step : 0;
    switch (link.move) {
      WARPBOOK_MOVE(Load, y());
      WARPBOOK_MOVE(Add, x + y());
      WARPBOOK_MOVE(Subtract, x - y());
      WARPBOOK_MOVE(SubtractFrom, y() - x);
      WARPBOOK_MOVE(Multiply, x * y());
      WARPBOOK_MOVE(Square, x * x);
      WARPBOOK_MOVE(Maximum, extreme(y() < x, x, y()));
      WARPBOOK_MOVE(MaximumAfter, extreme(x < y(), y(), x));
      WARPBOOK_MOVE(Minimum, extreme(x < y(), x, y()));
      WARPBOOK_MOVE(MinimumAfter, extreme(y() < x, y(), x));
      WARPBOOK_MOVE_IF(!kIsFloat, And, x & y());
      WARPBOOK_MOVE_IF(!kIsFloat, Or, x | y());
      WARPBOOK_MOVE_IF(!kIsFloat, Xor, x ^ y());
      WARPBOOK_MOVE_IF(kIsFloat, Divide, x / y());
      WARPBOOK_MOVE_IF(kIsFloat, DivideInto, y() / x);
      WARPBOOK_MOVE_IF(kIsFloat, Negative, x ^ Held<T>(T{-0.0}));
      WARPBOOK_MOVE_IF(kIsFloat, Absolute, xsimd::abs(x));
      WARPBOOK_MOVE_IF(kIsFloat, Sqrt, xsimd::sqrt(x));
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
  constexpr int kBlocks = std::max<int>(1, 8 * Held<T>::size / kBlock);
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
  Types<float, double, uint8_t, int32_t, int64_t>::each(
      [&]<class T>() { registry.add_chain(dtype_of<T>, run_chain<T>); });
}

}  // namespace warpbook
