#include "cpu/fft/long_reals.h"

#include <ducc0/infra/useful_macros.h>
#include <ducc0/math/unity_roots.h>

#include <algorithm>
#include <complex>
#include <memory>

namespace warpbook {
namespace {

constexpr int64_t kShortest = 1 << 17;
// Pairs of frequencies in one task of the thread pool.
constexpr int64_t kTask = 1 << 13;

// A row has `2 * half` reals, which in pairs are `half` complex numbers.
template <class Real>
class LongReals {
 public:
  using Complex = std::complex<Real>;

  LongReals(const FourierJob& job, FourierModule* transform_complex, int64_t half)
      : job_(job), transform_complex_(transform_complex), half_(half), roots_(2 * half) {}

  void to_spectrum(Complex* pairs, Complex* spectrum) const {
    transform(pairs, spectrum);
    const Complex first = spectrum[0];
    spectrum[0] = first.real() + first.imag();
    spectrum[half_] = first.real() - first.imag();
    mix(spectrum, spectrum, Real{0.5}, -1);
  }

  void from_spectrum(const Complex* spectrum, Complex* pairs, Complex* spare) const {
    const Real first = spectrum[0].real(), last = spectrum[half_].real();
    spare[0] = {first + last, first - last};
    mix(spectrum, spare, 1, 1);
    transform(spare, pairs);
  }

 private:
  void transform(Complex* from, Complex* to) const {
    const int64_t axis = 0, stride = sizeof(Complex);
    const auto side = [&](Complex* data) -> FourierSide {
      return {reinterpret_cast<std::byte*>(data), {&half_, 1}, {&stride, 1}};
    };
    transform_complex_({FourierKind::Complex,
                        job_.forward,
                        job_.scale,
                        {&axis, 1},
                        side(from),
                        side(to),
                        job_.threads});
  }

  // Goes between the spectrum of the pairs and that of the reals, in the direction of `sign`.
  void mix(const Complex* from, Complex* to, Real factor, Real sign) const {
    const int64_t middle = half_ / 2;
    job_.threads.run((middle + kTask - 1) / kTask, [&](int64_t task) {
      for (int64_t low = task * kTask + 1; low <= std::min(middle, (task + 1) * kTask); ++low) {
        const Complex root = roots_[low];
        const Real cosine = root.real(), sine = root.imag();
        const Complex mirrored = std::conj(from[half_ - low]);
        const Complex even = from[low] + mirrored, odd = from[low] - mirrored;
        const Complex turned(-odd.real() * sine - sign * odd.imag() * cosine,
                             sign * odd.real() * cosine - odd.imag() * sine);
        to[low] = factor * (even + turned);
        to[half_ - low] = factor * std::conj(even - turned);
      }
    });
  }

  const FourierJob& job_;
  FourierModule* transform_complex_;
  int64_t half_;
  ducc0::UnityRoots<Real, Complex> roots_;
};

}  // namespace

template <class Real>
bool transform_long_reals(const FourierJob& job, FourierModule* transform_complex) {
  using Complex = std::complex<Real>;
  const bool is_from_reals = job.kind == FourierKind::RealToComplex;
  const FourierSide& reals = is_from_reals ? job.input : job.output;
  const FourierSide& spectra = is_from_reals ? job.output : job.input;
  const int64_t length = reals.shape.back(), half = length / 2;
  if (length < kShortest || length % 2 != 0 || job.forward != is_from_reals ||
      job.axes[0] != std::ssize(reals.shape) - 1 || !reals.is_packed(sizeof(Real)) ||
      !spectra.is_packed(sizeof(Complex))) {
    return false;
  }
  int64_t rows = 1;
  for (int64_t extent : reals.shape.first(reals.shape.size() - 1)) {
    rows *= extent;
  }
  const LongReals<Real> transformer(job, transform_complex, half);
  const std::unique_ptr<Real[]> spare(is_from_reals ? nullptr : new Real[length]);
  for (int64_t row = 0; row < rows; ++row) {
    Complex* pairs = reinterpret_cast<Complex*>(reals.data) + row * half;
    Complex* spectrum = reinterpret_cast<Complex*>(spectra.data) + row * (half + 1);
    if (is_from_reals) {
      transformer.to_spectrum(pairs, spectrum);
    } else {
      transformer.from_spectrum(spectrum, pairs, reinterpret_cast<Complex*>(spare.get()));
    }
  }
  return true;
}

template bool transform_long_reals<float>(const FourierJob&, FourierModule*);
template bool transform_long_reals<double>(const FourierJob&, FourierModule*);

}  // namespace warpbook
