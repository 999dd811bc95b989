// A batch of calls to one of LAPACK's routines, as both back ends take it.
// numeric/engine/backend.ts says what each buffer holds.
#pragma once

#include <array>
#include <span>

#include "cpu/dtype.h"

namespace warpbook {

enum class Routine { Lu, LuSolve, Cholesky, Triangular, Qr, FormQ, Eigh, Svd, Eig };

template <class Memory>
struct Buffers {
  Memory a, b, c, vector, info;
};

struct Factorization {
  Routine routine;
  DType dtype;
  int64_t count, m, n, k;
  bool is_upper = false, is_unit = false;

  // The bytes that one matrix of the batch has in each buffer. Throws if the sizes do not fit.
  Buffers<int64_t> sizes() const;
};

void factorize(const Factorization& factorization, const Buffers<std::span<std::byte>>& buffers);

}  // namespace warpbook
