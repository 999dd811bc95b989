// Checks a transform and hands it to the FFT module for the SIMD level.
#include <map>

#include "cpu/library.h"
#include "cpu/primitives.h"
#include "cpu/thread_pool.h"

namespace warpbook {
namespace {

FourierModule* find_module(const std::string& simd_level, bool single_precision) {
  static std::mutex mutex;
  static std::map<std::string, Library> modules;
  // ducc measured no faster with AVX-512 than with AVX2, and each build takes a minute.
  const std::string name = "fft_" + (simd_level == "avx512" ? "avx2" : simd_level);
  std::lock_guard lock(mutex);
  if (!modules.contains(name)) {
    modules.emplace(name, Library::beside_addon(name));
  }
  return modules.at(name).find<FourierModule>(single_precision ? "warpbook_fourier_float"
                                                               : "warpbook_fourier_double");
}

void check_side(const Operand& operand, const Dims& shape, DType dtype) {
  operand.check(shape, dtype);
  for (int axis = 0; axis < shape.size(); ++axis) {
    if (shape[axis] > 1 && operand.strides[axis] % size_of(dtype) != 0) {
      throw std::invalid_argument("a transform's strides are not whole elements");
    }
  }
}

}  // namespace

void fourier(const Transform& transform, const std::string& simd_level) {
  const auto& [kind, single, forward, scale, shape, axes, input, output] = transform;
  const auto outside = [&](int64_t axis) { return axis < 0 || axis >= transform.shape.size(); };
  if (axes.size() == 0 || (kind != FourierKind::Complex && axes.size() != 1) ||
      std::any_of(axes.begin(), axes.end(), outside)) {
    throw std::invalid_argument("a transform's axes are malformed");
  }
  if (shape.product() == 0) {
    return;
  }
  Dims half_shape = shape;
  if (kind != FourierKind::Complex) {
    half_shape[axes[0]] = shape[axes[0]] / 2 + 1;
  }
  const auto checked = [&](const Operand& operand, bool real) -> FourierSide {
    const Dims& extents = real ? transform.shape : half_shape;
    check_side(operand, extents,
               transform.single_precision ? (real ? DType::Float32 : DType::Complex64)
                                          : (real ? DType::Float64 : DType::Complex128));
    return {operand.data(),
            {extents.begin(), extents.end()},
            {operand.strides.begin(), operand.strides.end()}};
  };
  const Threads threads{ThreadPool::instance().size(),
                        [](size_t tasks, const std::function<void(size_t)>& task) {
                          ThreadPool::instance().run(static_cast<int64_t>(tasks), task);
                        }};
  find_module(simd_level, single)({kind,
                                   forward,
                                   scale,
                                   {axes.begin(), axes.end()},
                                   checked(input, kind == FourierKind::RealToComplex),
                                   checked(output, kind == FourierKind::ComplexToReal),
                                   threads});
}

}  // namespace warpbook
