// The C library's cube root can miss an exact answer, such as that of 27, by one place.
#pragma once

#include <cmath>

namespace warpbook {

struct CubeRoot {
  template <class T>
  T operator()(T x) const {
    const long double root = std::cbrt(static_cast<double>(x));
    if (root == 0 || !std::isfinite(root)) {
      return static_cast<T>(root);
    }
    return static_cast<T>(root - (root - x / (root * root)) / 3);
  }
};

}  // namespace warpbook
