// The contract between the addon and a module that holds ducc's FFT for one SIMD level.
#pragma once

#include <functional>

#include "cpu/primitives.h"

namespace warpbook {

struct Threads {
  int count;
  void (*run)(size_t tasks, const std::function<void(size_t)>& task);
};

// The transform has been checked. `half_shape` is the shape of its complex side.
using FourierModule = void(const Transform& transform, const Dims& half_shape,
                           const Threads& threads);

}  // namespace warpbook
