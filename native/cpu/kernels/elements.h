// Operations on two elements that maps, reductions and scans share.
#pragma once

#include "cpu/dtype.h"

namespace warpbook {

template <class T>
constexpr bool is_nan(T x) {
  if constexpr (is_complex<T>) {
    return (x.real() != x.real()) | (x.imag() != x.imag());
  } else if constexpr (std::is_floating_point_v<T> || std::is_same_v<T, Quad>) {
    return x != x;
  } else {
    return false;
  }
}

// Complex numbers are ordered by real part, then imaginary part. A NaN compares false.
struct Less {
  template <class T>
  bool operator()(T a, T b) const {
    if constexpr (is_complex<T>) {
      return !is_nan(a) && !is_nan(b) &&
             (a.real() < b.real() || (a.real() == b.real() && a.imag() < b.imag()));
    } else {
      return a < b;
    }
  }
};

struct Add {
  template <class T>
  T operator()(T a, T b) const {
    if constexpr (std::is_same_v<T, Bool>) {
      return static_cast<T>(a | b);
    } else {
      return static_cast<T>(a + b);
    }
  }
};

struct Multiply {
  template <class T>
  T operator()(T a, T b) const {
    if constexpr (is_complex<T>) {
      // The textbook product, as in NumPy. C's would recover infinities through a slow call.
      return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
    } else {
      return static_cast<T>(a * b);
    }
  }
};

struct Maximum {
  template <class T>
  T operator()(T a, T b) const {
    return (Less{}(b, a) | is_nan(a)) ? a : b;
  }
};

struct Minimum {
  template <class T>
  T operator()(T a, T b) const {
    return (Less{}(a, b) | is_nan(a)) ? a : b;
  }
};

}  // namespace warpbook
