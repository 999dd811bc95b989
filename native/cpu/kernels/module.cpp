// The entry point of one SIMD level's module. Each level is its own shared library, so the linker
// can never hand an AVX-512 copy of an inline function to code that runs on an older processor.
#include "cpu/kernels/kernel.h"

extern "C" [[gnu::visibility("default")]] void warpbook_register_kernels(
    warpbook::KernelRegistry& registry) {
  warpbook::register_arithmetic(registry);
  warpbook::register_casts(registry);
  warpbook::register_chains(registry);
  warpbook::register_copies(registry);
  warpbook::register_halves(registry);
  warpbook::register_logic(registry);
  warpbook::register_comparisons(registry);
  warpbook::register_products(registry);
  warpbook::register_random(registry);
  warpbook::register_reductions(registry);
#if defined(__FMA__) || defined(__aarch64__)
  warpbook::register_remainders(registry);
  warpbook::register_transcendental(registry);
#endif
}
