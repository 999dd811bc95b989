// NumPy's remainders and floored quotients of two elements.
#pragma once

#include <cmath>
#include <type_traits>

namespace warpbook {

// An integer divided by 0 gives 0, as in NumPy. Dividing the lowest one by -1 would trap.
template <class T>
bool would_trap(T divisor) {
  return divisor == 0 || (std::is_signed_v<T> && divisor == static_cast<T>(-1));
}

template <class T>
bool signs_differ(T remainder, T divisor) {
  if constexpr (std::is_signed_v<T>) {
    return remainder != 0 && (remainder < 0) != (divisor < 0);
  } else {
    return false;
  }
}

struct Fmod {
  template <class T>
  T operator()(T a, T b) const {
    if constexpr (std::is_integral_v<T>) {
      return would_trap(b) ? T{0} : static_cast<T>(a % b);
    } else {
      return std::fmod(a, b);
    }
  }
};

struct Remainder {
  template <class T>
  T operator()(T a, T b) const {
    const T rest = Fmod{}(a, b);
    if constexpr (!std::is_integral_v<T>) {
      if (rest == 0) {
        return std::copysign(T{0}, b);
      }
    }
    return signs_differ(rest, b) ? static_cast<T>(rest + b) : rest;
  }
};

struct FloorDivide {
  template <class T>
  T operator()(T a, T b) const {
    if constexpr (std::is_integral_v<T>) {
      return would_trap(b) ? a * b : a / b - signs_differ<T>(a % b, b);
    } else {
      if (b == 0) {
        return a / b;
      }
      // floor(a / b) is wrong when the quotient rounds up to a whole number, as 1 / 0.1 does.
      const T rest = std::fmod(a, b);
      const T quotient = (a - rest) / b - signs_differ(rest, b);
      if (quotient == 0) {
        return std::copysign(T{0}, a / b);
      }
      const T whole = std::floor(quotient);
      return quotient - whole > T{0.5} ? whole + 1 : whole;
    }
  }
};

}  // namespace warpbook
