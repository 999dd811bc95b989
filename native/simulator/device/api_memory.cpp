// The driver's entry points for memory. Pooled memory exists from its allocation's turn in a
// stream until its free's turn, so using it outside that order faults.
#include <cstring>

#include "simulator/device/device.h"

namespace warpbook::simulator::api {
namespace {

using namespace nv;

const auto kPool = reinterpret_cast<Handle>(uintptr_t{9});

Region& reserve(Device& device, size_t bytes) {
  require(bytes > 0, CUDA_ERROR_INVALID_VALUE, "an allocation is empty");
  require(bytes <= device.total_bytes - device.used_bytes, CUDA_ERROR_OUT_OF_MEMORY,
          "the simulated device is full");
  Region& region = device.memory.reserve(bytes);
  device.used_bytes += bytes;
  return region;
}

void release(Device& device, Pointer pointer) {
  Region* region = device.memory.near(pointer);
  require(
      region != nullptr && region->begin == pointer && !region->is_released && !region->is_owned,
      CUDA_ERROR_INVALID_VALUE, "the pointer is not a live allocation");
  region->is_released = true;
  device.used_bytes -= region->bytes;
}

int on_pool(Handle pool, const std::function<void(Device&)>& body) {
  return guarded([&](Device& device) {
    require(pool == kPool, CUDA_ERROR_INVALID_VALUE, "the handle is not a memory pool");
    body(device);
  });
}

}  // namespace

int cuMemAlloc_v2(Pointer* pointer, size_t bytes) {
  return guarded([&](Device& device) {
    Region& region = reserve(device, bytes);
    device.memory.back(region);
    *pointer = region.begin;
  });
}

int cuMemFree_v2(Pointer pointer) {
  return guarded([&](Device& device) {
    device.streams.wait_for_all();
    release(device, pointer);
    device.memory.remove(pointer);
  });
}

int cuMemAllocAsync(Pointer* pointer, size_t bytes, Handle stream) {
  return guarded([&](Device& device) {
    const auto target = device.stream(stream);
    *pointer = reserve(device, bytes).begin;
    device.streams.submit(target, [&device, address = *pointer] {
      if (Region* region = device.memory.near(address)) {
        device.memory.back(*region);
      }
    });
  });
}

int cuMemFreeAsync(Pointer pointer, Handle stream) {
  return guarded([&](Device& device) {
    const auto target = device.stream(stream);
    release(device, pointer);
    device.streams.submit(target, [&device, pointer] { device.memory.remove(pointer); });
  });
}

int cuDeviceGetDefaultMemPool(Handle* pool, int ordinal) {
  *pool = kPool;
  int device = 0;
  return cuDeviceGet(&device, ordinal);
}

// The pool keeps nothing back, which any threshold allows.
int cuMemPoolTrimTo(Handle pool, size_t) {
  return on_pool(pool, [](Device&) {});
}

int cuMemPoolSetAttribute(Handle pool, int attribute, void*) {
  return on_pool(pool, [&](Device&) {
    require(attribute == CU_MEMPOOL_ATTR_RELEASE_THRESHOLD, CUDA_ERROR_INVALID_VALUE,
            "the simulator lacks this attribute");
  });
}

int cuMemPoolGetAttribute(Handle pool, int attribute, void* value) {
  return on_pool(pool, [&](Device& device) {
    require(attribute == CU_MEMPOOL_ATTR_RESERVED_MEM_CURRENT ||
                attribute == CU_MEMPOOL_ATTR_USED_MEM_CURRENT,
            CUDA_ERROR_INVALID_VALUE, "the simulator lacks this attribute");
    std::memcpy(value, &device.used_bytes, sizeof device.used_bytes);
  });
}

int cuMemsetD8Async(Pointer pointer, unsigned char value, size_t bytes, Handle stream) {
  return guarded([&](Device& device) {
    device.check_range(pointer, bytes);
    device.streams.submit(device.stream(stream), [=, &device] {
      std::memset(device.memory.host(pointer, bytes), value, bytes);
    });
  });
}

// Like the driver, it copies pageable memory aside before it returns.
int cuMemcpyHtoDAsync_v2(Pointer pointer, const void* source, size_t bytes, Handle stream) {
  return guarded([&](Device& device) {
    device.check_range(pointer, bytes);
    auto copy = [pointer, &device, staged = std::string(static_cast<const char*>(source), bytes)] {
      std::memcpy(device.memory.host(pointer, staged.size()), staged.data(), staged.size());
    };
    device.streams.submit(device.stream(stream), std::move(copy), {}, bytes);
  });
}

int cuMemcpyDtoH_v2(void* target, Pointer pointer, size_t bytes) {
  return guarded([&](Device& device) {
    device.check_range(pointer, bytes);
    device.streams.wait(device.streams.submit(device.stream(nullptr), nullptr));
    std::memcpy(target, device.memory.host(pointer, bytes), bytes);
  });
}

}  // namespace warpbook::simulator::api
