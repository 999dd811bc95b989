// Batched matrix products: BLAS for floating dtypes, plain loops for the others.
#include "cpu/blas.h"
#include "cpu/interruption.h"
#include "cpu/kernels/elements.h"
#include "cpu/primitives.h"
#include "cpu/thread_pool.h"

namespace warpbook {
namespace {

// Up to this many multiplications, a call into BLAS costs more than the product.
constexpr int64_t kTinyProduct = 128;
// A product goes in panels of rows, between which it can be interrupted. For each thread, a panel
// has this many multiplications times bytes in a number.
constexpr int64_t kPanelProduct = int64_t{1} << 35;

template <class T>
struct Matrix {
  const T* data;
  int64_t rows, columns;
  int64_t row_stride, column_stride;  // in elements

  Matrix transposed() const { return {data, columns, rows, column_stride, row_stride}; }
  Matrix rows_from(int64_t top, int64_t most) const {
    return {data + top * row_stride, std::min(most, rows - top), columns, row_stride,
            column_stride};
  }
  bool is_row_major() const {
    return (columns == 1 || column_stride == 1) && (rows == 1 || row_stride >= columns);
  }
  CBLAS_TRANSPOSE transpose() const { return is_row_major() ? CblasNoTrans : CblasTrans; }
  int64_t leading() const {
    if (is_row_major()) {
      return rows == 1 ? columns : row_stride;
    }
    if (!transposed().is_row_major()) {
      throw std::invalid_argument("a matrix is not packed along either axis");
    }
    return transposed().leading();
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

template <class T>
void multiply_with_blas(const Blas& blas, const Matrix<T>& a, const Matrix<T>& b, T* out) {
  const T zero = 0, one = 1;
  const int64_t a_leading = a.leading();
  const int64_t b_leading = b.leading();
  if (a.rows > 1 && b.columns > 1) {
    for_type<T>(blas.sgemm, blas.dgemm, blas.cgemm, blas.zgemm)(
        CblasRowMajor, a.transpose(), b.transpose(), a.rows, b.columns, a.columns,
        factor_for_blas(one), a.data, a_leading, b.data, b_leading, factor_for_blas(zero), out,
        b.columns);
    return;
  }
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
void multiply_stacks(const Product& product) {
  const auto& [dtype, batch, rows, depth, columns, left, right, result] = product;
  const Stack<T> a(left, batch, rows, depth);
  const Stack<T> b(right, batch, depth, columns);
  const int64_t count = batch.product();
  const auto out = elements<T>(result, Dims{count, rows, columns}.product());
  if (out.empty() || depth == 0) {
    std::fill(out.begin(), out.end(), T{});
    return;
  }
  if constexpr (std::is_floating_point_v<T> || is_complex<T>) {
    if (Dims{rows, depth, columns}.product() > kTinyProduct) {
      Blas& blas = Blas::instance();
      std::lock_guard lock(blas.mutex);
      const int64_t budget =
          kPanelProduct * ThreadPool::instance().size() / (sizeof(T) * (is_complex<T> ? 2 : 1));
      const int64_t panel =
          ceil_divide(rows, ceil_divide(rows, std::max<int64_t>(budget / (depth * columns), 128)));
      for (int64_t index = 0; index < count; ++index) {
        for (int64_t top = 0; top < rows; top += panel) {
          Interruptible::check();
          multiply_with_blas(blas, a[index].rows_from(top, panel), b[index],
                             &out[(index * rows + top) * columns]);
        }
      }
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

void matmul(const Product& product) {
  dispatch(product.dtype, [&]<class T>() { multiply_stacks<T>(product); });
}

}  // namespace warpbook
