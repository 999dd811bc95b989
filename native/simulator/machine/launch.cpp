// Hands blocks to the host's threads.
#include <algorithm>

#include "cpu/thread_pool.h"
#include "simulator/machine/machine.h"

namespace warpbook::simulator {
namespace {

// A block that spins may be waiting for a later one, so up to this many take turns on a thread.
constexpr size_t kResidentBlocks = 64;

void fill(Register& target, uint64_t value) { std::fill_n(target.lane, kLanes, value); }

std::unique_ptr<Block> make_block(const KernelLaunch& launch) {
  auto block = std::make_unique<Block>();
  block->shared.resize(launch.shared_bytes + 1);
  block->warps.resize((launch.threads() + kLanes - 1) / kLanes);
  for (uint32_t number = 0; number < block->warps.size(); ++number) {
    Warp& warp = block->warps[number];
    const uint32_t missing =
        (number + 1) * kLanes - std::min((number + 1) * kLanes, launch.threads());
    warp.number = number;
    warp.present = kAllLanes >> missing;
    for (int lane = 0; lane < kLanes; ++lane) {
      const Triple thread = coordinates(number * kLanes + lane, launch.block);
      const auto set = [&](int special, uint32_t value) {
        warp.specials[special].lane[lane] = value;
      };
      for (int axis = 0; axis < 3; ++axis) {
        set(ThreadX + axis, thread[axis]);
        set(BlockSizeX + axis, launch.block[axis]);
        set(GridX + axis, launch.grid[axis]);
      }
      const Mask own = Mask{1} << lane;
      set(LaneNumber, lane);
      set(WarpNumber, number);
      set(LanesEqual, own);
      set(LanesBelow, own - 1);
      set(LanesUpTo, own | (own - 1));
      set(LanesAbove, ~(own | (own - 1)));
      set(LanesFrom, ~(own - 1));
      set(DynamicSharedSize, launch.shared[kDynamicShared].bytes);
    }
  }
  return block;
}

void start_block(Context& context, Block& block, uint64_t number) {
  context.block = &block;
  block.number = number;
  block.passed = {};
  poison(block.shared.data(), block.shared.size());
  const Triple place = coordinates(number, context.launch.grid);
  for (Warp& warp : block.warps) {
    for (int axis = 0; axis < 3; ++axis) {
      fill(warp.specials[BlockX + axis], place[axis]);
    }
    warp.alive = warp.present;
    warp.spin = 0;
    warp.groups.clear();
  }
  if (context.observer != nullptr) {
    context.observer->block_started(context);
  }
}

// Every thread left is waiting, and none can go on. Hardware would hang.
void report_deadlock(Context& context) {
  const Group* stuck = nullptr;
  for (Warp& warp : context.block->warps) {
    for (const Group& group : warp.groups) {
      if (stuck == nullptr ||
          (stuck->state == Group::AtBarrier && group.state == Group::AtCollective)) {
        stuck = &group;
        context.warp = &warp;
      }
    }
  }
  context.enter(stuck->frame);
  const std::string message =
      stuck->state == Group::AtCollective
          ? "deadlock: the mask of this warp operation names lanes that are waiting somewhere else"
          : "deadlock: this barrier waits for threads that never reach it";
  const int lane = std::countr_zero(stuck->lanes);
  if (context.observer == nullptr ||
      !context.observer->forgives(context, *stuck->next, lane, "barrier", message)) {
    context.fail(nv::CUDA_ERROR_LAUNCH_FAILED, *stuck->next, lane, message);
  }
}

// Returns whether the block has ended.
bool advance_block(Context& context, Block& block) {
  context.block = &block;
  for (;;) {
    bool finished = true, yielded = false;
    for (Warp& warp : block.warps) {
      context.warp = &warp;
      const Progress progress = run_warp(context);
      finished &= progress == Progress::Finished;
      yielded |= progress == Progress::Yielded;
    }
    if (finished) {
      return true;
    }
    const bool released = complete_barriers(context);
    if (yielded) {
      return false;
    }
    if (!released) {
      report_deadlock(context);
      return true;
    }
  }
}

void run_blocks(const Environment& environment, std::atomic<uint64_t>& next) {
  Context context(environment);
  context.banks[Operand::Constant] = const_cast<Register*>(context.launch.module->constants.data());
  std::deque<std::unique_ptr<Block>> resident;
  std::unique_ptr<Block> block;
  for (bool may_start = true;;) {
    if (context.stop.load(std::memory_order_relaxed)) {
      throw Stopped{};
    }
    const uint64_t blocks = context.launch.blocks();
    const uint64_t number =
        may_start && resident.size() < kResidentBlocks ? next.fetch_add(1) : blocks;
    if (number < blocks) {
      block = block ? std::move(block) : make_block(context.launch);
      start_block(context, *block, number);
    } else if (resident.empty()) {
      return;
    } else {
      block = std::move(resident.front());
      resident.pop_front();
    }
    may_start = resident.empty() || number >= blocks;
    if (!advance_block(context, *block)) {
      resident.push_back(std::move(block));
    } else if (context.observer != nullptr) {
      context.observer->block_ended(context);
    }
  }
}

}  // namespace

void run_launch(const Environment& environment) {
  std::atomic<uint64_t> next{0};
  ThreadPool& pool = ThreadPool::instance();
  const uint64_t threads = std::min<uint64_t>(pool.size(), environment.launch.blocks());
  if (threads == 1 || environment.observer != nullptr) {
    run_blocks(environment, next);
    return;
  }
  std::mutex mutex;
  std::exception_ptr first;
  pool.run(static_cast<int64_t>(threads), [&](int64_t) {
    try {
      Footprint footprint;
      Environment own = environment;
      own.footprint = environment.footprint == nullptr ? nullptr : &footprint;
      run_blocks(own, next);
      if (own.footprint != nullptr) {
        std::lock_guard lock(mutex);
        environment.footprint->absorb(footprint);
      }
    } catch (...) {
      std::lock_guard lock(mutex);
      first = first ? first : std::current_exception();
      environment.stop = true;
    }
  });
  if (first) {
    std::rethrow_exception(first);
  }
}

}  // namespace warpbook::simulator
