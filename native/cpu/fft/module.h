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
