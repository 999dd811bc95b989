#include "simulator/tools/definedness.h"

#include <algorithm>

#include "simulator/instructions/comparisons.h"

namespace warpbook::simulator {
namespace {

Mask undefined(const Context& context, Operand operand) {
  return operand.bank == Operand::InFrame ? context.frame->undefined[operand.index] : 0;
}

void assign(Mask& target, Mask lanes, Mask value) { target = (target & ~lanes) | (value & lanes); }

}  // namespace

void Definedness::frame_made(const Context& context, Frame& frame) {
  frame.undefined.assign(frame.function->registers, kAllLanes);
  std::fill_n(frame.undefined.begin(), kReservedRegisters, 0);
  std::vector<Mask>& local = local_[context.warp];
  local.resize(std::max<size_t>(local.size(), context.warp->local_stride));
  // The results of external functions are never marked, so only variables start undefined.
  for (uint32_t at = 0; at < frame.function->local_bytes; ++at) {
    assign(local[frame.local_base + at], frame.users,
           at < frame.function->addressable_bytes ? kAllLanes : 0);
  }
}

void Definedness::report(const Context& context, const Instruction& instruction, Mask lanes,
                         const char* use) {
  if (lanes != 0) {
    findings_.add(context, "uninitialized", context.line(instruction),
                  context.thread(std::countr_zero(lanes)), [&] {
                    return text(use,
                                " comes from a variable that was never set, or from a shuffle with "
                                "a lane that took no part");
                  });
  }
}

void Definedness::instruction(const Context& context, const Instruction& instruction, Mask lanes,
                              Mask enabled) {
  if (instruction.is_guarded) {
    report(context, instruction, undefined(context, instruction.guard) & lanes, "this condition");
  }
  Mask tainted = 0;
  if (instruction.access != Access::None) {
    report(context, instruction, undefined(context, instruction.sources[0]) & enabled,
           "this address");
    // `accessed` sees to the rest.
    return;
  }
  if (instruction.run == run_select) {
    const Mask first = context.predicate(instruction.sources[2]);
    tainted = (undefined(context, instruction.sources[0]) & first) |
              (undefined(context, instruction.sources[1]) & ~first) |
              undefined(context, instruction.sources[2]);
  } else if (instruction.flow == Flow::Plain) {
    for (int at = 0; at < instruction.source_count; ++at) {
      tainted |= undefined(context, instruction.sources[at]);
    }
  }
  for (int at = 0; at < instruction.result_count; ++at) {
    assign(context.frame->undefined[instruction.results[at].index], enabled, tainted);
  }
}

void Definedness::accessed(const Context& context, const Instruction& instruction,
                           const Accessed& accessed) {
  Mask own = 0;
  for_each_lane(accessed.lanes, [&](int lane) {
    own |= Mask{window_of(accessed.address[lane]) == LocalWindow} << lane;
  });
  const auto bytes_at = [&, local = own == 0 ? nullptr : local_[context.warp].data()](int lane,
                                                                                      int part) {
    return std::span(
        local + static_cast<uint32_t>(accessed.address[lane]) + part * instruction.type.bytes,
        instruction.type.bytes);
  };
  for (int part = 0; part + 1 < instruction.source_count; ++part) {
    const Mask tainted = undefined(context, instruction.sources[1 + part]);
    report(context, instruction, instruction.copies_structure ? 0 : tainted & accessed.lanes & ~own,
           "the value that this writes");
    for_each_lane(instruction.access == Access::Store ? own : 0, [&](int lane) {
      for (Mask& byte : bytes_at(lane, part)) {
        assign(byte, Mask{1} << lane, tainted);
      }
    });
  }
  for (int part = 0; part < instruction.result_count; ++part) {
    Mask tainted = 0;
    // A value that is partly set is a structure with its padding.
    for_each_lane(instruction.reads_around_field ? 0 : own, [&](int lane) {
      tainted |= Mask{std::ranges::all_of(bytes_at(lane, part),
                                          [&](Mask byte) { return (byte >> lane & 1) != 0; })}
                 << lane;
    });
    assign(context.frame->undefined[instruction.results[part].index],
           accessed.lanes | accessed.refused, tainted);
  }
}

void Definedness::local_copied(const Context& context, Mask lanes, uint32_t from, Slot to) {
  std::vector<Mask>& local = local_[context.warp];
  for (uint32_t at = 0; at < to.bytes; ++at) {
    assign(local[to.offset + at], lanes, local[from + at]);
  }
}

}  // namespace warpbook::simulator
