#include "cpu/fft/lines.h"

#include <ducc0/infra/simd.h>
#include <ducc0/math/unity_roots.h>

#include <algorithm>
#include <complex>

#include "cpu/kernels/simd.h"
#include "cpu/scratch.h"

namespace warpbook {
namespace {

// Between these, the lanes are worth filling and still fit in the L2 cache.
constexpr int64_t kShortest = 16;
constexpr int64_t kLongest = 8192;
constexpr int64_t kWorthSplitting = 1 << 16;
// Numbers in one task of the thread pool.
constexpr int64_t kTask = 1 << 16;
// Columns are read this many bytes wide, and fetched this many rows ahead.
constexpr int64_t kPanelBytes = 256;
constexpr int64_t kAhead = 6;

template <class Real>
class Lines {
 public:
  using Vector = xsimd::batch<Real>;
  static constexpr int64_t kLanes = Vector::size;

  // A line has `length` complex numbers, or twice as many reals taken in pairs.
  Lines(const FourierJob& job, const Plan<Real>& plan)
      : job_(job),
        plan_(plan),
        length_(plan.length()),
        // The padding keeps groups from sharing cache sets.
        pitch_(2 * length_ + 10),
        in_(reinterpret_cast<const Real*>(job.input.data)),
        out_(reinterpret_cast<Real*>(job.output.data)) {}

  void transform_rows(int64_t rows) const {
    const bool is_real = job_.kind == FourierKind::RealToComplex;
    const Roots roots(is_real ? 2 * length_ : 1);
    std::vector<ducc0::Cmplx<Real>> twiddles(is_real ? length_ / 2 + 1 : 0);
    for (size_t at = 0; at < twiddles.size(); ++at) {
      twiddles[at] = roots[at];
    }
    const int64_t width = 2 * (length_ + is_real);
    share((rows + kLanes - 1) / kLanes, 1, [&](int64_t group, Vector* held) {
      // Spare lanes repeat the last row.
      const Real* from[kLanes];
      Real* to[kLanes];
      for (int64_t lane = 0; lane < kLanes; ++lane) {
        const int64_t row = std::min(group * kLanes + lane, rows - 1);
        from[lane] = in_ + row * 2 * length_;
        to[lane] = out_ + row * width;
      }
      read_rows(held, from, 2 * length_);
      Vector* result = run(held, held + pitch_);
      if (is_real) {
        untangle(held, result, twiddles);
        result = held;
      }
      write_rows(to, result, width);
    });
  }

  // For the shape (outer, length, inner), where `inner` is a multiple of the lanes.
  void transform_columns(int64_t outer, int64_t inner) const {
    for_each_panel(outer, inner, [&](const Panel& panel) {
      along(panel, reinterpret_cast<std::complex<Real>*>(out_),
            [](auto* at, Vector* parts) { Complexes(parts[0], parts[1]).store_unaligned(at); });
    });
  }

  // The first half of transforms of length × inner numbers. It writes the columns as rows, times
  // their twiddle factors, so that transforming the columns of that finishes the work.
  void begin_long_lines(int64_t outer, int64_t inner) const {
    const Roots roots(length_ * inner);
    const auto root = [&](int64_t power) {
      const auto value = roots[power];
      return std::complex<Real>(value.r, job_.forward ? -value.i : value.i);
    };
    std::vector<std::complex<Real>> across(length_ * kLanes);
    for (int64_t at = 0; at < std::ssize(across); ++at) {
      across[at] = root(at / kLanes * (at % kLanes));
    }
    for_each_panel(outer, inner, [&](const Panel& panel) {
      for (int64_t group = 0; group < panel.groups; ++group) {
        const int64_t column = panel.left + group * kLanes;
        Vector* line = panel.held + group * pitch_;
        for (int64_t at = 0; at < length_; ++at) {
          const Complexes twiddles =
              Complexes::load_unaligned(&across[at * kLanes]) * Complexes(root(at * column));
          const Complexes product = Complexes(line[2 * at], line[2 * at + 1]) * twiddles;
          line[2 * at] = product.real();
          line[2 * at + 1] = product.imag();
        }
        Real* to[kLanes];
        for (int64_t lane = 0; lane < kLanes; ++lane) {
          to[lane] = out_ + 2 * (panel.top + (column + lane) * length_);
        }
        write_rows(to, line, 2 * length_);
      }
    });
  }

 private:
  using Complexes = xsimd::batch<std::complex<Real>>;
  using Roots = ducc0::UnityRoots<Real, ducc0::Cmplx<Real>>;

  // Neighbouring columns, and where they are held. Positions count complex numbers.
  struct Panel {
    int64_t top, left, inner, groups;
    Vector* held;
  };

  // Calls move(a group's place in `array`, its place in the panel) for each row and group.
  void along(const Panel& panel, auto* array, auto move) const {
    const auto [top, left, inner, groups, held] = panel;
    auto* corner = array + top + left;
    for (int64_t row = 0; row < length_; ++row) {
      const auto* ahead = corner + std::min(row + kAhead, length_ - 1) * inner;
      for (int64_t group = 0; group < groups; ++group) {
        __builtin_prefetch(ahead + group * kLanes);
        move(corner + row * inner + group * kLanes, held + group * pitch_ + 2 * row);
      }
    }
  }

  // Calls finish(panel) with the transforms of each panel of the input's columns.
  void for_each_panel(int64_t outer, int64_t inner, auto finish) const {
    constexpr int64_t kGroups = kPanelBytes / sizeof(Complexes);
    const int64_t panels = (inner / kLanes + kGroups - 1) / kGroups;
    share(outer * panels, kGroups, [&](int64_t item, Vector* held) {
      const int64_t left = item % panels * kGroups * kLanes;
      const Panel panel{item / panels * length_ * inner, left, inner,
                        std::min(kGroups, (inner - left) / kLanes), held};
      along(panel, reinterpret_cast<const std::complex<Real>*>(in_), [](auto* at, Vector* parts) {
        const auto values = Complexes::load_unaligned(at);
        parts[0] = values.real();
        parts[1] = values.imag();
      });
      for (Vector* line = held; line < held + panel.groups * pitch_; line += pitch_) {
        if (const Vector* result = run(line, held + kGroups * pitch_); result != line) {
          std::copy_n(result, 2 * length_, line);
        }
      }
      finish(panel);
    });
  }

  // Calls work(item, memory) with room for `groups` groups of lines, and then the plan's own.
  void share(int64_t items, int64_t groups, auto work) const {
    const int64_t together = std::max<int64_t>(1, kTask / (groups * kLanes * pitch_));
    job_.threads.run((items + together - 1) / together, [&](int64_t task) {
      thread_local Scratch scratch;
      const int64_t room = groups * pitch_ + 2 * plan_.bufsize();
      auto* held = reinterpret_cast<Vector*>(scratch.reserve(room * sizeof(Vector)));
      for (int64_t item = task * together; item < std::min(items, (task + 1) * together); ++item) {
        work(item, held);
      }
    });
  }

  // The result is in `line` or in `spare`.
  Vector* run(Vector* line, Vector* spare) const {
    using Theirs = ducc0::Cmplx<typename ducc0::simd_select<Real, kLanes>::type>;
    static_assert(sizeof(Theirs) == 2 * sizeof(Vector));
    return reinterpret_cast<Vector*>(plan_.exec(reinterpret_cast<Theirs*>(line),
                                                reinterpret_cast<Theirs*>(spare),
                                                static_cast<Real>(job_.scale), job_.forward));
  }

  // Where the width is no multiple of the lanes, the last square overlaps the one before it.
  static void read_rows(Vector* held, const Real* const* rows, int64_t width) {
    for (int64_t next = 0; next < width; next += kLanes) {
      const int64_t column = std::min(next, width - kLanes);
      Vector square[kLanes];
      for (int64_t lane = 0; lane < kLanes; ++lane) {
        square[lane] = Vector::load_unaligned(rows[lane] + column);
      }
      xsimd::transpose(square, square + kLanes);
      for (int64_t lane = 0; lane < kLanes; ++lane) {
        held[column + lane] = square[lane];
      }
    }
  }

  static void write_rows(Real* const* rows, const Vector* held, int64_t width) {
    for (int64_t next = 0; next < width; next += kLanes) {
      const int64_t column = std::min(next, width - kLanes);
      Vector square[kLanes];
      for (int64_t lane = 0; lane < kLanes; ++lane) {
        square[lane] = held[column + lane];
      }
      xsimd::transpose(square, square + kLanes);
      for (int64_t lane = 0; lane < kLanes; ++lane) {
        square[lane].store_unaligned(rows[lane] + column);
      }
    }
  }

  // Makes the spectrum of the reals from that of their pairs. `to` may be `from`.
  void untangle(Vector* to, const Vector* from,
                const std::vector<ducc0::Cmplx<Real>>& twiddles) const {
    const Vector half(Real{0.5});
    const Vector evens = from[0], odds = from[1];
    for (int64_t low = 1, high = length_ - 1; low <= high; ++low, --high) {
      const Vector a = from[2 * low], b = from[2 * low + 1];
      const Vector c = from[2 * high], d = from[2 * high + 1];
      const Vector cosine(twiddles[low].r), sine(twiddles[low].i);
      const Vector real = (b + d) * cosine + (c - a) * sine;
      const Vector imaginary = (c - a) * cosine - (b + d) * sine;
      to[2 * low] = half * (a + c + real);
      to[2 * low + 1] = half * (b - d + imaginary);
      to[2 * high] = half * (a + c - real);
      to[2 * high + 1] = half * (imaginary - (b - d));
    }
    to[0] = evens + odds;
    to[2 * length_] = evens - odds;
    to[1] = to[2 * length_ + 1] = Vector(Real{0});
  }

  const FourierJob& job_;
  const Plan<Real>& plan_;
  int64_t length_, pitch_;
  const Real* in_;
  Real* out_;
};

// Transforms long complex rows as the columns of a nearly square matrix, twice.
template <class Real>
bool transform_long_rows(FourierJob job, Planner<Real>* plan_for, int64_t rows, int64_t length) {
  constexpr int64_t kLanes = Lines<Real>::kLanes;
  int64_t side = static_cast<int64_t>(std::sqrt(length)) / kLanes * kLanes;
  while (side >= kShortest && length % (side * kLanes) != 0) {
    side -= kLanes;
  }
  if (side < kShortest || length / side > kLongest || job.input.data == job.output.data) {
    return false;
  }
  Lines<Real>(job, *plan_for(side)).begin_long_lines(rows, length / side);
  job.input = job.output;
  job.scale = 1;
  Lines<Real>(job, *plan_for(length / side)).transform_columns(rows, side);
  return true;
}

}  // namespace

template <class Real>
bool transform_lines(const FourierJob& job, Planner<Real>* plan_for) {
  constexpr int64_t kLanes = Lines<Real>::kLanes;
  const bool is_real = job.kind == FourierKind::RealToComplex;
  const int64_t axis = job.axes[0];
  const int64_t extent = job.input.shape[axis];
  const int64_t length = is_real ? extent / 2 : extent;
  int64_t outer = 1, inner = 1;
  for (int64_t other = 0; other < std::ssize(job.input.shape); ++other) {
    (other < axis ? outer : inner) *= other == axis ? 1 : job.input.shape[other];
  }
  if (!job.input.is_packed((is_real ? 1 : 2) * sizeof(Real)) ||
      !job.output.is_packed(2 * sizeof(Real))) {
    return false;
  }
  if (length > kLongest) {
    return !is_real && inner == 1 && length >= kWorthSplitting &&
           transform_long_rows<Real>(job, plan_for, outer, length);
  }
  const bool suits = length >= kShortest &&
                     (!is_real || (job.forward && extent % 2 == 0 && inner == 1)) &&
                     (inner == 1 ? outer >= 4 * kLanes : inner % kLanes == 0);
  if (suits) {
    const auto plan = plan_for(length);
    const Lines<Real> lines(job, *plan);
    inner == 1 ? lines.transform_rows(outer) : lines.transform_columns(outer, inner);
  }
  return suits;
}

template bool transform_lines<float>(const FourierJob&, Planner<float>*);
template bool transform_lines<double>(const FourierJob&, Planner<double>*);

}  // namespace warpbook
