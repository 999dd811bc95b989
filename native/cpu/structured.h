// A product with a matrix of known structure, as both back ends take it.
// numeric/engine/backend.ts says what each operand holds.
#pragma once

#include <span>

#include "cpu/dtype.h"

namespace warpbook {

enum class Structure { Symmetric, Hermitian, Triangular, Diagonal };

struct StructuredProduct {
  Structure structure;
  DType dtype;
  int64_t m, n;
  bool is_left, is_upper = false, is_unit = false;

  int64_t side() const { return is_left ? m : n; }
};

void multiply_structured(const StructuredProduct& product, std::span<std::byte> a,
                         std::span<std::byte> b, std::span<std::byte> result);

}  // namespace warpbook
