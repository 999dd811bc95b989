// The contract between the addon and a module that holds ducc's FFT for one SIMD level. It includes
// nothing of the project's, because a module takes a minute to compile.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>

namespace warpbook {

enum class FourierKind { Complex, RealToComplex, ComplexToReal };

struct Threads {
  int count;
  void (*run)(size_t tasks, const std::function<void(size_t)>& task);
};

struct FourierSide {
  std::byte* data;
  std::span<const int64_t> shape;
  std::span<const int64_t> strides;  // in bytes

  bool is_packed(int64_t itemsize) const {
    for (int64_t axis = std::ssize(shape), stride = itemsize; axis-- > 0; stride *= shape[axis]) {
      if (shape[axis] > 1 && strides[axis] != stride) {
        return false;
      }
    }
    return true;
  }
};

// A transform that has been checked.
struct FourierJob {
  FourierKind kind;
  bool forward;
  double scale;
  std::span<const int64_t> axes;
  FourierSide input, output;
  Threads threads;
};

using FourierModule = void(const FourierJob& job);

}  // namespace warpbook
