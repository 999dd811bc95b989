// Calls ducc's FFT. Only its BSD-licensed files are used. Built once for each precision, so that
// the two slow compilations run side by side.
#include "cpu/fft/module.h"

#include <ducc0/fft/fftnd_impl.h>

#include "cpu/fft/lines.h"
#include "cpu/fft/long_reals.h"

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
ducc0::vfmav<T> view(const FourierSide& side) {
  std::vector<ptrdiff_t> strides;
  for (int64_t stride : side.strides) {
    strides.push_back(stride / static_cast<int64_t>(sizeof(T)));
  }
  return ducc0::vfmav<T>(reinterpret_cast<T*>(side.data),
                         std::vector<size_t>(side.shape.begin(), side.shape.end()), strides);
}

std::shared_ptr<const Plan<Real>> plan_for(size_t length) {
  return ducc0::detail_fft::get_plan<Plan<Real>>(length);
}

// The innermost axis goes first, since it is the cheapest to read from another array.
void transform_complex(const FourierJob& whole) {
  FourierJob job = whole;
  std::vector<int64_t> axes(job.axes.begin(), job.axes.end());
  std::ranges::sort(axes, std::greater{});
  for (const int64_t& axis : axes) {
    job.axes = {&axis, 1};
    if (!transform_lines<Real>(job, plan_for)) {
      ducc0::c2c<Real>(view<Complex>(job.input), view<Complex>(job.output),
                       {static_cast<size_t>(axis)}, job.forward, static_cast<Real>(job.scale),
                       job.threads.count);
    }
    job.input = job.output;
    job.scale = 1;
  }
}

}  // namespace
}  // namespace warpbook

extern "C" [[gnu::visibility("default")]] void WARPBOOK_ENTRY(const warpbook::FourierJob& job) {
  using namespace warpbook;
  SharedPool pool(job.threads);
  const ducc0::ScopedUseThreadPool use_pool(pool);
  const auto axis = static_cast<size_t>(job.axes[0]);
  const auto scale = static_cast<Real>(job.scale);
  if (job.kind == FourierKind::Complex) {
    transform_complex(job);
  } else if (transform_long_reals<Real>(job, transform_complex)) {
    return;
  } else if (job.kind == FourierKind::ComplexToReal) {
    ducc0::c2r<Real>(view<Complex>(job.input), view<Real>(job.output), axis, job.forward, scale,
                     job.threads.count);
  } else if (!transform_lines<Real>(job, plan_for)) {
    ducc0::r2c<Real>(view<Real>(job.input), view<Complex>(job.output), axis, job.forward, scale,
                     job.threads.count);
  }
}
