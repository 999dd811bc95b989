// The few loops that the 16-bit floats need. The rest is done in float32.
#include "cpu/kernels/loop.h"

namespace warpbook {
namespace {

template <class Half>
Half next_after(Half from, Half toward) {
  const float a = widen(from), b = widen(toward);
  if (a != a || b != b || a == b) {
    return b != b ? toward : from;
  }
  if (a == 0) {
    return static_cast<Half>((toward & 0x8000) | 1);
  }
  return static_cast<Half>((a < b) == (a > 0) ? from + 1 : from - 1);
}

template <class Half>
void register_half(KernelRegistry& registry) {
  add_loop<Half, Half>(registry, "cast", [](Half x) { return x; });
  add_loop<float, Half>(registry, "cast", [](Half x) { return widen(x); });
  add_loop<Half, float>(registry, "cast", [](float x) { return narrow<Half>(x); });
  add_loop<Half, double>(registry, "cast", [](double x) { return narrow<Half>(x); });
  add_scalar_loop<Half, Half, Half>(registry, "nextafter",
                                    [](Half a, Half b) { return next_after(a, b); });
}

}  // namespace

void register_halves(KernelRegistry& registry) {
  register_half<Float16>(registry);
  register_half<BFloat16>(registry);
}

}  // namespace warpbook
