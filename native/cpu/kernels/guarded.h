// Loops that try a SIMD formula, and redo one at a time the lanes where it does not hold.
#pragma once

#include "cpu/kernels/loop.h"
#include "cpu/kernels/polynomial.h"

namespace warpbook {

template <class T>
struct Attempt {
  Batch<T> value;
  typename Batch<T>::batch_bool_type valid;
};

template <class T, class Exact, class... Pointers>
[[gnu::noinline]] Batch<T> repair(Batch<T> value, uint64_t valid, int64_t lanes,
                                  Pointers... arguments) {
  T values[Batch<T>::size];
  value.store_unaligned(values);
  for (int64_t lane = 0; lane < std::min<int64_t>(lanes, Batch<T>::size); ++lane) {
    if ((valid >> lane & 1) == 0) {
      values[lane] = Exact{}(arguments[lane]...);
    }
  }
  return Batch<T>::load_unaligned(values);
}

template <class T, class Fast, class Exact, class... Arguments>
[[gnu::flatten]] void guarded_loop(std::byte* out, const Source* in, int64_t count) {
  for_each_block<T, Arguments...>(
      out, in, count, [](T* to, int64_t remaining, const Arguments*... from) {
        const int64_t lanes = std::min(remaining, kBlock);
        for (int64_t lane = 0; lane < lanes; lane += Batch<T>::size) {
          auto [value, valid] = Fast{}(Batch<Arguments>::load_unaligned(from + lane)...);
          if (!xsimd::all(valid)) [[unlikely]] {
            value = repair<T, Exact>(value, valid.mask(), lanes - lane, (from + lane)...);
          }
          value.store_unaligned(to + lane);
        }
      });
}

// `Fast` makes an Attempt from batches, and `Exact` a result from elements.
template <class T, class... Arguments, class Fast, class Exact>
void add_guarded(KernelRegistry& registry, const char* name, Fast, Exact) {
  registry.add(name, signature_of<T, Arguments...>(), guarded_loop<T, Fast, Exact, Arguments...>);
}

}  // namespace warpbook
