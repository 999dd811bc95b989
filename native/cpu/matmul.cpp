// Batched matrix products: BLAS for floating dtypes unless they are small, plain loops for the
// others.
#include <cmath>

#include "cpu/blas.h"
#include "cpu/interruption.h"
#include "cpu/kernels/elements.h"
#include "cpu/primitives.h"
#include "cpu/scratch.h"
#include "cpu/thread_pool.h"

namespace warpbook {
namespace {

// Up to this many multiplications, a call into BLAS costs more than the product.
constexpr int64_t kTinyProduct = 128;
// Up to this many, loops of our own beat it.
constexpr int64_t kOwnProduct = 1 << 18;
// Products up to this size get a thread each. Larger ones get all the threads in turn.
constexpr int64_t kSmallProduct = 64 * 64 * 64;
// A product goes in blocks, between which it can be interrupted. For each thread, a block has this
// many multiplications times bytes in a number: some tens of milliseconds.
constexpr int64_t kBlockProduct = int64_t{1} << 32;
// OpenBLAS sums about this many terms at a time, so a cut there costs nothing.
constexpr int64_t kTerms = 256;

template <class T>
struct Matrix {
  const T* data;
  int64_t rows, columns;
  int64_t row_stride, column_stride;  // in elements

  Matrix transposed() const { return {data, columns, rows, column_stride, row_stride}; }
  Matrix block(int64_t top, int64_t height, int64_t left, int64_t width) const {
    return {data + top * row_stride + left * column_stride, std::min(height, rows - top),
            std::min(width, columns - left), row_stride, column_stride};
  }
  bool operator==(const Matrix&) const = default;
  bool is_row_major() const {
    return (columns == 1 || column_stride == 1) && (rows == 1 || row_stride >= columns);
  }
  CBLAS_TRANSPOSE transpose() const { return is_row_major() ? CblasNoTrans : CblasTrans; }
  void require_packed() const {
    if (!is_row_major() && !transposed().is_row_major()) {
      throw std::invalid_argument("a matrix is not packed along either axis");
    }
  }
  int64_t leading() const {
    if (!is_row_major()) {
      return transposed().leading();
    }
    return rows == 1 ? columns : row_stride;
  }
};

template <class T>
void multiply_row(const Matrix<T>& a, const Matrix<T>& b, int64_t row, T* out) {
  std::fill_n(out, b.columns, T{});
  for (int64_t k = 0; k < a.columns; ++k) {
    const T factor = a.data[row * a.row_stride + k * a.column_stride];
    const T* line = b.data + k * b.row_stride;
    for (int64_t column = 0; column < b.columns; ++column) {
      out[column] = Add{}(out[column], Multiply{}(factor, line[column * b.column_stride]));
    }
  }
}

// The size of the fewest equal parts of `length` that are at most `most` long.
int64_t even_part(int64_t length, int64_t most) {
  return length <= most ? length : ceil_divide(length, ceil_divide(length, most));
}

// Copies a square matrix's lower triangle to its upper one.
template <class T>
void mirror(T* out, int64_t side) {
  constexpr int64_t kBand = 16;
  const int64_t rows_in_task = kBand * ceil_divide(kGrain, kBand * side);
  ThreadPool::instance().run(ceil_divide(side, rows_in_task), [&](int64_t task) {
    const int64_t end = std::min(side, (task + 1) * rows_in_task);
    for (int64_t top = task * rows_in_task; top < end; top += kBand) {
      for (int64_t column = top + 1; column < side; ++column) {
        for (int64_t row = top; row < std::min(top + kBand, column); ++row) {
          out[row * side + column] = out[column * side + row];
        }
      }
    }
  });
}

// A matrix times its own transpose takes half the work, and comes out exactly symmetric.
template <class T>
void multiply_matrices(const Blas& blas, const Matrix<T>& a, const Matrix<T>& b, T* out) {
  const T zero = 0, one = 1;
  const int64_t a_leading = a.leading(), b_leading = b.leading();
  const int64_t budget =
      kBlockProduct * ThreadPool::instance().size() / (sizeof(T) * (is_complex<T> ? 2 : 1));
  const int64_t terms =
      std::min(a.columns, kTerms * std::max<int64_t>(budget / kTerms / (a.rows * b.columns), 1));
  // Each block of the result packs its operands again, which costs least when it is square.
  const int64_t area = budget / terms;
  const bool is_symmetric = a == b.transposed();
  const int64_t height = even_part(a.rows, std::max<int64_t>(area / b.columns, std::sqrt(area)));
  const int64_t width = is_symmetric ? height : even_part(b.columns, area / height);
  for (int64_t top = 0; top < a.rows; top += height) {
    for (int64_t left = 0; left < (is_symmetric ? top + 1 : b.columns); left += width) {
      for (int64_t term = 0; term < a.columns; term += terms) {
        Interruptible::check();
        const Matrix<T> x = a.block(top, height, term, terms);
        const Matrix<T> y = b.block(term, terms, left, width);
        T* block = out + top * b.columns + left;
        if (is_symmetric && left == top) {
          // As for a vector below, the block is cleared instead of scaled.
          for (int64_t row = 0; term == 0 && row < x.rows; ++row) {
            std::fill_n(block + row * b.columns, row + 1, zero);
          }
          for_type<T>(blas.ssyrk, blas.dsyrk, blas.csyrk, blas.zsyrk)(
              CblasRowMajor, CblasLower, a.transpose(), x.rows, x.columns, factor_for_blas(one),
              x.data, a_leading, factor_for_blas(one), block, b.columns);
        } else {
          for_type<T>(blas.sgemm, blas.dgemm, blas.cgemm, blas.zgemm)(
              CblasRowMajor, a.transpose(), b.transpose(), x.rows, y.columns, x.columns,
              factor_for_blas(one), x.data, a_leading, y.data, b_leading,
              factor_for_blas(term == 0 ? zero : one), block, b.columns);
        }
      }
    }
  }
  if (is_symmetric) {
    mirror(out, a.rows);
  }
}

// One side has a single line.
template <class T>
void multiply_vector(const Blas& blas, const Matrix<T>& a, const Matrix<T>& b, T* out) {
  const T zero = 0, one = 1;
  Interruptible::check();
  const Matrix<T> matrix = b.columns == 1 ? a : b.transposed();
  const Matrix<T> vector = b.columns == 1 ? b : a.transposed();
  const Matrix<T> stored = matrix.is_row_major() ? matrix : matrix.transposed();
  // Scaling by zero would keep a NaN that the memory happened to hold.
  std::fill_n(out, matrix.rows, T{});
  for_type<T>(blas.sgemv, blas.dgemv, blas.cgemv, blas.zgemv)(
      CblasRowMajor, matrix.transpose(), stored.rows, stored.columns, factor_for_blas(one),
      matrix.data, matrix.leading(), vector.data, vector.rows == 1 ? 1 : vector.row_stride,
      factor_for_blas(zero), out, 1);
}

template <class T>
void multiply_small(ProductLoop* loop, Matrix<T> a, Matrix<T> b, T* out) {
  // A matrix times a vector is also that vector times the transposed matrix.
  if ((b.columns == 1 && a.column_stride != 1) || (a.rows == 1 && b.column_stride != 1)) {
    std::tie(a, b) = std::pair(b.transposed(), a.transposed());
  }
  thread_local Scratch scratch;
  const auto patch = [](const Matrix<T>& m) {
    return Patch{m.rows, m.row_stride, m.columns, m.column_stride};
  };
  const int64_t room = (b.rows * std::max(b.columns, kBlock) + a.rows * kBlock) * sizeof(T);
  loop(reinterpret_cast<std::byte*>(out), reinterpret_cast<const std::byte*>(a.data), patch(a),
       reinterpret_cast<const std::byte*>(b.data), patch(b), scratch.reserve(room));
}

// One side of a product: a batch of matrices.
template <class T>
class Stack {
 public:
  Stack(const Operand& operand, const Dims& batch, int64_t rows, int64_t columns)
      : operand_(operand), batch_(batch), rows_(rows), columns_(columns) {
    Dims shape = batch;
    shape.push_back(rows);
    shape.push_back(columns);
    operand.check(shape, dtype_of<T>);
    for (int axis = batch.size(); axis < shape.size(); ++axis) {
      if (shape[axis] > 1 && operand.strides[axis] % kSize != 0) {
        throw std::invalid_argument("a matrix's strides are not whole elements");
      }
    }
  }

  Matrix<T> operator[](int64_t index) const {
    const std::byte* data = operand_.data();
    for (int axis = batch_.size() - 1; axis >= 0; --axis) {
      data += index % batch_[axis] * operand_.strides[axis];
      index /= batch_[axis];
    }
    return {reinterpret_cast<const T*>(data), rows_, columns_,
            operand_.strides[batch_.size()] / kSize, operand_.strides[batch_.size() + 1] / kSize};
  }

 private:
  static constexpr int64_t kSize = sizeof(T);
  const Operand& operand_;
  const Dims& batch_;
  int64_t rows_, columns_;
};

template <class T>
void multiply_stacks(const Product& product, ProductLoop* own) {
  const auto& [dtype, batch, rows, depth, columns, left, right, result] = product;
  const Stack<T> a(left, batch, rows, depth);
  const Stack<T> b(right, batch, depth, columns);
  const int64_t count = batch.product();
  const auto out = elements<T>(result, Dims{count, rows, columns}.product());
  if (out.empty() || depth == 0) {
    std::fill(out.begin(), out.end(), T{});
    return;
  }
  // A long side would need too much scratch memory.
  if (const int64_t work = Dims{rows, depth, columns}.product();
      own != nullptr && work > kTinyProduct && work <= kOwnProduct &&
      std::max({rows, depth, columns}) <= kGrain / 8) {
    const int64_t group = ceil_divide(kOwnProduct, work);
    ThreadPool::instance().run(ceil_divide(count, group), [&](int64_t task) {
      Interruptible::check();
      for (int64_t index = task * group; index < std::min(count, (task + 1) * group); ++index) {
        multiply_small(own, a[index], b[index], &out[index * rows * columns]);
      }
    });
    return;
  }
  if constexpr (std::is_floating_point_v<T> || is_complex<T>) {
    if (const int64_t work = Dims{rows, depth, columns}.product(); work > kTinyProduct) {
      Blas& blas = Blas::instance();
      std::lock_guard lock(blas.mutex);
      const auto multiply = rows > 1 && columns > 1 ? multiply_matrices<T> : multiply_vector<T>;
      a[0].require_packed();
      b[0].require_packed();
      const bool is_shared = count > 1 && work <= kSmallProduct;
      if (is_shared) {
        blas.set_threads(1);  // until the next Blas::instance()
      }
      const int64_t group = is_shared ? ceil_divide(kSmallProduct, work) : count;
      ThreadPool::instance().run(ceil_divide(count, group), [&](int64_t task) {
        for (int64_t index = task * group; index < std::min(count, (task + 1) * group); ++index) {
          multiply(blas, a[index], b[index], &out[index * rows * columns]);
        }
      });
      return;
    }
  }
  const int64_t lines = count * rows;
  const int64_t group = ceil_divide(kGrain, depth * columns);
  ThreadPool::instance().run(ceil_divide(lines, group), [&](int64_t task) {
    const int64_t last = std::min(lines, (task + 1) * group);
    for (int64_t line = task * group; line < last;) {
      const Matrix<T> first = a[line / rows];
      const Matrix<T> second = b[line / rows];
      for (int64_t row = line % rows; row < rows && line < last; ++row, ++line) {
        Interruptible::check();
        multiply_row(first, second, row, &out[line * columns]);
      }
    }
  });
}

}  // namespace

void matmul(const Product& product, const KernelTable& table) {
  dispatch(product.dtype,
           [&]<class T>() { multiply_stacks<T>(product, table.product_loop(dtype_of<T>)); });
}

}  // namespace warpbook
