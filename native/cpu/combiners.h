// The operations that scans and a ufunc's `at` apply to one element after another.
#pragma once

#include <functional>
#include <stdexcept>

#include "cpu/kernels/elements.h"
#include "cpu/primitives.h"

namespace warpbook {

// Calls visit<Combine>() with the function that `combiner` names.
template <class T>
void dispatch_combiner(Combiner combiner, auto visit) {
  const auto offer = [&]<class Combine>(Combiner name, Combine) {
    if (combiner == name) {
      visit.template operator()<Combine>();
    }
    return combiner == name;
  };
  bool is_done = offer(Combiner::Add, Add{}) || offer(Combiner::Multiply, Multiply{}) ||
                 offer(Combiner::Maximum, Maximum{}) || offer(Combiner::Minimum, Minimum{});
  if constexpr (std::is_arithmetic_v<T>) {
    is_done = is_done || offer(Combiner::Subtract, std::minus<T>{});
  }
  if constexpr (std::is_same_v<T, float> || std::is_same_v<T, double>) {
    is_done = is_done || offer(Combiner::Divide, std::divides<T>{});
  } else if constexpr (std::is_integral_v<T>) {
    is_done = is_done || offer(Combiner::And, std::bit_and<T>{}) ||
              offer(Combiner::Or, std::bit_or<T>{}) || offer(Combiner::Xor, std::bit_xor<T>{});
  }
  if (!is_done) {
    throw std::invalid_argument("this dtype has no such combiner");
  }
}

}  // namespace warpbook
