// Builds handlers from functions of one lane.
#pragma once

#include <utility>

#include "simulator/instructions/decoder.h"

namespace warpbook::simulator {

// A reader takes only the bits of its own type, so a writer may leave anything above them.
template <class T>
T from_bits(uint64_t bits) {
  if constexpr (std::is_same_v<T, float>) {
    return std::bit_cast<float>(static_cast<uint32_t>(bits));
  } else if constexpr (std::is_same_v<T, double>) {
    return std::bit_cast<double>(bits);
  } else {
    return static_cast<T>(bits);
  }
}

// Single-precision hardware gives one NaN whatever it was given.
template <class T>
uint64_t to_bits(T value) {
  if constexpr (std::is_same_v<T, float>) {
    return value != value ? 0x7fffffff : std::bit_cast<uint32_t>(value);
  } else if constexpr (std::is_same_v<T, double>) {
    return std::bit_cast<uint64_t>(value);
  } else {
    return static_cast<uint64_t>(value);
  }
}

// The value of an integer type's bits, which are extended by its sign if it has one.
inline uint64_t extend(uint64_t bits, Type type) {
  const int spare = 64 - 8 * type.bytes;
  return type.kind == Type::Signed ? static_cast<int64_t>(bits << spare) >> spare
                                   : bits << spare >> spare;
}

template <class... Sources, class Compute>
[[gnu::always_inline]] inline void map_lanes(Context& context, const Instruction& instruction,
                                             Mask lanes, Compute compute) {
  uint64_t* result = context.values(instruction.results[0]);
  [&]<size_t... At>(std::index_sequence<At...>) __attribute__((always_inline)) {
    const uint64_t* const sources[] = {context.values(instruction.sources[At])...};
    if (lanes == kAllLanes) {
#pragma GCC ivdep
      for (int lane = 0; lane < kLanes; ++lane) {
        result[lane] = to_bits(compute(from_bits<Sources>(sources[At][lane])...));
      }
    } else {
      for (Mask rest = lanes; rest != 0; rest &= rest - 1) {
        const int lane = std::countr_zero(rest);
        result[lane] = to_bits(compute(from_bits<Sources>(sources[At][lane])...));
      }
    }
  }(std::index_sequence_for<Sources...>{});
}

template <class Compute, class... Sources>
WARPBOOK_VECTORIZED void run_lanewise(Context& context, const Instruction& instruction,
                                      Mask lanes) {
  map_lanes<Sources...>(context, instruction, lanes, Compute{});
}

template <class... Sources, class Compute>
Handler lanewise(Compute) {
  return run_lanewise<Compute, Sources...>;
}

inline void run_per_lane(Context& context, const Instruction& instruction, Mask lanes) {
  uint64_t* result = context.values(instruction.results[0]);
  for_each_lane(lanes, [&](int lane) {
    uint64_t sources[5];
    for (int at = 0; at < instruction.source_count; ++at) {
      sources[at] = context.values(instruction.sources[at])[lane];
    }
    result[lane] = instruction.per_lane(instruction, sources);
  });
}

inline void set_per_lane(Instruction& instruction, LaneFunction compute) {
  instruction.run = run_per_lane;
  instruction.per_lane = compute;
}

// Calls `make` with the C++ type of an integer type of 16 bits or more.
template <class Make>
Handler for_integer(Type type, Make make) {
  Decoder::require(type.is_integer() && type.bytes > 1);
  const bool is_signed = type.kind == Type::Signed;
  switch (type.bytes) {
    case 2:
      return is_signed ? make(int16_t{}) : make(uint16_t{});
    case 4:
      return is_signed ? make(int32_t{}) : make(uint32_t{});
    default:
      return is_signed ? make(int64_t{}) : make(uint64_t{});
  }
}

}  // namespace warpbook::simulator
