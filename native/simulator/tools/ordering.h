// Whether one access of memory is sure to happen before another.
//
// `__syncthreads` and `__syncwarp` are followed exactly, and a barrier for part of a block counts
// as one for all of it. Ordering through fences and atomics is kept as two times for each thread,
// in place of vector clocks: up to when it has published its accesses, and up to when it has
// acquired others'. That can miss a race, but does not invent one.
#pragma once

#include <unordered_map>

#include "simulator/machine/state.h"

namespace warpbook::simulator {

// A block's number, then ten bits for the thread.
using ThreadId = uint32_t;
inline constexpr int kThreadBits = 10;
using Time = uint32_t;

class Ordering {
 public:
  struct Thread {
    Time fenced = 0, acquired = 0;
    // When it last synchronised with each lane of its warp.
    Time met[kLanes] = {};
  };
  struct Members {
    uint64_t block;
    Time last_barrier = 0;
    std::vector<Thread> threads;
    bool has_fenced = false;
  };

  Time now() const { return now_; }
  void start(const Context& context);
  void end(const Context& context) { blocks_.erase(context.block->number); }
  Members& members(const Context& context) { return blocks_.at(context.block->number); }

  bool precedes(ThreadId earlier, Time time, const Members& members, uint32_t thread) const {
    if (earlier >> kThreadBits == members.block) {
      const uint32_t other = earlier % (1 << kThreadBits);
      if (time < members.last_barrier || other == thread ||
          (other / kLanes == thread / kLanes &&
           time < members.threads[thread].met[other % kLanes])) {
        return true;
      }
    }
    return time < members.threads[thread].acquired && is_published(earlier, time);
  }

  void barrier(const Context& context);
  void meet(const Context& context, int lane, Mask others);
  void fence(const Context& context, Mask lanes);
  // A strong write publishes what its thread did or knew of before its last fence.
  void release(const Members& members, uint32_t thread, uint64_t address);
  void acquire(Members& members, uint32_t thread, uint64_t address);

 private:
  bool is_published(ThreadId thread, Time time) const;
  Time tick();

  Time now_ = 1;
  std::unordered_map<uint64_t, Members> blocks_;
  std::unordered_map<uint64_t, Time> published_threads_, published_blocks_, released_at_;
};

}  // namespace warpbook::simulator
