// The driver's entry points for copying and filling memory.
#include <cstring>

#include "simulator/device/device.h"

namespace warpbook::simulator::api {
namespace {

using namespace nv;

template <class T>
int fill_with(Pointer pointer, T value, size_t count, Handle stream) {
  return guarded([&](Device& device) {
    require(pointer % sizeof(T) == 0 && count <= Memory::kLargestAllocation,
            CUDA_ERROR_INVALID_VALUE, "a fill is misaligned or too long");
    device.check_range(pointer, count * sizeof(T));
    const auto fill = [=, &device] {
      std::fill_n(reinterpret_cast<T*>(device.touch(Use::Write, pointer, count * sizeof(T))), count,
                  value);
    };
    device.submit(stream, {"a fill", fill, 0, false});
  });
}

void copy_bytes(Device& device, Pointer to, Pointer from, size_t bytes) {
  std::memmove(device.touch(Use::Write, to, bytes), device.touch(Use::Read, from, bytes), bytes);
}

}  // namespace

int cuMemsetD8Async(Pointer pointer, unsigned char value, size_t count, Handle stream) {
  return fill_with(pointer, value, count, stream);
}

int cuMemsetD16Async(Pointer pointer, unsigned short value, size_t count, Handle stream) {
  return fill_with(pointer, value, count, stream);
}

int cuMemsetD32Async(Pointer pointer, unsigned value, size_t count, Handle stream) {
  return fill_with(pointer, value, count, stream);
}

// Like the driver, it copies pageable memory aside before it returns.
int cuMemcpyHtoDAsync_v2(Pointer pointer, const void* source, size_t bytes, Handle stream) {
  return guarded([&](Device& device) {
    device.check_range(pointer, bytes);
    auto copy = [pointer, &device, staged = std::string(static_cast<const char*>(source), bytes)] {
      std::memcpy(device.touch(Use::Write, pointer, staged.size()), staged.data(), staged.size());
    };
    device.streams.submit(device.stream(stream),
                          {"a copy from the host", std::move(copy), bytes, false});
  });
}

// Like the driver, it returns only once pageable memory has been filled.
int cuMemcpyDtoHAsync_v2(void* target, Pointer pointer, size_t bytes, Handle stream) {
  return guarded([&](Device& device) {
    device.check_range(pointer, bytes);
    // The work may outlive a call that is interrupted, so it holds no address of the host's.
    const auto note = [=, &device] { device.touch(Use::Read, pointer, bytes); };
    device.streams.wait(
        device.streams.submit(device.stream(stream), {"a copy to the host", note, 0, false}));
    std::copy_n(device.memory.host(pointer, bytes), bytes, static_cast<std::byte*>(target));
  });
}

int cuMemcpyAsync(Pointer to, Pointer from, size_t bytes, Handle stream) {
  return guarded([&](Device& device) {
    device.check_range(to, bytes);
    device.check_range(from, bytes);
    device.submit(stream,
                  {"a copy", [=, &device] { copy_bytes(device, to, from, bytes); }, 0, false});
  });
}

int cuMemcpy3DAsync_v2(const Copy3D* box, Handle stream) {
  return guarded([&](Device& device) {
    for (const Copy3D::Side& side : {box->from, box->to}) {
      require(side.type == CU_MEMORYTYPE_UNIFIED && (side.x | side.y | side.z) == 0,
              CUDA_ERROR_INVALID_VALUE, "the simulator copies only between unified addresses");
      require(box->width <= side.pitch && side.pitch <= INT32_MAX && box->height <= side.height &&
                  side.height <= INT32_MAX && box->depth <= INT32_MAX &&
                  std::min({box->width, box->height, box->depth}) > 0,
              CUDA_ERROR_INVALID_VALUE, "a box does not fit its pitch or its height");
      const auto reach =
          (__uint128_t{box->depth - 1} * side.height + box->height - 1) * side.pitch + box->width;
      device.check_range(side.device, std::min<__uint128_t>(reach, UINT64_MAX));
    }
    const auto copy = [&device, box = *box] {
      for (size_t plane = 0; plane < box.depth; ++plane) {
        for (size_t row = 0; row < box.height; ++row) {
          const auto start = [&](const Copy3D::Side& side) {
            return side.device + (plane * side.height + row) * side.pitch;
          };
          copy_bytes(device, start(box.to), start(box.from), box.width);
        }
      }
    };
    device.submit(stream, {"a copy", copy, 0, false});
  });
}

}  // namespace warpbook::simulator::api
