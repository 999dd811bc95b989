// Finds the first extreme of each row in one reading: the extreme of each chunk by the SIMD
// reduction, and then the place within the first chunk that has the row's.
#include "cpu/interruption.h"
#include "cpu/kernels/elements.h"
#include "cpu/primitives.h"
#include "cpu/thread_pool.h"

namespace warpbook {
namespace {

constexpr int64_t kChunk = 512;
constexpr int64_t kPiece = 64 * kChunk;
// Shorter rows are not worth a reduction.
constexpr int64_t kShortRow = 16;

template <class T, bool IsMaximum>
class Locator {
 public:
  explicit Locator(RowLoop* reduce) : reduce_(reduce) {}

  void run(const T* in, int64_t rows, int64_t length, int64_t* out) const {
    const int64_t pieces = ceil_divide(length, kPiece), count = rows * pieces;
    std::vector<int64_t> places(pieces > 1 ? count : 0);
    const int64_t group = ceil_divide(kPiece, length);
    ThreadPool::instance().run(ceil_divide(count, group), [&](int64_t task) {
      Interruptible::check();
      if (pieces > 1) {
        const int64_t start = task % pieces * kPiece;
        places[task] =
            start + in_piece(in + task / pieces * length + start, std::min(kPiece, length - start));
        return;
      }
      for (int64_t row = task * group; row < std::min(rows, (task + 1) * group); ++row) {
        out[row] = in_piece(in + row * length, length);
      }
    });
    for (int64_t row = 0; pieces > 1 && row < rows; ++row) {
      const int64_t* own = &places[row * pieces];
      out[row] = own[first_best(pieces, [&](int64_t at) { return in[row * length + own[at]]; })];
    }
  }

 private:
  // The first NaN beats everything.
  static int64_t first_best(int64_t count, auto value_at) {
    T best = value_at(0);
    int64_t place = 0;
    for (int64_t at = 1; at < count && !is_nan(best); ++at) {
      const T value = value_at(at);
      if (is_nan(value)) {
        return at;
      }
      // In arithmetic, since a branch here could not be predicted.
      place += (at - place) * (IsMaximum ? value > best : value < best);
      best = IsMaximum ? std::max(best, value) : std::min(best, value);
    }
    return place;
  }

  void reduce(T* out, const T* in, int64_t rows, int64_t length) const {
    reduce_(reinterpret_cast<std::byte*>(out), reinterpret_cast<const std::byte*>(in), rows,
            length);
  }

  int64_t in_piece(const T* in, int64_t length) const {
    if (length < kShortRow) {
      return first_best(length, [&](int64_t at) { return in[at]; });
    }
    T extremes[kPiece / kChunk];
    const int64_t whole = length / kChunk, rest = length % kChunk;
    reduce(extremes, in, whole, kChunk);
    if (rest > 0) {
      reduce(extremes + whole, in + whole * kChunk, 1, rest);
    }
    const int64_t chunk = first_best(whole + (rest > 0), [&](int64_t at) { return extremes[at]; });
    const auto is_extreme = [best = extremes[chunk]](T x) { return x == best || is_nan(x); };
    return std::find_if(in + chunk * kChunk, in + length - 1, is_extreme) - in;
  }

  RowLoop* reduce_;
};

}  // namespace

void locate_extremes(const Location& location, const KernelTable& table) {
  const int64_t rows = location.rows, length = location.length;
  if (rows < 1 || length < 1) {
    throw std::invalid_argument("there is no extreme among no elements");
  }
  dispatch<IntegersAnd<Bool, float, double>>(location.dtype, [&]<class T>() {
    const int64_t size = Dims{rows, length}.product();
    location.input.check({size}, location.dtype);
    if (size > 1 && location.input.strides[0] != sizeof(T)) {
      throw std::invalid_argument("the rows are not packed");
    }
    const T* in = location.input.data<T>();
    int64_t* out = elements<int64_t>(location.output, rows).data();
    if (location.is_maximum) {
      Locator<T, true>(table.row_loop("maximum", location.dtype)).run(in, rows, length, out);
    } else {
      Locator<T, false>(table.row_loop("minimum", location.dtype)).run(in, rows, length, out);
    }
  });
}

}  // namespace warpbook
