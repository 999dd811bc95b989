// The barriers of a block. As on hardware, threads that have exited are not waited for.
#include "simulator/machine/machine.h"

namespace warpbook::simulator {
namespace {

// A barrier's sources are its number, its count of threads (0 for all) and a predicate.
uint32_t source_of(Context& context, const Group& group, int position) {
  context.enter(group.frame);
  return static_cast<uint32_t>(
      context.values(group.next->sources[position])[std::countr_zero(group.lanes)]);
}

template <class Visit>
void for_each_waiting(Context& context, Warp& warp, uint32_t barrier, Visit visit) {
  context.warp = &warp;
  context.banks[Operand::InSpecials] = warp.specials.data();
  for (Group& group : warp.groups) {
    if (group.state == Group::AtBarrier && source_of(context, group, 0) % kBarriers == barrier) {
      visit(group);
    }
  }
}

// Warps arrive whole, and each counts as 32 threads however many it has.
bool complete_barrier(Context& context, uint32_t barrier) {
  Block& block = *context.block;
  uint32_t expected = 0, living = 0, threads = 0, votes = 0;
  Mask waiting_warps = 0;
  bool moved = false;
  for (Warp& warp : block.warps) {
    if (warp.alive == 0) {
      continue;
    }
    living += kLanes;
    Mask waiting = 0, passing = 0;
    for_each_waiting(context, warp, barrier, [&](const Group& group) {
      (group.next->variant == BarrierArrive ? passing : waiting) |= group.lanes;
    });
    if (passing == warp.alive) {
      block.passed[barrier] += kLanes;
      moved = true;
      for (Group& group : warp.groups) {
        group = {group.lanes, group.next + 1, group.frame};
      }
    } else if (waiting == warp.alive) {
      waiting_warps |= Mask{1} << warp.number;
      threads += std::popcount(waiting);
      for (const Group& group : warp.groups) {
        expected = source_of(context, group, 1);
        votes += std::popcount(context.predicate(group.next->sources[2]) & group.lanes);
      }
    }
  }
  const uint32_t arrived = kLanes * std::popcount(waiting_warps);
  const uint32_t needed = expected == 0 ? living : expected;
  if (arrived == 0 || arrived + block.passed[barrier] < needed) {
    return moved;
  }
  block.passed[barrier] -= needed - std::min(needed, arrived);
  if (context.observer != nullptr) {
    context.observer->barrier_completed(context, expected == 0);
  }
  for_each_lane(waiting_warps, [&](int warp) {
    for_each_waiting(context, block.warps[warp], barrier, [&](Group& group) {
      const Instruction& instruction = *group.next++;
      group.state = Group::Ready;
      if (instruction.variant == BarrierCount) {
        for_each_lane(group.lanes,
                      [&](int lane) { context.values(instruction.results[0])[lane] = votes; });
      } else if (instruction.variant != BarrierSync) {
        const bool truth = instruction.variant == BarrierAll ? votes == threads : votes != 0;
        context.set_predicate(instruction.results[0], group.lanes, truth ? kAllLanes : 0);
      }
    });
  });
  return true;
}

}  // namespace

bool complete_barriers(Context& context) {
  Mask in_use = 0;
  for (Warp& warp : context.block->warps) {
    context.banks[Operand::InSpecials] = warp.specials.data();
    for (const Group& group : warp.groups) {
      in_use |= group.state == Group::AtBarrier ? 1 << source_of(context, group, 0) % kBarriers : 0;
    }
  }
  bool completed = false;
  for_each_lane(in_use, [&](int barrier) { completed |= complete_barrier(context, barrier); });
  return completed;
}

}  // namespace warpbook::simulator
