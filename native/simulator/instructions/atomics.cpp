// Atomics and fences, on the host's own, since blocks run on several threads.
#include "simulator/instructions/formats.h"
#include "simulator/instructions/lanes.h"
#include "simulator/instructions/loads.h"
#include "simulator/machine/access.h"

namespace warpbook::simulator {
namespace {

using Bits = uint64_t;

bool is_less(const Instruction& instruction, Bits a, Bits b) {
  const Type type = instruction.type;
  const Bits flip = Bits{type.kind == Type::Signed} << 63;
  return (extend(a, type) ^ flip) < (extend(b, type) ^ flip);
}

Bits add(const Instruction& instruction, const Bits* x) {
  if (instruction.type.is_integer()) {
    return x[0] + x[1];
  }
  const Type type = element_of(instruction.type);
  // Hardware flushes subnormal floats in global memory, but not in shared memory.
  const bool flushes = type.bytes == 4 && instruction.space == Space::Global;
  const auto flushed = [&](Bits bits) { return flushes ? flush(bits, type) : bits; };
  Bits sum = 0;
  for (int shift = 0; shift < 8 * instruction.type.bytes; shift += 8 * type.bytes) {
    sum |= flushed(narrow(widen(flushed(x[0] >> shift), type) + widen(flushed(x[1] >> shift), type),
                          type, Rounding::Nearest))
           << shift;
  }
  return sum;
}

template <class T>
void run_atomic(Context& context, const Instruction& instruction, Mask lanes) {
  Accessed accessed;
  resolve(context, instruction, lanes, sizeof(T), accessed);
  uint64_t* result = context.values(instruction.results[0]);
  for_each_lane(accessed.lanes, [&](int lane) {
    T* place = reinterpret_cast<T*>(accessed.pointer(lane));
    Bits x[] = {0, context.values(instruction.sources[1])[lane],
                context.values(instruction.sources[instruction.source_count - 1])[lane]};
    T old = __atomic_load_n(place, __ATOMIC_RELAXED);
    do {
      x[0] = old;
    } while (!__atomic_compare_exchange_n(place, &old,
                                          static_cast<T>(instruction.per_lane(instruction, x)),
                                          true, __ATOMIC_SEQ_CST, __ATOMIC_RELAXED));
    result[lane] = old;
  });
  for_each_lane(accessed.refused, [&](int lane) { result[lane] = 0; });
  context.warp->spin += instruction.variant >= AtomicExchange ? kPollingSpin : kSpinLimit / 1024;
}

void run_fence(Context& context, const Instruction&, Mask lanes) {
  std::atomic_thread_fence(std::memory_order_seq_cst);
  if (context.observer != nullptr) {
    context.observer->fenced(context, lanes);
  }
}

}  // namespace

LaneFunction combiner(AtomicKind kind) {
  using I = const Instruction&;
  static constexpr LaneFunction kCombiners[] = {
      add,
      [](I i, const Bits* x) { return is_less(i, x[0], x[1]) ? x[0] : x[1]; },
      [](I i, const Bits* x) { return is_less(i, x[0], x[1]) ? x[1] : x[0]; },
      [](I, const Bits* x) { return x[0] & x[1]; },
      [](I, const Bits* x) { return x[0] | x[1]; },
      [](I, const Bits* x) { return x[0] ^ x[1]; },
      [](I i, const Bits* x) { return is_less(i, x[0], x[1]) ? x[0] + 1 : 0; },
      [](I i, const Bits* x) { return x[0] == 0 || is_less(i, x[1], x[0]) ? x[1] : x[0] - 1; },
      [](I, const Bits* x) { return x[1]; },
      [](I i, const Bits* x) { return extend(x[0], i.type) == extend(x[1], i.type) ? x[2] : x[0]; },
  };
  return kCombiners[kind];
}

bool decode_atomic(Decoder& decoder) {
  Instruction& instruction = decoder.instruction;
  if (decoder.opcode == "membar" || decoder.opcode == "fence") {
    decoder.ignore({"sc", "acq_rel", "acquire", "release", "cta", "cluster", "gl", "gpu", "sys"});
    instruction.run = run_fence;
    return true;
  }
  if (decoder.opcode != "atom" && decoder.opcode != "red") {
    return false;
  }
  decode_access(decoder, Access::Atomic);
  decoder.ignore({"noftz"});
  const auto kind = static_cast<AtomicKind>(
      decoder.choose_one({"add", "min", "max", "and", "or", "xor", "inc", "dec", "exch", "cas"}));
  const Type type = instruction.type;
  Decoder::require(type.bytes > 1 && (type.is_integer() || kind == AtomicAdd));
  instruction.results[0] = kSink;
  if (decoder.opcode == "atom") {
    decoder.operands(0);
  }
  decoder.address();
  decoder.source(type);
  if (kind == AtomicSwap) {
    decoder.source(type);
  }
  instruction.variant = kind;
  instruction.per_lane = combiner(kind);
  instruction.run = type.bytes == 2   ? run_atomic<uint16_t>
                    : type.bytes == 4 ? run_atomic<uint32_t>
                                      : run_atomic<uint64_t>;
  return true;
}

}  // namespace warpbook::simulator
