#include "simulator/ptx/types.h"

#include <bit>
#include <map>

namespace warpbook::simulator {

std::optional<Type> parse_type(std::string_view name) {
  static const std::map<std::string_view, Type> types = {
      {"pred", kPredicate},
      {"b8", {Type::Bits, 1}},
      {"b16", {Type::Bits, 2}},
      {"b32", {Type::Bits, 4}},
      {"b64", {Type::Bits, 8}},
      {"u8", {Type::Unsigned, 1}},
      {"u16", {Type::Unsigned, 2}},
      {"u32", kWord},
      {"u64", kAddress},
      {"s8", {Type::Signed, 1}},
      {"s16", {Type::Signed, 2}},
      {"s32", {Type::Signed, 4}},
      {"s64", {Type::Signed, 8}},
      {"f32", {Type::Float, 4}},
      {"f64", {Type::Float, 8}},
      {"f16", {Type::Half, 2}},
      {"f16x2", {Type::Half, 4, true}},
      {"bf16", {Type::BFloat, 2}},
      {"bf16x2", {Type::BFloat, 4, true}},
  };
  const auto found = types.find(name);
  return found == types.end() ? std::nullopt : std::optional(found->second);
}

uint64_t bits_as(Literal literal, Type type) {
  if (type.kind == Type::Predicate) {
    return literal.bits == 0 ? 0 : ~uint32_t{0};
  }
  if (type.kind != Type::Float ||
      literal.kind == (type.bytes == 4 ? Literal::Single : Literal::Double)) {
    return literal.bits;
  }
  double value = static_cast<double>(static_cast<int64_t>(literal.bits));
  if (literal.kind == Literal::Single) {
    value = std::bit_cast<float>(static_cast<uint32_t>(literal.bits));
  } else if (literal.kind == Literal::Double) {
    value = std::bit_cast<double>(literal.bits);
  }
  return type.bytes == 4 ? std::bit_cast<uint32_t>(static_cast<float>(value))
                         : std::bit_cast<uint64_t>(value);
}

}  // namespace warpbook::simulator
