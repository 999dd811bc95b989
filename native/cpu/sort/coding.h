// Maps numbers to unsigned keys in the same order, with NaN last.
#pragma once

#include <bit>
#include <limits>

#include "cpu/dtype.h"

namespace warpbook {

template <class Key>
class Coding {
 public:
  explicit Coding(DType dtype) {
    const bool is_float = dtype == DType::Float32 || dtype == DType::Float64;
    const bool is_signed = is_float || dtype == DType::Int32 || dtype == DType::Int64;
    if (!is_signed && dtype != DType::UInt32 && dtype != DType::UInt64) {
      throw std::invalid_argument("only real dtypes of 32 or 64 bits have keys");
    }
    using Float = std::conditional_t<sizeof(Key) == 4, float, double>;
    sign_ = is_signed ? ~kSize : 0;
    if_negative_ = is_float ? kSize : 0;
    largest_ = is_float ? std::bit_cast<Key>(std::numeric_limits<Float>::infinity()) : kSize;
  }

  // -0 comes before 0, so that decoding gives both back.
  Key encode(Key bits) const {
    return (bits & kSize) > largest_ ? ~Key{0} : bits ^ sign_ ^ (top(bits) & if_negative_);
  }

  Key decode(Key key) const { return key ^ sign_ ^ (~top(key) & if_negative_); }

  // Equal numbers get equal keys.
  Key rank(Key bits) const { return encode(if_negative_ != 0 && (bits & kSize) == 0 ? 0 : bits); }

 private:
  static constexpr Key kSize = ~Key{0} >> 1;

  static Key top(Key bits) { return -(bits >> (8 * sizeof(Key) - 1)); }

  Key sign_, if_negative_, largest_;
};

// Calls visit(coding) with the coding of `dtype`.
void with_coding(DType dtype, auto visit) {
  if (size_of(dtype) == 4) {
    visit(Coding<uint32_t>(dtype));
  } else if (size_of(dtype) == 8) {
    visit(Coding<uint64_t>(dtype));
  } else {
    throw std::invalid_argument("only real dtypes of 32 or 64 bits have keys");
  }
}

}  // namespace warpbook
