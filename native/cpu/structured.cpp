#include "cpu/structured.h"

#include "cpu/blas.h"
#include "cpu/kernels/elements.h"
#include "cpu/operand.h"

namespace warpbook {
namespace {

template <class T>
void multiply_by(const StructuredProduct& p, const T* a, std::span<const T> b, T* c) {
  if (p.structure == Structure::Diagonal) {
    for (int64_t column = 0; column < p.n; ++column) {
      for (int64_t row = 0; row < p.m; ++row) {
        c[column * p.m + row] = Multiply{}(a[p.is_left ? row : column], b[column * p.m + row]);
      }
    }
    return;
  }
  Blas& blas = Blas::instance();
  std::lock_guard lock(blas.mutex);
  const T zero = 0, one = 1;
  const CBLAS_SIDE side = p.is_left ? CblasLeft : CblasRight;
  const CBLAS_UPLO triangle = p.is_upper ? CblasUpper : CblasLower;
  if (p.structure == Structure::Triangular) {
    std::ranges::copy(b, c);
    for_type<T>(blas.strmm, blas.dtrmm, blas.ctrmm, blas.ztrmm)(
        CblasColMajor, side, triangle, CblasNoTrans, p.is_unit ? CblasUnit : CblasNonUnit, p.m, p.n,
        factor_for_blas(one), a, p.side(), c, p.m);
  } else {
    const bool conjugates = p.structure == Structure::Hermitian;
    for_type<T>(blas.ssymm, blas.dsymm, conjugates ? blas.chemm : blas.csymm,
                conjugates ? blas.zhemm : blas.zsymm)(CblasColMajor, side, triangle, p.m, p.n,
                                                      factor_for_blas(one), a, p.side(), b.data(),
                                                      p.m, factor_for_blas(zero), c, p.m);
  }
}

}  // namespace

void multiply_structured(const StructuredProduct& p, std::span<std::byte> a, std::span<std::byte> b,
                         std::span<std::byte> result) {
  const int64_t size = Dims{p.m, p.n}.product();
  const int64_t stored =
      Dims{p.side(), p.structure == Structure::Diagonal ? 1 : p.side()}.product();
  dispatch<BlasTypes>(p.dtype, [&]<class T>() {
    if (size > 0) {
      multiply_by<T>(p, elements<T>(a, stored).data(), elements<T>(b, size),
                     elements<T>(result, size).data());
    }
  });
}

}  // namespace warpbook
