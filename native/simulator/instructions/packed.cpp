// Integer arithmetic on the halves or the bytes of a word, as the SIMD intrinsics use it.
#include <algorithm>

#include "simulator/instructions/lanes.h"

namespace warpbook::simulator {
namespace {

enum PackedOperation {
  PackedAdd,
  PackedSubtract,
  PackedAverage,
  PackedDistance,
  PackedMin,
  PackedMax
};
enum PackedForm { Accumulates = 1, RectifiesParts = 2 };

// `type` and `source_type` are those of one part, `target` is the operation, and `variant` its
// form.
uint64_t compute_packed(const Instruction& instruction, const uint64_t* x) {
  const int width = 8 * instruction.type.bytes;
  const int64_t span = int64_t{1} << width;
  const int64_t lowest = instruction.type.kind == Type::Signed ? -span / 2 : 0;
  uint64_t result = instruction.variant == Accumulates ? x[2] : 0;
  for (int shift = 0; shift < 32; shift += width) {
    const int64_t a = extend(x[0] >> shift, instruction.source_type);
    const int64_t b = extend(x[1] >> shift, instruction.source_type);
    const int64_t choices[] = {a + b,           a - b,          (a + b + (a + b >= 0)) >> 1,
                               std::abs(a - b), std::min(a, b), std::max(a, b)};
    int64_t part = choices[instruction.target];
    part = instruction.saturates ? std::clamp(part, lowest, lowest + span - 1) : part;
    part = instruction.variant == RectifiesParts ? std::max<int64_t>(part, 0) : part;
    result += instruction.variant == Accumulates ? part : (part & (span - 1)) << shift;
  }
  return result;
}

bool decode_video(Decoder& decoder) {
  static constexpr std::array<std::string_view, 6> kNames = {"vadd",     "vsub", "vavrg",
                                                             "vabsdiff", "vmin", "vmax"};
  const std::string_view opcode = decoder.opcode;
  const auto found = std::ranges::find(kNames, opcode.substr(0, opcode.size() - 1));
  if (found == kNames.end() || (opcode.back() != '2' && opcode.back() != '4')) {
    return false;
  }
  Instruction& instruction = decoder.instruction;
  const uint8_t bytes = opcode.back() == '2' ? 2 : 1;
  instruction.target = found - kNames.begin();
  instruction.type = {decoder.type().kind, bytes};
  instruction.source_type = {decoder.type().kind, bytes};
  Decoder::require(decoder.type().kind == instruction.source_type.kind);
  instruction.saturates = decoder.has("sat");
  instruction.variant = decoder.has("add") ? Accumulates : 0;
  decoder.operands(3);
  return true;
}

bool decode_halves(Decoder& decoder) {
  Instruction& instruction = decoder.instruction;
  const std::string_view opcode = decoder.opcode;
  if (opcode != "add" && opcode != "min" && opcode != "max") {
    return false;
  }
  const int pair = decoder.choose({"s16x2", "u16x2"});
  instruction.variant = opcode != "add" && decoder.has("relu") ? RectifiesParts : 0;
  if (pair < 0 && instruction.variant == 0) {
    return false;
  }
  Decoder::require(pair >= 0 || decoder.has("s32"));
  instruction.type = instruction.source_type = {pair == 1 ? Type::Unsigned : Type::Signed,
                                                static_cast<uint8_t>(pair < 0 ? 4 : 2)};
  instruction.target = opcode == "add" ? PackedAdd : opcode == "min" ? PackedMin : PackedMax;
  decoder.operands(2);
  return true;
}

}  // namespace

bool decode_packed(Decoder& decoder) {
  if (!decode_video(decoder) && !decode_halves(decoder)) {
    return false;
  }
  set_per_lane(decoder.instruction, compute_packed);
  return true;
}

}  // namespace warpbook::simulator
