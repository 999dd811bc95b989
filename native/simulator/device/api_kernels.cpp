// The driver's entry points for modules and launches.
#include <cstring>
#include <utility>

#include "simulator/device/device.h"
#include "simulator/machine/machine.h"
#include "simulator/ptx/parser.h"

namespace warpbook::simulator::api {
namespace {

using namespace nv;

std::vector<std::byte> gather_parameters(const Function& kernel, void** pointers, void** extra) {
  require(pointers == nullptr || extra == nullptr, CUDA_ERROR_INVALID_VALUE,
          "parameters are given in two ways");
  if (pointers != nullptr) {
    std::vector<std::byte> packed(kernel.parameter_bytes);
    for (const Slot& slot : kernel.parameters) {
      std::memcpy(packed.data() + slot.offset, *pointers++, slot.bytes);
    }
    return packed;
  }
  const std::byte* buffer = nullptr;
  size_t bytes = 0;
  for (; extra != nullptr && extra[0] != nullptr; extra += 2) {
    if (reinterpret_cast<intptr_t>(extra[0]) == CU_LAUNCH_PARAM_BUFFER_POINTER_AS_INT) {
      buffer = static_cast<const std::byte*>(extra[1]);
    } else if (reinterpret_cast<intptr_t>(extra[0]) == CU_LAUNCH_PARAM_BUFFER_SIZE_AS_INT) {
      bytes = *static_cast<const size_t*>(extra[1]);
    }
  }
  return {buffer, buffer == nullptr ? buffer : buffer + bytes};
}

// The engine's own kernels always end, and arrays count on their results, so none is cancelled.
void run_queued(Device& device, const KernelLaunch& launch, uint32_t interrupts) {
  if (launch.kernel->name.starts_with("warpbook_")) {
    std::atomic<bool> stop{false};
    run_launch({launch, device.memory, device.output, stop});
  } else if (!run_unless_interrupted(launch, device.memory, device.output, nullptr, interrupts) &&
             std::exchange(device.announced_interrupt, interrupts) != interrupts) {
    device.output.append(
        "[the interrupt cancelled the kernels that had not finished; what they write is "
        "incomplete]\n");
  }
}

}  // namespace

int cuModuleLoadData(Handle* module, const void* image) {
  return guarded([&](Device& device) {
    const std::string_view ptx = static_cast<const char*>(image);
    require(!ptx.starts_with("\177ELF") && !ptx.starts_with("\x50\xed\x55\xba"),
            CUDA_ERROR_NO_BINARY_FOR_GPU, "the simulator takes PTX, not a cubin or a fatbin");
    *module = device.modules.add(load_module(ptx, device.memory));
  });
}

int cuModuleUnload(Handle module) {
  return guarded([&](Device& device) {
    std::erase_if(device.kernels.objects,
                  [unloaded = device.modules.at(module).get()](const auto& entry) {
                    return entry.second.module.get() == unloaded;
                  });
    device.modules.remove(module);
  });
}

int cuModuleGetFunction(Handle* function, Handle module, const char* name) {
  return guarded([&](Device& device) {
    *function = device.kernels.add(Kernel(device.modules.at(module), name));
  });
}

int cuFuncGetAttribute(int* value, int attribute, Handle function) {
  return guarded([&](Device& device) {
    const Kernel& kernel = device.kernels.at(function);
    const std::map<int, uint32_t> attributes = {
        {CU_FUNC_ATTRIBUTE_MAX_THREADS_PER_BLOCK, kernel.function->most_threads},
        {CU_FUNC_ATTRIBUTE_SHARED_SIZE_BYTES, kernel.static_shared},
        {CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES, kernel.most_dynamic_shared},
    };
    require(attributes.contains(attribute), CUDA_ERROR_INVALID_VALUE,
            "the simulator lacks this attribute");
    *value = static_cast<int>(attributes.at(attribute));
  });
}

int cuFuncSetAttribute(Handle function, int attribute, int value) {
  return guarded([&](Device& device) {
    Kernel& kernel = device.kernels.at(function);
    require(attribute == CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES, CUDA_ERROR_INVALID_VALUE,
            "the simulator lacks this attribute");
    require(static_cast<uint32_t>(value) <= kLargestSharedLimit - kernel.static_shared,
            CUDA_ERROR_INVALID_VALUE, "a block cannot have that much shared memory");
    kernel.most_dynamic_shared = value;
  });
}

int cuLaunchKernel(Handle function, unsigned grid_x, unsigned grid_y, unsigned grid_z,
                   unsigned block_x, unsigned block_y, unsigned block_z, unsigned shared,
                   Handle stream, void** pointers, void** extra) {
  return guarded([&](Device& device) {
    const Kernel& kernel = device.kernels.at(function);
    KernelLaunch launch =
        kernel.prepare({grid_x, grid_y, grid_z}, {block_x, block_y, block_z}, shared,
                       gather_parameters(*kernel.function, pointers, extra));
    device.streams.submit(device.stream(stream),
                          [&device, launch = std::move(launch), interrupts = interrupt_count()] {
                            run_queued(device, launch, interrupts);
                          });
  });
}

}  // namespace warpbook::simulator::api
