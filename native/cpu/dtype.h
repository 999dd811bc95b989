// Element types, in the order of their codes in numeric/base/dtype.ts.
#pragma once

#include <complex>
#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <tuple>
#include <type_traits>

#include "cpu/half.h"

namespace warpbook {

enum class DType : uint8_t {
  Bool,
  Int8,
  UInt8,
  Int16,
  UInt16,
  Int32,
  UInt32,
  Int64,
  UInt64,
  Float32,
  Float64,
  Complex64,
  Complex128,
  Float16,
  BFloat16,
  Float128,
};
inline constexpr int kDTypeCount = 16;

// A byte holding 0 or 1. Compilers vectorise it far better than `bool`.
enum Bool : uint8_t {};
// IEEE binary128, where the C library has it. Elsewhere it can only be stored.
#if defined(__HAVE_FLOAT128) && __HAVE_FLOAT128
#define WARPBOOK_HAS_QUAD
using Quad = _Float128;
#else
enum Quad : unsigned __int128 {};
#endif

using Complex64 = std::complex<float>;
using Complex128 = std::complex<double>;

template <class... Ts>
struct Types {
  // Calls `visit.operator()<T>()` for each type.
  static void each(auto visit) { (visit.template operator()<Ts>(), ...); }

  template <class T>
  static constexpr int position() {
    int count = 0;
    static_cast<void>(((std::is_same_v<T, Ts> || (++count, false)) || ...));
    return count;
  }
};

template <class... Extra>
using IntegersAnd =
    Types<int8_t, uint8_t, int16_t, uint16_t, int32_t, uint32_t, int64_t, uint64_t, Extra...>;
using Integers = IntegersAnd<>;
using Floats = Types<float, double>;
using Complexes = Types<Complex64, Complex128>;
template <class... Extra>
using ComputedAnd = Types<Bool, int8_t, uint8_t, int16_t, uint16_t, int32_t, uint32_t, int64_t,
                          uint64_t, float, double, Complex64, Complex128, Extra...>;
// Those that have arithmetic of their own, and all that an array can hold.
using AllTypes = ComputedAnd<>;
using StoredTypes = ComputedAnd<Float16, BFloat16, Quad>;
using BlasTypes = Types<float, double, Complex64, Complex128>;

// T's choice among one for each of `BlasTypes`.
template <class T>
auto for_type(auto... choices) {
  return std::get<BlasTypes::position<T>()>(std::tuple(choices...));
}

template <class T>
inline constexpr bool is_complex = std::is_same_v<T, Complex64> || std::is_same_v<T, Complex128>;

template <class T>
  requires(StoredTypes::position<T>() < kDTypeCount)
inline constexpr DType dtype_of = static_cast<DType>(StoredTypes::position<T>());

constexpr int64_t size_of(DType dtype) {
  constexpr int64_t sizes[kDTypeCount] = {1, 1, 1, 2, 2, 4, 4, 8, 8, 4, 8, 8, 16, 2, 2, 16};
  return sizes[static_cast<int>(dtype)];
}

constexpr int64_t alignment_of(DType dtype) {
  return dtype == DType::Complex64 || dtype == DType::Complex128 ? size_of(dtype) / 2
                                                                 : size_of(dtype);
}

// Calls `visit.operator()<T>()` for the type of `dtype`, which must be in the list.
template <class List = AllTypes>
void dispatch(DType dtype, auto visit) {
  bool found = false;
  List::each([&]<class T>() {
    if (dtype_of<T> == dtype) {
      found = true;
      visit.template operator()<T>();
    }
  });
  if (!found) {
    throw std::invalid_argument("the operation does not support this dtype");
  }
}

}  // namespace warpbook
