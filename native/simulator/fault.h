// What ends a simulated kernel early, or makes the simulated driver refuse a call.
#pragma once

#include <stdexcept>
#include <string>

#include "cuda/api.h"

namespace warpbook::simulator {

struct Fault : std::runtime_error {
  Fault(int status, const std::string& message) : std::runtime_error(message), status(status) {}
  int status;
};

// Joins strings and numbers.
template <class... Parts>
std::string text(const Parts&... parts) {
  std::string joined;
  const auto append = [&]<class Part>(const Part& part) {
    if constexpr (std::is_arithmetic_v<Part>) {
      joined += std::to_string(part);
    } else {
      joined += part;
    }
  };
  (append(parts), ...);
  return joined;
}

}  // namespace warpbook::simulator
