#include "simulator/device/device.h"

#include "simulator/simulator.h"

namespace warpbook::simulator {

Device& Device::instance() {
  // Never destroyed, since other threads may still use it while the process exits.
  static Device& device = *new Device;
  return device;
}

void Device::check_range(Pointer pointer, uint64_t bytes) const {
  const Region* region = memory.near(pointer);
  require(region != nullptr && !region->is_released && pointer - region->begin <= region->bytes &&
              bytes <= region->bytes - (pointer - region->begin),
          nv::CUDA_ERROR_INVALID_VALUE, "a range is not inside any device allocation");
}

// As on hardware, memory from the pool outlives a reset.
void Device::reset() {
  streams.discard_all();
  stream_objects.objects.clear();
  events.objects.clear();
  kernels.objects.clear();
  modules.objects.clear();
  blas_handles.objects.clear();
  solver_handles.objects.clear();
  plans.objects.clear();
  memory.remove_released();
  is_retained = false;
}

int guarded(const std::function<void(Device&)>& body, Needs needs) {
  Device& device = Device::instance();
  std::lock_guard lock(device.mutex);
  try {
    require(device.is_initialized, nv::CUDA_ERROR_NOT_INITIALIZED, "cuInit has not been called");
    if (needs == Needs::Context) {
      require(device.is_retained && current_context != nullptr, nv::CUDA_ERROR_INVALID_CONTEXT,
              "no context is current on this thread");
      if (device.streams.keeps_fault && device.streams.fault) {
        throw *device.streams.fault;
      }
    }
    body(device);
    return nv::CUDA_SUCCESS;
  } catch (const Fault& fault) {
    last_error = fault;
  } catch (const std::bad_alloc&) {
    last_error =
        Fault(nv::CUDA_ERROR_OUT_OF_MEMORY, "the host has no memory left for the simulator");
  }
  return last_error.status;
}

void* find_symbol(const std::string& name) {
#define WARPBOOK_ENTRY(symbol, ...) {#symbol, reinterpret_cast<void*>(api::symbol)},
  static const std::map<std::string, void*> symbols = {
      WARPBOOK_DRIVER(WARPBOOK_ENTRY) WARPBOOK_CUBLAS(WARPBOOK_ENTRY) WARPBOOK_CUFFT(WARPBOOK_ENTRY)
          WARPBOOK_CUSOLVER(WARPBOOK_ENTRY)};
  return symbols.at(name);
}

std::string take_output() { return Device::instance().output.take(); }

void configure(int architecture, bool loses_context) {
  Device& device = Device::instance();
  std::lock_guard lock(device.mutex);
  device.architecture = architecture;
  device.streams.keeps_fault = loses_context;
}

}  // namespace warpbook::simulator
