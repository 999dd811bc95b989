#include "simulator/device/launching.h"

#include <algorithm>
#include <set>

#include "simulator/machine/machine.h"
#include "simulator/simulator.h"

namespace warpbook::simulator {
namespace {

struct Interrupts {
  std::mutex mutex;
  std::atomic<uint32_t> count{0};
  std::set<std::atomic<bool>*> running;
} interrupts;

// The shared variables of a kernel and of all that it may call.
std::set<uint32_t> shared_variables(const Module& module, const Function& kernel) {
  std::set<uint32_t> variables, seen;
  std::vector<uint32_t> pending = module.functions_in_data;
  const auto visit = [&](const Function& function) {
    variables.insert(function.shared_used.begin(), function.shared_used.end());
    pending.insert(pending.end(), function.functions_used.begin(), function.functions_used.end());
  };
  for (visit(kernel); !pending.empty();) {
    const uint32_t position = pending.back();
    pending.pop_back();
    if (seen.insert(position).second) {
      visit(module.functions[position]);
    }
  }
  variables.erase(kDynamicShared);
  return variables;
}

bool fits(const Triple& extents, const Triple& limits) {
  return std::ranges::equal(extents, limits, [](uint32_t extent, uint32_t limit) {
    return extent >= 1 && extent <= limit;
  });
}

}  // namespace

Kernel::Kernel(std::shared_ptr<const Module> owner, const std::string& name)
    : module(std::move(owner)), shared(module->shared.size()) {
  for (const Function& candidate : module->functions) {
    if (candidate.can_be_launched() && candidate.name == name) {
      function = &candidate;
    }
  }
  if (function == nullptr) {
    throw Fault(nv::CUDA_ERROR_NOT_FOUND, text("the module has no kernel called ", name));
  }
  uint64_t bytes = 0, padded = 0;
  for (uint32_t variable : shared_variables(*module, *function)) {
    shared[variable] = {static_cast<uint32_t>(padded), module->shared[variable].bytes};
    bytes += variable == kReservedShared ? 0 : module->shared[variable].bytes;
    padded += (uint64_t{module->shared[variable].bytes} + 15) & ~uint64_t{15};
  }
  if (bytes > kDefaultSharedLimit) {
    throw Fault(nv::CUDA_ERROR_INVALID_PTX,
                text("the kernel has ", bytes, " bytes of static shared memory, and the most is ",
                     kDefaultSharedLimit));
  }
  shared[kDynamicShared].offset = static_cast<uint32_t>(padded);
  static_shared = static_cast<uint32_t>(bytes);
  most_dynamic_shared = kDefaultSharedLimit - static_shared;
}

KernelLaunch Kernel::prepare(const Triple& grid, const Triple& block, uint32_t dynamic_shared,
                             std::vector<std::byte> parameters) const {
  KernelLaunch launch{module,
                      function,
                      grid,
                      block,
                      shared,
                      shared[kDynamicShared].offset + dynamic_shared,
                      std::move(parameters)};
  launch.shared[kDynamicShared].bytes = dynamic_shared;
  const auto require = [](bool condition, const auto&... message) {
    if (!condition) {
      throw Fault(nv::CUDA_ERROR_INVALID_VALUE, text(message...));
    }
  };
  require(fits(grid, kLargestGrid) && fits(block, kLargestBlock),
          "the grid or the block is empty or too large");
  require(launch.threads() <= function->most_threads, "a block of this kernel can have at most ",
          function->most_threads, " threads");
  require(dynamic_shared <= most_dynamic_shared, "this kernel can have at most ",
          most_dynamic_shared, " bytes of dynamic shared memory");
  require(launch.parameters.size() == function->parameter_bytes, "the kernel's parameters take ",
          function->parameter_bytes, " bytes, not ", launch.parameters.size());
  return launch;
}

uint32_t interrupt_count() { return interrupts.count; }

void interrupt() {
  std::lock_guard lock(interrupts.mutex);
  ++interrupts.count;
  for (std::atomic<bool>* stop : interrupts.running) {
    *stop = true;
  }
}

bool run_unless_interrupted(const KernelLaunch& launch, const Memory& memory, Output& output,
                            Observer* observer, uint32_t count, Footprint* footprint) {
  struct Running {
    explicit Running(uint32_t count) {
      std::lock_guard lock(interrupts.mutex);
      stop = interrupts.count != count;
      interrupts.running.insert(&stop);
    }
    ~Running() {
      std::lock_guard lock(interrupts.mutex);
      interrupts.running.erase(&stop);
    }
    std::atomic<bool> stop;
  } running(count);
  try {
    run_launch({launch, memory, output, running.stop, observer, footprint});
    return true;
  } catch (const Stopped&) {
    return false;
  }
}

}  // namespace warpbook::simulator
