// Finds an operand's elements from their positions in the loop.
#pragma once

#include <algorithm>

#include "cpu/kernels/kernel.h"
#include "cpu/operand.h"

namespace warpbook {

// An operand's axes in loop order, merged wherever its strides allow.
class Walk {
 public:
  Walk(const Dims& shape, const Operand& operand, const Dims& order)
      : memory(operand.memory), offset_(operand.offset) {
    for (int64_t axis : order) {
      const int64_t extent = shape[axis];
      const int64_t step = operand.strides[axis];
      const int last = extents_.size() - 1;
      if (extent == 1) {
        continue;
      }
      if (last >= 0 && strides_[last] == step * extent) {
        extents_[last] *= extent;
        strides_[last] = step;
      } else {
        extents_.push_back(extent);
        strides_.push_back(step);
      }
    }
    if (extents_.size() == 0) {
      extents_.push_back(1);
      strides_.push_back(0);
    }
    length = extents_[extents_.size() - 1];
    stride = strides_[strides_.size() - 1];
  }

  struct Place {
    int64_t offset;
    int64_t column;  // along the innermost axis
    int64_t row;     // along the one outside it
  };

  Place locate(int64_t position) const {
    if (extents_.size() == 1) {
      return {offset_ + position * stride, position, 0};
    }
    int64_t outer = position / length;
    const int64_t column = position - outer * length;
    Place place{offset_ + column * stride, column, outer};
    for (int axis = extents_.size() - 2; axis > 0; --axis) {
      const int64_t index = outer % extents_[axis];
      outer /= extents_[axis];
      place.offset += index * strides_[axis];
      place.row = axis == extents_.size() - 2 ? index : place.row;
    }
    place.offset += outer * strides_[0];
    return place;
  }

  // Covers `count` positions from `start` with calls of visit(offset, positions before, patch).
  void for_each_patch(int64_t start, int64_t count, auto visit) const {
    for (int64_t done = 0; done < count;) {
      const Place place = locate(start + done);
      Patch patch{1, 0, std::min(count - done, length - place.column), stride};
      if (patch.length == length && extents_.size() > 1) {
        const int rows_axis = extents_.size() - 2;
        patch.rows = std::min((count - done) / length, extents_[rows_axis] - place.row);
        patch.row_stride = strides_[rows_axis];
      }
      visit(place.offset, done, patch);
      done += patch.rows * patch.length;
    }
  }

  // How many positions follow each other with no more than two strides.
  int64_t plane() const {
    return extents_.size() == 1 ? length : length * extents_[extents_.size() - 2];
  }

  int64_t row_stride() const { return extents_.size() == 1 ? 0 : strides_[strides_.size() - 2]; }

  // The same for rows of a length that may be shorter than its own.
  int64_t row_stride_for(int64_t row_length) const {
    return row_length < length ? row_length * stride : row_stride();
  }

  // Whether the next row is nearer in memory than the next element, as in a transposed matrix.
  bool is_transposed() const {
    const int rows_axis = extents_.size() - 2;
    return rows_axis >= 0 && strides_[rows_axis] != 0 &&
           std::abs(strides_[rows_axis]) < std::abs(stride);
  }

  std::span<std::byte> memory;
  int64_t length;  // of the innermost axis
  int64_t stride;
  bool streams = false;      // a store that bypasses the cache
  bool looks_ahead = false;  // a load whose next tile is prefetched

 private:
  int64_t offset_;
  Dims extents_;
  Dims strides_;
};

}  // namespace warpbook
