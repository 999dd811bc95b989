// xsimd, made to round on NEON as it does on x86. Include this in its place.
#pragma once

#include <xsimd/xsimd.hpp>

#ifdef __aarch64__
// For float32, xsimd refines an estimate, because 32-bit ARM lacks these instructions.
namespace xsimd::kernel {

template <>
inline batch<float, neon64> sqrt<neon64>(const batch<float, neon64>& x,
                                         requires_arch<neon>) noexcept {
  return vsqrtq_f32(x);
}

template <>
inline batch<float, neon64> div<neon64>(const batch<float, neon64>& x,
                                        const batch<float, neon64>& y,
                                        requires_arch<neon>) noexcept {
  return vdivq_f32(x, y);
}

}  // namespace xsimd::kernel
#endif

namespace warpbook {

// c - a·b, rounded once. xsimd's own rounds twice on NEON, which ruins a range reduction.
template <class B>
[[gnu::always_inline]] inline B negated_fma(B a, B b, B c) {
#ifdef __aarch64__
  return xsimd::fma(-a, b, c);
#else
  return xsimd::fnma(a, b, c);
#endif
}
#pragma GCC poison fnma

}  // namespace warpbook
