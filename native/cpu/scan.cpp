// Running sums, products and extremes. Each line goes in order, so the result is NumPy's to the
// last bit.
#include "cpu/combiners.h"
#include "cpu/primitives.h"
#include "cpu/thread_pool.h"

namespace warpbook {
namespace {

template <class T, class Combine>
void scan_columns(const T* in, T* out, int64_t length, int64_t stride, int64_t width) {
  if (stride == 1) {
    T sum = out[0] = in[0];
    for (int64_t index = 1; index < length; ++index) {
      out[index] = sum = Combine{}(sum, in[index]);
    }
    return;
  }
  std::copy_n(in, width, out);
  for (int64_t row = stride; row < length * stride; row += stride) {
    for (int64_t column = 0; column < width; ++column) {
      out[row + column] = Combine{}(out[row - stride + column], in[row + column]);
    }
  }
}

}  // namespace

void accumulate(Combiner combiner, DType dtype, const Dims& shape, std::span<std::byte> input,
                std::span<std::byte> output) {
  if (shape.size() != 3) {
    throw std::invalid_argument("a scan needs three extents");
  }
  const int64_t size = shape.product();
  if (size == 0) {
    return;
  }
  const int64_t length = shape[1];
  const int64_t inner = shape[2];
  const int64_t width = std::min(inner, 2 * kTile);
  const int64_t strips = ceil_divide(inner, width);
  const int64_t lines = shape[0] * strips;
  const int64_t group = ceil_divide(kGrain, length * width);
#ifdef WARPBOOK_HAS_QUAD
  using Scanned = ComputedAnd<Quad>;
#else
  using Scanned = AllTypes;
#endif
  dispatch<Scanned>(dtype, [&]<class T>() {
    const T* in = elements<T>(input, size).data();
    T* out = elements<T>(output, size).data();
    decltype(&scan_columns<T, Add>) scan = nullptr;
    dispatch_combiner<T>(combiner, [&]<class Combine>() { scan = scan_columns<T, Combine>; });
    ThreadPool::instance().run(ceil_divide(lines, group), [&](int64_t task) {
      for (int64_t line = task * group; line < std::min(lines, (task + 1) * group); ++line) {
        const int64_t column = line % strips * width;
        const int64_t start = line / strips * length * inner + column;
        scan(in + start, out + start, length, inner, std::min(width, inner - column));
      }
    });
  });
}

}  // namespace warpbook
