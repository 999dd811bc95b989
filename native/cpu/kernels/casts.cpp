// Conversions between all pairs of dtypes.
#include <limits>

#include "cpu/kernels/loop.h"

namespace warpbook {
namespace {

// C leaves out-of-range conversions undefined. This gives x86's answer on every processor.
template <class Integer, class Float>
Integer truncate(Float x) {
  constexpr auto lowest = static_cast<Float>(std::numeric_limits<Integer>::min());
  return static_cast<Integer>(((x >= lowest) & (x < -lowest)) ? x : lowest);
}

template <class To, class From>
To convert(From x) {
  if constexpr (std::is_same_v<To, Bool>) {
    return static_cast<Bool>(x != From{});
  } else if constexpr (is_complex<From> && is_complex<To>) {
    return To(x.real(), x.imag());
  } else if constexpr (is_complex<From>) {
    return convert<To>(x.real());
  } else if constexpr (is_complex<To>) {
    return To(convert<typename To::value_type>(x), 0);
  } else if constexpr (!std::is_floating_point_v<From> || std::is_floating_point_v<To>) {
    return static_cast<To>(x);
  } else if constexpr (std::is_same_v<To, uint64_t>) {
    constexpr From half = 0x1p63;
    return x >= half ? static_cast<To>(truncate<int64_t>(x - half)) ^ (To{1} << 63)
                     : static_cast<To>(truncate<int64_t>(x));
  } else if constexpr (std::is_same_v<To, int64_t> || std::is_same_v<To, uint32_t>) {
    return static_cast<To>(truncate<int64_t>(x));
  } else {
    return static_cast<To>(truncate<int32_t>(x));
  }
}

template <class From>
void register_casts_from(KernelRegistry& registry) {
  AllTypes::each([&]<class To>() {
    add_loop<To, From>(registry, "cast", [](From x) { return convert<To>(x); });
  });
}

}  // namespace

void register_casts(KernelRegistry& registry) {
  AllTypes::each([&]<class From>() { register_casts_from<From>(registry); });
}

}  // namespace warpbook
