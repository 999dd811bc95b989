// Comparisons of wide numbers. Compilers narrow their results to bytes with long runs of shuffles.
#include <cstring>

#include "cpu/kernels/loop.h"
#include "cpu/kernels/polynomial.h"

namespace warpbook {
namespace {

// A byte of 0 or 1 for each of the low eight bits.
constexpr std::array<uint64_t, 256> kSpread = [] {
  std::array<uint64_t, 256> words{};
  for (uint64_t bits = 0; bits < words.size(); ++bits) {
    for (int bit = 0; bit < 8; ++bit) {
      words[bits] |= (bits >> bit & 1) << (8 * bit);
    }
  }
  return words;
}();

template <class T, class Compare>
[[gnu::flatten]] void compare(std::byte* out, const Source* in, int64_t count) {
  constexpr int kLanes = Batch<T>::size, kGroup = std::max(kLanes, 8);
  for_each_block<Bool, T, T>(out, in, count, [](Bool* to, int64_t, const T* a, const T* b) {
#pragma GCC unroll 4
    for (int start = 0; start < kBlock; start += kGroup) {
      uint64_t bits = 0;
#pragma GCC unroll 4
      for (int lane = 0; lane < kGroup; lane += kLanes) {
        const auto x = Batch<T>::load_unaligned(a + start + lane);
        bits |= Compare{}(x, Batch<T>::load_unaligned(b + start + lane)).mask() << lane;
      }
      for (int lane = 0; lane < kGroup; lane += 8) {
        std::memcpy(to + start + lane, &kSpread[bits >> lane & 255], 8);
      }
    }
  });
}

template <class T, class Compare>
void add_comparison(KernelRegistry& registry, const char* name, Compare) {
  registry.add(name, signature_of<Bool, T, T>(), compare<T, Compare>);
}

}  // namespace

void register_comparisons(KernelRegistry& registry) {
  Types<double, int64_t>::each([&]<class T>() {
    add_comparison<T>(registry, "equal", [](auto a, auto b) { return a == b; });
    add_comparison<T>(registry, "not_equal", [](auto a, auto b) { return !(a == b); });
    add_comparison<T>(registry, "less", [](auto a, auto b) { return a < b; });
    add_comparison<T>(registry, "less_equal", [](auto a, auto b) { return a <= b; });
  });
}

}  // namespace warpbook
