// The driver's entry points for devices, contexts and errors.
#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "simulator/device/device.h"

namespace warpbook::simulator::api {
namespace {

using namespace nv;

const auto kPrimaryContext = reinterpret_cast<Handle>(uintptr_t{8});

int on_device(int ordinal, const std::function<void(Device&)>& body) {
  return guarded(
      [&](Device& device) {
        require(ordinal == 0, CUDA_ERROR_INVALID_DEVICE, "the simulator has one device");
        body(device);
      },
      Needs::Initialization);
}

}  // namespace

int cuInit(unsigned flags) {
  Device& device = Device::instance();
  std::lock_guard lock(device.mutex);
  device.is_initialized |= flags == 0;
  device.total_bytes = std::min<uint64_t>(Memory::kLargestAllocation,
                                          sysconf(_SC_PHYS_PAGES) / 2 * sysconf(_SC_PAGESIZE));
  return flags == 0 ? CUDA_SUCCESS : CUDA_ERROR_INVALID_VALUE;
}

int cuDriverGetVersion(int* version) {
  *version = 13000;
  return CUDA_SUCCESS;
}

int cuGetErrorName(int status, const char** name) {
  *name = status == kInterrupted ? "KeyboardInterrupt" : nullptr;
#define WARPBOOK_NAME(symbol, value)                                                            \
  *name = status == value && std::string_view(#symbol).starts_with(status == 0 ? "CUDA_SUCCESS" \
                                                                               : "CUDA_ERROR")  \
              ? #symbol                                                                         \
              : *name;
  WARPBOOK_CONSTANTS(WARPBOOK_NAME)
  return *name == nullptr ? CUDA_ERROR_INVALID_VALUE : CUDA_SUCCESS;
}

// Where hardware has a fixed sentence for each status, this says what happened.
int cuGetErrorString(int status, const char** message) {
  *message = last_error.status == status ? last_error.what() : "";
  return CUDA_SUCCESS;
}

int cuDeviceGet(int* device, int ordinal) {
  return on_device(ordinal, [&](Device&) { *device = ordinal; });
}

int cuDeviceGetName(char* name, int length, int ordinal) {
  return on_device(
      ordinal, [&](Device&) { std::snprintf(name, std::max(length, 0), "Warpbook's simulator"); });
}

int cuDeviceGetAttribute(int* value, int attribute, int ordinal) {
  return on_device(ordinal, [&](Device& device) {
    const std::map<int, int> attributes = {
        {CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR, device.architecture / 10},
        {CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR, device.architecture % 10},
        {CU_DEVICE_ATTRIBUTE_MULTIPROCESSOR_COUNT, 8},
        {CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK_OPTIN, kLargestSharedLimit},
        {CU_DEVICE_ATTRIBUTE_MEMORY_POOLS_SUPPORTED, 1},
    };
    require(attributes.contains(attribute), CUDA_ERROR_INVALID_VALUE,
            "the simulator lacks this attribute");
    *value = attributes.at(attribute);
  });
}

int cuDeviceTotalMem_v2(size_t* bytes, int ordinal) {
  return on_device(ordinal, [&](Device& device) { *bytes = device.total_bytes; });
}

int cuDevicePrimaryCtxRetain(Handle* context, int ordinal) {
  return on_device(ordinal, [&](Device& device) {
    device.is_retained = true;
    *context = kPrimaryContext;
  });
}

int cuDevicePrimaryCtxReset_v2(int ordinal) {
  return on_device(ordinal, [](Device& device) { device.reset(); });
}

int cuCtxSetCurrent(Handle context) {
  return guarded(
      [&](Device&) {
        require(context == nullptr || context == kPrimaryContext, CUDA_ERROR_INVALID_CONTEXT,
                "the handle is not a context");
        current_context = context;
      },
      Needs::Initialization);
}

int cuCtxSynchronize() {
  return guarded([](Device& device) { device.streams.wait_for_all(); });
}

}  // namespace warpbook::simulator::api
