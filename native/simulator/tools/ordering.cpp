#include "simulator/tools/ordering.h"

#include <algorithm>

namespace warpbook::simulator {
namespace {

Time lookup(const std::unordered_map<uint64_t, Time>& times, uint64_t key) {
  const auto found = times.find(key);
  return found == times.end() ? 0 : found->second;
}

void raise(Time& time, Time to) { time = std::max(time, to); }

}  // namespace

Time Ordering::tick() {
  if (now_ == ~Time{0}) {
    throw Fault(nv::CUDA_ERROR_INVALID_VALUE,
                "check() can follow at most 4 billion synchronisations; check a smaller launch");
  }
  return ++now_;
}

void Ordering::start(const Context& context) {
  if (context.launch.blocks() > uint64_t{1} << (32 - kThreadBits)) {
    throw Fault(nv::CUDA_ERROR_INVALID_VALUE,
                "check() can follow at most 4,194,304 blocks; check a smaller launch");
  }
  blocks_[context.block->number] = {context.block->number, 0,
                                    std::vector<Thread>(context.block->warps.size() * kLanes)};
}

void Ordering::barrier(const Context& context) {
  Members& block = members(context);
  block.last_barrier = tick();
  const Time acquired = std::ranges::max(block.threads, {}, &Thread::acquired).acquired;
  for (Thread& thread : block.threads) {
    thread.acquired = acquired;
  }
}

void Ordering::meet(const Context& context, int lane, Mask others) {
  Thread* warp = &members(context).threads[context.thread(0)];
  const Time time = tick();
  // What the others had been told by lanes outside this meeting is passed on.
  for_each_lane(others, [&](int other) {
    raise(warp[lane].acquired, warp[other].acquired);
    for_each_lane(
        ~others, [&](int outsider) { raise(warp[lane].met[outsider], warp[other].met[outsider]); });
    warp[lane].met[other] = time;
  });
}

void Ordering::fence(const Context& context, Mask lanes) {
  Members& block = members(context);
  const Time time = tick();
  block.has_fenced = true;
  for_each_lane(lanes, [&](int lane) { block.threads[context.thread(lane)].fenced = time; });
}

void Ordering::release(const Members& members, uint32_t number, uint64_t address) {
  const Thread& thread = members.threads[number];
  const uint64_t first = members.block << kThreadBits;
  // Others of its block may have fenced for themselves before a barrier.
  const bool block_has_fenced =
      thread.fenced != 0 || (members.last_barrier != 0 && members.has_fenced);
  if (!block_has_fenced) {
    return;
  }
  raise(published_threads_[first + number], thread.fenced);
  raise(published_blocks_[members.block], members.last_barrier);
  for (uint32_t lane = 0; lane < kLanes; ++lane) {
    if (thread.met[lane] != 0) {
      raise(published_threads_[first + number / kLanes * kLanes + lane], thread.met[lane]);
    }
  }
  released_at_[address] = tick();
}

void Ordering::acquire(Members& members, uint32_t thread, uint64_t address) {
  raise(members.threads[thread].acquired, lookup(released_at_, address));
}

bool Ordering::is_published(ThreadId thread, Time time) const {
  return time < lookup(published_threads_, thread) ||
         time < lookup(published_blocks_, thread >> kThreadBits);
}

}  // namespace warpbook::simulator
