// Turns a function of elements into a registered loop.
#pragma once

#include <algorithm>
#include <utility>

#include "cpu/kernels/kernel.h"

#if defined(__clang__)
#define WARPBOOK_INDEPENDENT _Pragma("clang loop vectorize(assume_safety)")
#else
#define WARPBOOK_INDEPENDENT _Pragma("GCC ivdep")
#endif

namespace warpbook {

// Walks the blocks of one argument.
template <class T>
struct Cursor {
  Source source;

  const T* block() const { return reinterpret_cast<const T*>(source.data); }
  void advance() { source.data += source.step; }
};

// Calls body(out, remaining, arguments...) with pointers to each block in turn.
template <class Result, class... Arguments>
[[gnu::always_inline]] inline void for_each_block(std::byte* out, const Source* in, int64_t count,
                                                  auto body) {
  const auto walk = [&](Cursor<Arguments>... cursors) {
    for (int64_t done = 0; done < count; done += kBlock) {
      body(reinterpret_cast<Result*>(out) + done, count - done, cursors.block()...);
      (cursors.advance(), ...);
    }
  };
  [&]<size_t... Position>(std::index_sequence<Position...>) {
    walk(Cursor<Arguments>{in[Position]}...);
  }(std::index_sequence_for<Arguments...>{});
}

template <class Result, class... Arguments>
constexpr Signature signature_of() {
  return {dtype_of<Result>, sizeof...(Arguments), {dtype_of<Arguments>...}};
}

// Registers a function that the compiler can vectorise.
template <class Result, class... Arguments, class Function>
void add_loop(KernelRegistry& registry, const char* name, Function) {
  registry.add(name, signature_of<Result, Arguments...>(),
               [](std::byte* out, const Source* in, int64_t count) {
                 for_each_block<Result, Arguments...>(
                     out, in, count, [](Result* to, int64_t, const Arguments*... from) {
                       WARPBOOK_INDEPENDENT
                       for (int lane = 0; lane < kBlock; ++lane) {
                         to[lane] = static_cast<Result>(Function{}(from[lane]...));
                       }
                     });
               });
}

// Registers a function that costs too much to run on a block's padding.
template <class Result, class... Arguments, class Function>
void add_scalar_loop(KernelRegistry& registry, const char* name, Function) {
  registry.add(name, signature_of<Result, Arguments...>(),
               [](std::byte* out, const Source* in, int64_t count) {
                 for_each_block<Result, Arguments...>(
                     out, in, count, [](Result* to, int64_t remaining, const Arguments*... from) {
                       const int64_t lanes = std::min(remaining, kBlock);
                       for (int64_t lane = 0; lane < lanes; ++lane) {
                         to[lane] = static_cast<Result>(Function{}(from[lane]...));
                       }
                     });
               });
}

}  // namespace warpbook
