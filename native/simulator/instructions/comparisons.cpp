// Comparisons and selection.
#include "simulator/instructions/comparisons.h"

#include <cmath>

#include "simulator/instructions/formats.h"
#include "simulator/instructions/lanes.h"

namespace warpbook::simulator {
namespace {

// An instruction's variant holds the relations that make it true, and its target how that joins
// the third source.
enum Relation { Less = 1, Equal = 2, Greater = 4, Unordered = 8 };
enum Join { And, Or, Xor };

template <class T>
bool holds(uint32_t relations, T a, T b) {
  const uint32_t ordered = (a < b) * Less | (a == b) * Equal | (a > b) * Greater;
  return (relations & (ordered | (ordered == 0) * Unordered)) != 0;
}

// `shift` picks one of a pair.
WARPBOOK_VECTORIZED Mask compare(const Context& context, const Instruction& instruction, Mask lanes,
                                 int shift) {
  const Type type = element_of(instruction.source_type);
  const uint64_t* a = context.values(instruction.sources[0]);
  const uint64_t* b = context.values(instruction.sources[1]);
  Mask truth = 0;
  const auto each = [&, relations = instruction.variant](auto read) __attribute__((always_inline)) {
    for (uint32_t lane = 0; lane < kLanes; ++lane) {
      truth |= Mask{holds(relations, read(a[lane]), read(b[lane]))} << lane;
    }
  };
  if (type.is_integer()) {
    // With the value in the top bits, flipping the sign makes an unsigned comparison serve.
    const int spare = 64 - 8 * type.bytes;
    const uint64_t flip = uint64_t{type.kind == Type::Signed} << 63;
    each([=](uint64_t bits) { return (bits << spare) ^ flip; });
  } else if (type.kind == Type::Float && !instruction.flushes) {
    type.bytes == 4 ? each([](uint64_t bits) { return from_bits<float>(bits); })
                    : each([](uint64_t bits) { return from_bits<double>(bits); });
  } else {
    each([&](uint64_t bits) {
      return widen(instruction.flushes ? flush(bits >> shift, type) : bits >> shift, type);
    });
  }
  return truth & lanes;
}

Mask joined(const Instruction& instruction, Mask truth, Mask other) {
  return instruction.target == And  ? truth & other
         : instruction.target == Or ? truth | other
                                    : truth ^ other;
}

void run_set_predicate(Context& context, const Instruction& instruction, Mask lanes) {
  const Mask truth = compare(context, instruction, lanes, 0);
  const Mask other = context.predicate(instruction.sources[2]);
  if (instruction.result_count == 2) {
    const Mask second =
        instruction.source_type.is_pair ? compare(context, instruction, lanes, 16) : ~truth;
    context.set_predicate(instruction.results[1], lanes, joined(instruction, second, other));
  }
  context.set_predicate(instruction.results[0], lanes, joined(instruction, truth, other));
}

void run_set(Context& context, const Instruction& instruction, Mask lanes) {
  const Mask other = context.predicate(instruction.sources[2]);
  const bool is_pair = instruction.source_type.is_pair;
  const Mask low = joined(instruction, compare(context, instruction, lanes, 0), other);
  const Mask high =
      is_pair ? joined(instruction, compare(context, instruction, lanes, 16), other) : 0;
  const Type type = element_of(instruction.type);
  const uint64_t yes = !type.is_integer() ? narrow(1, type, Rounding::Nearest)
                       : is_pair          ? 0xffff
                                          : 0xffffffff;
  uint64_t* result = context.values(instruction.results[0]);
  for_each_lane(lanes, [&](int lane) {
    result[lane] = (low >> lane & 1) * yes | (high >> lane & 1) * yes << 16;
  });
}

void decode_compare(Decoder& decoder, bool gives_predicate) {
  static constexpr uint32_t kOrdered[] = {Equal,        Less | Greater, Less,
                                          Less | Equal, Greater,        Greater | Equal};
  Instruction& instruction = decoder.instruction;
  if (const int ordered = decoder.choose({"eq", "ne", "lt", "le", "gt", "ge"}); ordered >= 0) {
    instruction.variant = kOrdered[ordered];
  } else if (const int unordered = decoder.choose({"equ", "neu", "ltu", "leu", "gtu", "geu"});
             unordered >= 0) {
    instruction.variant = kOrdered[unordered] | Unordered;
  } else if (const int without_sign = decoder.choose({"lo", "ls", "hi", "hs"}); without_sign >= 0) {
    instruction.variant = kOrdered[2 + without_sign];
  } else {
    instruction.variant =
        decoder.choose_one({"num", "nan"}) == 0 ? Less | Equal | Greater : Unordered;
  }
  const int join = decoder.choose({"and", "or", "xor"});
  instruction.target = join < 0 ? And : join;
  instruction.flushes = decoder.has("ftz");
  instruction.type = gives_predicate ? kPredicate : decoder.type();
  instruction.source_type = decoder.type();
  decoder.results();
  decoder.source(instruction.source_type);
  decoder.source(instruction.source_type);
  join < 0 ? decoder.add_constant(kAllLanes) : decoder.source(kPredicate);
  instruction.run = gives_predicate ? run_set_predicate : run_set;
}

// In the order of the modifiers that `decode_comparison` lists.
void run_test(Context& context, const Instruction& instruction, Mask lanes) {
  Mask truth = 0;
  for_each_lane(lanes, [&](int lane) {
    const uint64_t bits = context.values(instruction.sources[0])[lane];
    const double value = widen(bits, instruction.type);
    const bool is_subnormal = value != 0 && flush(bits, instruction.type) != bits;
    const bool answers[] = {std::isfinite(value),
                            std::isinf(value),
                            !std::isnan(value),
                            std::isnan(value),
                            std::isfinite(value) && !is_subnormal,
                            is_subnormal};
    truth |= Mask{answers[instruction.variant]} << lane;
  });
  context.set_predicate(instruction.results[0], lanes, truth);
}

uint64_t select_by_sign(const Instruction& instruction, const uint64_t* x) {
  const Type type = instruction.source_type;
  const bool first = type.is_integer()
                         ? static_cast<int32_t>(x[2]) >= 0
                         : widen(instruction.flushes ? flush(x[2], type) : x[2], type) >= 0;
  return first ? x[0] : x[1];
}

}  // namespace

void run_select(Context& context, const Instruction& instruction, Mask lanes) {
  const Mask truth = context.predicate(instruction.sources[2]);
  const uint64_t* const choices[] = {context.values(instruction.sources[1]),
                                     context.values(instruction.sources[0])};
  uint64_t* result = context.values(instruction.results[0]);
  for_each_lane(lanes, [&](int lane) { result[lane] = choices[truth >> lane & 1][lane]; });
}

bool decode_comparison(Decoder& decoder) {
  Instruction& instruction = decoder.instruction;
  const std::string_view opcode = decoder.opcode;
  if (opcode == "setp" || opcode == "set") {
    decode_compare(decoder, opcode == "setp");
  } else if (opcode == "selp") {
    instruction.type = decoder.type();
    decoder.operands(2);
    decoder.source(kPredicate);
    instruction.run = run_select;
  } else if (opcode == "slct") {
    instruction.type = decoder.type();
    instruction.source_type = decoder.type();
    instruction.flushes = decoder.has("ftz");
    decoder.operands(2);
    decoder.source(instruction.source_type);
    set_per_lane(instruction, select_by_sign);
  } else if (opcode == "testp") {
    instruction.variant =
        decoder.choose_one({"finite", "infinite", "number", "notanumber", "normal", "subnormal"});
    instruction.type = decoder.type();
    decoder.operands(1);
    instruction.run = run_test;
  } else {
    return false;
  }
  return true;
}

}  // namespace warpbook::simulator
