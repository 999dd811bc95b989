// Calls ducc's FFT. Only its BSD-licensed files are used. Built once for each precision, so that
// the two slow compilations run side by side.
#include "cpu/fft/module.h"

#include <ducc0/fft/fftnd_impl.h>

namespace warpbook {
namespace {

using Real = WARPBOOK_REAL;
using Complex = std::complex<Real>;

class SharedPool final : public ducc0::thread_pool {
 public:
  explicit SharedPool(const Threads& threads) : threads_(threads) {}

  size_t nthreads() const override { return threads_.count - 1; }
  size_t adjust_nthreads(size_t wanted) const override {
    const size_t available = nested_ ? 1 : threads_.count;
    return wanted == 0 ? available : std::min(wanted, available);
  }
  void submit(std::function<void()> work) override { work(); }
  void parallel_for(size_t count, std::function<void(size_t)> work) override {
    threads_.run(count, [&](size_t index) {
      const bool outer = std::exchange(nested_, true);
      work(index);
      nested_ = outer;
    });
  }

 private:
  const Threads& threads_;
  static inline thread_local bool nested_ = false;
};

template <class T>
ducc0::vfmav<T> view(const Operand& operand, const Dims& shape) {
  std::vector<ptrdiff_t> strides;
  for (int64_t stride : operand.strides) {
    strides.push_back(stride / static_cast<int64_t>(sizeof(T)));
  }
  return ducc0::vfmav<T>(operand.data<T>(), std::vector<size_t>(shape.begin(), shape.end()),
                         strides);
}

}  // namespace
}  // namespace warpbook

extern "C" [[gnu::visibility("default")]] void WARPBOOK_ENTRY(const warpbook::Transform& transform,
                                                              const warpbook::Dims& half_shape,
                                                              const warpbook::Threads& threads) {
  using namespace warpbook;
  SharedPool pool(threads);
  const ducc0::ScopedUseThreadPool use_pool(pool);
  const auto& [kind, single_precision, forward, scale, shape, axes, in, out] = transform;
  const auto factor = static_cast<Real>(scale);
  switch (kind) {
    case FourierKind::Complex:
      ducc0::c2c<Real>(view<Complex>(in, shape), view<Complex>(out, shape),
                       std::vector<size_t>(axes.begin(), axes.end()), forward, factor,
                       threads.count);
      break;
    case FourierKind::RealToComplex:
      ducc0::r2c<Real>(view<Real>(in, shape), view<Complex>(out, half_shape),
                       static_cast<size_t>(axes[0]), forward, factor, threads.count);
      break;
    case FourierKind::ComplexToReal:
      ducc0::c2r<Real>(view<Complex>(in, half_shape), view<Real>(out, shape),
                       static_cast<size_t>(axes[0]), forward, factor, threads.count);
      break;
  }
}
