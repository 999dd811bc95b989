// Floating-point arithmetic. The `.approx` forms give the correctly rounded result, or nearly.
#include <algorithm>
#include <cfenv>
#include <cmath>
#include <map>

#include "simulator/instructions/formats.h"
#include "simulator/instructions/lanes.h"

namespace warpbook::simulator {
namespace {

enum FloatVariant { KeepsNan = 1, Rectifies = 2 };

// Unlike C's, these order -0 below +0.
template <class T>
T minimum(T a, T b) {
  return a != a ? b : a < b || b != b || (a == b && std::signbit(a)) ? a : b;
}

template <class T>
T maximum(T a, T b) {
  return a != a ? b : a > b || b != b || (a == b && !std::signbit(a)) ? a : b;
}

// The sum with its last bit set if it is inexact, so that rounding it again is still right.
double add_to_odd(double a, double b) {
  const double sum = a + b, part = sum - a;
  const double error = (a - (sum - part)) + (b - part);
  const bool is_even = (std::bit_cast<uint64_t>(sum) & 1) == 0;
  return std::isfinite(sum) && error != 0 && is_even ? std::nextafter(sum, error * INFINITY) : sum;
}

struct Operation {
  int sources;
  Handler on_float, on_double;
  // For half and bfloat16.
  double (*widened)(const double*);
};

template <int Count, class Compute>
Operation operation(Compute) {
  return []<size_t... At>(std::index_sequence<At...>) {
    return Operation{Count, lanewise<decltype(float(At))...>(Compute{}),
                     lanewise<decltype(double(At))...>(Compute{}),
                     [](const double* x) -> double { return Compute{}(x[At]...); }};
  }(std::make_index_sequence<Count>{});
}

constexpr auto kFuse = [](auto a, auto b, auto c) { return std::fma(a, b, c); };

Operation fused() {
  Operation result = operation<3>(kFuse);
  result.widened = [](const double* x) { return add_to_odd(x[0] * x[1], x[2]); };
  return result;
}

const std::map<std::string_view, Operation>& operations() {
  static const std::map<std::string_view, Operation> table = {
      {"add", operation<2>(std::plus{})},
      {"sub", operation<2>(std::minus{})},
      {"mul", operation<2>(std::multiplies{})},
      {"div", operation<2>(std::divides{})},
      {"fma", fused()},
      {"mad", fused()},
      {"min", operation<2>([](auto a, auto b) { return minimum(a, b); })},
      {"max", operation<2>([](auto a, auto b) { return maximum(a, b); })},
      {"neg", operation<1>(std::negate{})},
      {"abs", operation<1>([](auto x) { return std::abs(x); })},
      {"rcp", operation<1>([](auto x) { return 1 / x; })},
      {"sqrt", operation<1>([](auto x) { return std::sqrt(x); })},
      {"rsqrt", operation<1>([]<class T>(T x) { return T(1 / std::sqrt(double{x})); })},
      {"sin", operation<1>([](auto x) { return std::sin(x); })},
      {"cos", operation<1>([](auto x) { return std::cos(x); })},
      {"lg2", operation<1>([](auto x) { return std::log2(x); })},
      {"ex2", operation<1>([](auto x) { return std::exp2(x); })},
      {"tanh", operation<1>([](auto x) { return std::tanh(x); })},
  };
  return table;
}

// Runs `inner` in the instruction's rounding mode, on copies of the sources flushed as it asks.
void run_modified(Context& context, const Instruction& instruction, Mask lanes) {
  const Type type = instruction.type;
  Register copies[3];
  Mask has_nan = 0;
  Instruction plain = instruction;
  for (int at = 0; at < instruction.source_count; ++at) {
    const uint64_t* source = context.values(instruction.sources[at]);
    for_each_lane(lanes, [&](int lane) {
      copies[at].lane[lane] = instruction.flushes ? flush(source[lane], type) : source[lane];
      has_nan |= Mask{instruction.variant == KeepsNan && std::isnan(widen(source[lane], type))}
                 << lane;
    });
    plain.sources[at] = {Operand::InSpecials, false, static_cast<uint32_t>(at)};
  }
  static constexpr int kModes[] = {FE_TONEAREST, FE_TOWARDZERO, FE_DOWNWARD, FE_UPWARD};
  Register* const specials = std::exchange(context.banks[Operand::InSpecials], copies);
  std::fesetround(kModes[static_cast<int>(instruction.rounding)]);
  instruction.inner(context, plain, lanes);
  std::fesetround(FE_TONEAREST);
  context.banks[Operand::InSpecials] = specials;
  uint64_t* result = context.values(instruction.results[0]);
  for_each_lane(lanes, [&](int lane) {
    const uint64_t bits = (has_nan >> lane & 1) != 0 ? 0x7fffffff
                          : instruction.flushes      ? flush(result[lane], type)
                                                     : result[lane];
    result[lane] =
        instruction.saturates ? narrow(saturate(widen(bits, type)), type, Rounding::Nearest) : bits;
  });
}

// One half or bfloat16, or a pair of them. `target` is the operation's position in the table.
uint64_t compute_narrow(const Instruction& instruction, const uint64_t* sources) {
  const Operation& operation = std::next(operations().begin(), instruction.target)->second;
  const Type type = element_of(instruction.type);
  const auto flushed = [&](uint64_t bits) {
    return instruction.flushes ? flush(bits, type) : bits;
  };
  uint64_t result = 0;
  for (int shift = 0; shift < 8 * instruction.type.bytes; shift += 16) {
    double values[3] = {};
    for (int at = 0; at < operation.sources; ++at) {
      values[at] = widen(flushed(sources[at] >> shift & 0xffff), type);
    }
    double value = instruction.variant == KeepsNan && std::isunordered(values[0], values[1])
                       ? NAN
                       : operation.widened(values);
    value = instruction.saturates                           ? saturate(value)
            : instruction.variant == Rectifies && value < 0 ? 0
                                                            : value;
    result |= flushed(narrow(value, type, instruction.rounding)) << shift;
  }
  return result;
}

// The double-precision estimates work on the high words alone.
uint64_t estimate(const Instruction& instruction, const uint64_t* x) {
  constexpr uint64_t kHigh = ~uint64_t{0} << 32;
  const double value = from_bits<double>(flush(x[0], instruction.type) & kHigh);
  const double result = 1 / (instruction.target == 0 ? value : std::sqrt(value));
  return std::isnan(result) || std::isnan(from_bits<double>(x[0]))
             ? kHigh >> 1 & kHigh
             : flush(to_bits(result), instruction.type) & kHigh;
}

uint64_t copy_sign(const Instruction& instruction, const uint64_t* x) {
  const uint64_t sign = uint64_t{1} << (8 * instruction.type.bytes - 1);
  return (x[0] & sign) | (x[1] & ~sign);
}

}  // namespace

bool decode_float(Decoder& decoder) {
  Instruction& instruction = decoder.instruction;
  const std::string_view opcode = decoder.opcode;
  const Type type = instruction.type;
  if (opcode == "copysign") {
    decoder.operands(2);
    set_per_lane(instruction, copy_sign);
    return true;
  }
  const auto found = operations().find(opcode);
  if (found == operations().end()) {
    return false;
  }
  decode_float_modifiers(decoder);
  const bool is_approximate = decoder.choose({"approx", "full"}) >= 0;
  instruction.variant = decoder.has("NaN")                              ? KeepsNan
                        : type.is_narrow_float() && decoder.has("relu") ? Rectifies
                                                                        : 0;
  decoder.operands(found->second.sources);
  if (type.is_narrow_float()) {
    instruction.target = static_cast<uint32_t>(std::distance(operations().begin(), found));
    set_per_lane(instruction, compute_narrow);
  } else if (type.bytes == 8 && is_approximate && instruction.flushes) {
    instruction.target = opcode == "rsqrt";
    set_per_lane(instruction, estimate);
  } else {
    instruction.run = type.bytes == 4 ? found->second.on_float : found->second.on_double;
    if (instruction.flushes || instruction.saturates || instruction.variant != 0 ||
        instruction.rounding != Rounding::Nearest) {
      instruction.inner = std::exchange(instruction.run, run_modified);
    }
  }
  return true;
}

}  // namespace warpbook::simulator
