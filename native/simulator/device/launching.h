// Checks a launch against hardware's limits, and runs it so that the user can interrupt it.
#pragma once

#include "simulator/machine/state.h"

namespace warpbook::simulator {

inline constexpr Triple kLargestGrid{0x7fffffff, 65535, 65535}, kLargestBlock{1024, 1024, 64};
inline constexpr uint32_t kDefaultSharedLimit = 48 * 1024;
inline constexpr uint32_t kLargestSharedLimit = 99 * 1024;
// The multiprocessors, and what each holds at once.
inline constexpr int kProcessors = 8, kProcessorThreads = 1536, kProcessorBlocks = 16,
                     kProcessorShared = 100 * 1024;
// Not one of CUDA's.
inline constexpr int kInterrupted = 9999;

struct Kernel {
  Kernel(std::shared_ptr<const Module> module, const std::string& name);

  KernelLaunch prepare(const Triple& grid, const Triple& block, uint32_t dynamic_shared,
                       std::vector<std::byte> parameters) const;

  std::shared_ptr<const Module> module;
  const Function* function = nullptr;
  std::vector<Slot> shared;
  uint32_t static_shared = 0, most_dynamic_shared = 0;
  int carveout = -1;
};

// How many interrupts there have been.
uint32_t interrupt_count();

// Returns false, having run some of it or none, if `interrupt_count` is no longer `count`.
bool run_unless_interrupted(const KernelLaunch& launch, const Memory& memory, Output& output,
                            Observer* observer, uint32_t count, Footprint* footprint = nullptr);

}  // namespace warpbook::simulator
