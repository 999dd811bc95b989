#include "cpu/operand.h"

#include <algorithm>

namespace warpbook {

Dims Dims::permuted(const Dims& order) const {
  Dims result;
  for (int64_t axis : order) {
    result.push_back(values_[axis]);
  }
  return result;
}

void Operand::check(const Dims& shape, DType dtype) const {
  if (strides.size() != shape.size()) {
    throw std::invalid_argument("an operand's strides do not match the shape");
  }
  if (shape.product() == 0) {
    return;
  }
  int64_t low = offset;
  int64_t high = offset;
  int64_t bits = offset + reinterpret_cast<intptr_t>(memory.data());
  bool overflow = false;
  for (int axis = 0; axis < shape.size(); ++axis) {
    int64_t reach = 0;
    overflow |= __builtin_mul_overflow(strides[axis], shape[axis] - 1, &reach);
    int64_t& bound = reach < 0 ? low : high;
    overflow |= __builtin_add_overflow(bound, reach, &bound);
    bits |= shape[axis] > 1 ? strides[axis] : 0;
  }
  if (overflow || low < 0 || high > static_cast<int64_t>(memory.size()) - size_of(dtype)) {
    throw std::out_of_range("an operand reaches outside its memory");
  }
  if ((bits & (alignment_of(dtype) - 1)) != 0) {
    throw std::invalid_argument("an operand is misaligned");
  }
}

void require_apart(std::initializer_list<std::span<std::byte>> memories) {
  for (auto one = memories.begin(); one != memories.end(); ++one) {
    for (auto other = memories.begin(); other != one; ++other) {
      if (std::max(one->data(), other->data()) <
          std::min(one->data() + one->size(), other->data() + other->size())) {
        throw std::invalid_argument("the memories of this operation must not overlap");
      }
    }
  }
}

}  // namespace warpbook
