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

// Before AVX-512, only 32-bit integers convert to and from doubles in SIMD. Most blocks fit those.
template <class To, class From>
void convert_by_way_of_int32(std::byte* out, const Source* in, int64_t count) {
  for_each_block<To, From>(out, in, count, [](To* to, int64_t, const From* from) {
    int64_t misfits = 0;
    for (int lane = 0; lane < kBlock; ++lane) {
      misfits |= -int64_t{!((from[lane] >= INT32_MIN) & (from[lane] <= INT32_MAX))};
    }
    if (misfits != 0) {
      std::transform(from, from + kBlock, to, convert<To, From>);
      return;
    }
    WARPBOOK_INDEPENDENT
    for (int lane = 0; lane < kBlock; ++lane) {
      to[lane] = static_cast<To>(static_cast<int32_t>(from[lane]));
    }
  });
}

}  // namespace

void register_casts(KernelRegistry& registry) {
  AllTypes::each([&]<class From>() { register_casts_from<From>(registry); });
#if defined(__AVX2__) && !defined(__AVX512DQ__)
  registry.add("cast", signature_of<int64_t, double>(), convert_by_way_of_int32<int64_t, double>);
  registry.add("cast", signature_of<double, int64_t>(), convert_by_way_of_int32<double, int64_t>);
#endif
}

}  // namespace warpbook
