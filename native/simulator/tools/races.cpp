#include "simulator/tools/races.h"

#include <cstring>

#include "simulator/instructions/loads.h"
#include "simulator/machine/access.h"

namespace warpbook::simulator {

// One lane's access.
struct Races::Visit {
  const Context& context;
  const Instruction& instruction;
  const Accessed& accessed;
  const Ordering::Members& members;
  int lane;
  Stamp stamp;
  bool starts_blank;

  bool writes() const { return instruction.access != Access::Load; }
  std::string place() const { return describe_address(context, accessed.address[lane]); }

  std::byte stored_by(int other, uint32_t at) const {
    const uint32_t size = instruction.type.bytes;
    return static_cast<std::byte>(context.values(instruction.sources[1 + at / size])[other] >>
                                  (8 * (at % size)));
  }

  // Whether a store leaves these bytes as they are, or as an earlier lane is about to make them.
  bool changes_nothing(uint32_t offset, uint32_t bytes) const {
    int earlier = lane - 1;
    while (earlier >= 0 && ((accessed.lanes >> earlier & 1) == 0 ||
                            accessed.address[earlier] != accessed.address[lane])) {
      --earlier;
    }
    for (uint32_t at = offset; at < offset + bytes; ++at) {
      if (stored_by(lane, at) !=
          (earlier < 0 ? accessed.pointer(lane)[at] : stored_by(earlier, at))) {
        return false;
      }
    }
    return true;
  }
};

bool Races::is_race(const Visit& visit, const Stamp& earlier, bool earlier_wrote) {
  const uint32_t thread = visit.context.thread(visit.lane);
  if (earlier.time == 0 || ordering.precedes(earlier.thread, earlier.time, visit.members, thread)) {
    return false;
  }
  const Stamp& now = visit.stamp;
  if ((earlier.strength != Stamp::Weak && now.strength != Stamp::Weak) ||
      (earlier.strength == Stamp::Swap && !visit.writes()) ||
      (now.strength == Stamp::Swap && !earlier_wrote)) {
    return false;
  }
  if (!earlier_wrote || !visit.writes()) {
    racing_reads_.insert(earlier_wrote ? now.line : earlier.line);
  }
  findings_.add(visit.context, "race", now.line, thread, [&] {
    const bool is_same_block = earlier.thread >> kThreadBits == visit.members.block;
    return text("this thread ", visit.writes() ? "writes " : "reads ", visit.place(), ", which ",
                describe_thread(visit.context.launch, earlier.thread >> kThreadBits,
                                earlier.thread % (1 << kThreadBits)),
                earlier_wrote ? " writes" : " reads", " on line ", uint32_t{earlier.line},
                is_same_block ? ", with no barrier between them" : ", and blocks run in any order");
  });
  return true;
}

void Races::visit(const Visit& visit, Cell& cell, uint32_t offset, uint32_t bytes) {
  const uint32_t thread = visit.context.thread(visit.lane);
  const Access access = visit.instruction.access;
  if (access != Access::Store && visit.starts_blank && cell.write.time == 0 &&
      !visit.instruction.copies_structure && !visit.instruction.reads_around_field) {
    unwritten_.add(visit.context, "uninitialized", visit.stamp.line, thread, [&] {
      return text("this reads ", visit.place(), ", which nothing has written");
    });
  }
  // Many threads may raise one flag.
  const bool is_unordered =
      cell.write.time != 0 &&
      !ordering.precedes(cell.write.thread, cell.write.time, visit.members, thread);
  if (is_unordered && !(access == Access::Store && visit.changes_nothing(offset, bytes) &&
                        cell.reads[0].time == 0)) {
    is_race(visit, cell.write, true);
  }
  if (visit.writes()) {
    is_race(visit, cell.reads[0], false) || is_race(visit, cell.reads[1], false);
    cell.write = visit.stamp;
  } else {
    const Stamp& first = cell.reads[0];
    cell.reads[first.time != 0 &&
               !ordering.precedes(first.thread, first.time, visit.members, thread)] = visit.stamp;
  }
}

void Races::accessed(const Context& context, const Instruction& instruction,
                     const Accessed& accessed) {
  if (instruction.is_parameter) {
    return;
  }
  if (instruction.releases) {
    ordering.fence(context, accessed.lanes);
  }
  Ordering::Members& members = ordering.members(context);
  Shadow& shared = shared_[context.block->number];
  const auto line = static_cast<uint32_t>(context.line(instruction));
  for_each_lane(accessed.lanes, [&](int lane) {
    const uint64_t address = accessed.address[lane];
    const bool is_shared = window_of(address) == SharedWindow;
    const Region* region = context.memory.near(address);
    if (!is_shared && (region == nullptr || region->is_constant)) {
      return;
    }
    const uint32_t thread = context.thread(lane);
    // `volatile` in shared memory does not stand in for `__syncwarp`, but may be a flag after a
    // fence.
    const bool is_strong =
        instruction.is_strong &&
        !(is_shared && instruction.access == Access::Store && members.threads[thread].fenced == 0);
    const bool swaps = instruction.access == Access::Atomic && instruction.variant == AtomicSwap;
    if (is_strong && instruction.access != Access::Store) {
      ordering.acquire(members, thread, address);
    }
    const Stamp stamp{static_cast<ThreadId>(members.block << kThreadBits | thread), ordering.now(),
                      line,
                      swaps       ? Stamp::Swap
                      : is_strong ? Stamp::Strong
                                  : Stamp::Weak};
    const Visit current{
        context, instruction, accessed, members, lane, stamp, is_shared || region->is_blank};
    const std::span<Cell> cells = (is_shared ? shared : global_).cells(address, accessed.bytes);
    const uint32_t bytes = cells.size() == accessed.bytes ? 1 : 4;
    for (uint32_t at = 0; at < cells.size(); ++at) {
      visit(current, cells[at], at * bytes, bytes);
    }
    if (is_strong && instruction.access != Access::Load) {
      ordering.release(members, thread, address);
    }
  });
}

void Races::block_ended(const Context& context) {
  ordering.end(context);
  shared_.erase(context.block->number);
}

void Races::finish() {
  for (Problem& problem : unwritten_.problems) {
    if (!racing_reads_.contains(problem.line)) {
      findings_.problems.push_back(std::move(problem));
    }
  }
}

}  // namespace warpbook::simulator
