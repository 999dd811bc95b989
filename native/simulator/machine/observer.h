// The hooks through which `check` and `analyze` watch a kernel. It then runs on one host thread.
#pragma once

#include "simulator/machine/state.h"

namespace warpbook::simulator {

// One memory instruction of a warp. Addresses are generic.
struct Accessed {
  uint32_t bytes;
  // The lanes whose addresses were valid, and the others.
  Mask lanes, refused;
  uint64_t address[kLanes];
  uintptr_t host[kLanes];

  std::byte* pointer(int lane) const { return reinterpret_cast<std::byte*>(host[lane]); }
};

class Observer {
 public:
  virtual ~Observer() = default;

  // Returns whether to carry on past what is otherwise a fault.
  virtual bool forgives(const Context&, const Instruction&, int /*lane*/, const char* /*kind*/,
                        const std::string& /*message*/) {
    return false;
  }

  virtual void block_started(const Context&) {}
  virtual void block_ended(const Context&) {}
  // Before it runs. `enabled` is those of `lanes` whose guard holds.
  virtual void instruction(const Context&, const Instruction&, Mask /*lanes*/, Mask /*enabled*/) {}
  // Before the bytes move.
  virtual void accessed(const Context&, const Instruction&, const Accessed&) {}
  virtual void frame_made(const Context&, Frame&) {}
  virtual void local_copied(const Context&, Mask, uint32_t /*from*/, Slot /*to*/) {}
  virtual void fenced(const Context&, Mask) {}
  virtual void warp_synchronized(const Context&, int /*lane*/, Mask /*members*/) {}
  // The groups that wait at it are still in place.
  virtual void barrier_completed(Context&, bool /*is_whole_block*/) {}
};

}  // namespace warpbook::simulator
