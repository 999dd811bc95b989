// PTX's types.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "simulator/ptx/lexer.h"

namespace warpbook::simulator {

struct Type {
  enum Kind : uint8_t { Predicate, Bits, Unsigned, Signed, Float, Half, BFloat } kind = Bits;
  uint8_t bytes = 4;
  // Two 16-bit values in one register.
  bool is_pair = false;

  bool is_integer() const { return kind == Bits || kind == Unsigned || kind == Signed; }
  bool is_narrow_float() const { return kind == Half || kind == BFloat; }
  bool operator==(const Type&) const = default;
};

inline constexpr Type kPredicate{Type::Predicate, 1};
inline constexpr Type kWord{Type::Unsigned, 4};
inline constexpr Type kAddress{Type::Unsigned, 8};

// From a name without its dot.
std::optional<Type> parse_type(std::string_view name);

// The bits of a literal where a value of `type` is wanted.
uint64_t bits_as(Literal literal, Type type);

}  // namespace warpbook::simulator
