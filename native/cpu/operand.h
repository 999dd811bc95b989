// Strided windows onto memory, and the checks that keep every access inside it.
#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <span>

#include "cpu/dtype.h"

namespace warpbook {

inline constexpr int kMaxRank = 64;

// Extents or strides. The unused tail stays uninitialised, since tiny arrays pay for each byte.
class Dims {
 public:
  Dims() {}
  Dims(std::initializer_list<int64_t> values) {
    for (int64_t value : values) {
      push_back(value);
    }
  }
  Dims(const Dims& other) { *this = other; }
  Dims& operator=(const Dims& other) {
    count_ = other.count_;
    for (int axis = 0; axis < count_; ++axis) {
      values_[axis] = other.values_[axis];
    }
    return *this;
  }

  int size() const { return count_; }
  void clear() { count_ = 0; }
  void push_back(int64_t value) {
    if (count_ == kMaxRank) {
      throw std::invalid_argument("too many dimensions");
    }
    values_[count_++] = value;
  }
  int64_t& operator[](int axis) { return values_[axis]; }
  int64_t operator[](int axis) const { return values_[axis]; }
  int64_t* begin() { return values_.data(); }
  int64_t* end() { return begin() + count_; }
  const int64_t* begin() const { return values_.data(); }
  const int64_t* end() const { return begin() + count_; }

  // The product of the values in [first, last). Throws when it overflows.
  int64_t product(int first, int last) const {
    int64_t result = 1;
    for (int axis = first; axis < last; ++axis) {
      if (values_[axis] < 0 || __builtin_mul_overflow(result, values_[axis], &result)) {
        throw std::out_of_range("a shape is negative or too large");
      }
    }
    return result;
  }
  int64_t product() const { return product(0, count_); }
  Dims permuted(const Dims& order) const;

 private:
  int count_ = 0;
  std::array<int64_t, kMaxRank> values_;
};

struct Operand {
  std::span<std::byte> memory;
  int64_t offset = 0;  // in bytes, as are the strides
  Dims strides;

  template <class T = std::byte>
  T* data() const {
    return reinterpret_cast<T*>(memory.data() + offset);
  }

  // Throws unless every element of `shape` is aligned and inside the memory.
  void check(const Dims& shape, DType dtype) const;
};

inline void require_aligned(std::span<std::byte> memory, size_t alignment) {
  if (reinterpret_cast<uintptr_t>(memory.data()) % alignment != 0) {
    throw std::invalid_argument("an operand is misaligned");
  }
}

// The first `count` elements of `memory`. Throws if it is too small.
template <class T>
std::span<T> elements(std::span<std::byte> memory, int64_t count) {
  if (count < 0 || static_cast<uint64_t>(count) > memory.size() / sizeof(T)) {
    throw std::out_of_range("an operand reaches outside its memory");
  }
  require_aligned(memory, alignof(T));
  return {reinterpret_cast<T*>(memory.data()), static_cast<size_t>(count)};
}

// For work that would lose its way if one of its memories changed through another.
void require_apart(std::initializer_list<std::span<std::byte>> memories);

constexpr int64_t ceil_divide(int64_t count, int64_t size) { return (count + size - 1) / size; }

}  // namespace warpbook
