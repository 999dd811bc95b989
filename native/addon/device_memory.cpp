// Binds the driver's functions for memory that take the host's addresses, which JavaScript never
// sees.
#include "addon/bindings.h"

namespace warpbook {
namespace {

// Every attribute that we ask for fits in this, and the driver may fill only its low half.
int pointer_attribute(const Tables& tables, uint64_t& value, int attribute, Pointer pointer) {
  value = 0;
  return tables.driver.cuPointerGetAttribute(&value, attribute, pointer);
}

// (address, bytes) of pinned or managed memory, as a block that the CPU back end can use
uint32_t borrow(Tables& tables, const Info& info) {
  const auto find = [tables = tables.shared_from_this(), pointer = number_as<Pointer>(info[0]),
                     bytes = number_as<uint64_t>(info[1])] {
    uint64_t host, start, size;
    if (pointer_attribute(*tables, host, nv::CU_POINTER_ATTRIBUTE_HOST_POINTER, pointer) != 0 ||
        pointer_attribute(*tables, start, nv::CU_POINTER_ATTRIBUTE_RANGE_START_ADDR, pointer) !=
            0 ||
        pointer_attribute(*tables, size, nv::CU_POINTER_ATTRIBUTE_RANGE_SIZE, pointer) != 0 ||
        pointer - start > size || bytes > size - (pointer - start)) {
      throw std::invalid_argument("the host cannot reach this memory of the device's");
    }
    return std::span(reinterpret_cast<std::byte*>(host), bytes);
  };
  return State::of(info.Env()).blocks.add(std::make_unique<Block>(find));
}

// (the address, pitch and height of the target, the same of the source, [width, height, depth],
// stream)
void copy_box(Tables& tables, const Info& info) {
  nv::Copy3D copy{};
  for (const size_t at : {0, 3}) {
    nv::Copy3D::Side& side = at == 0 ? copy.to : copy.from;
    side.type = nv::CU_MEMORYTYPE_UNIFIED;
    side.device = number_as<Pointer>(info[at]);
    side.pitch = number_as<size_t>(info[at + 1]);
    side.height = number_as<size_t>(info[at + 2]);
  }
  const auto extents = list_of(info[6], number_as<size_t>);
  copy.width = extents.at(0);
  copy.height = extents.at(1);
  copy.depth = extents.at(2);
  require(info, "driver", tables.driver.cuMemcpy3DAsync_v2(&copy, number_as<Handle>(info[7])));
}

// (attribute, address, bytes, the number of values)
Napi::Array range_attribute(Tables& tables, const Info& info) {
  std::vector<int32_t> values(number_as<uint8_t>(info[3]));
  require(info, "driver",
          tables.driver.cuMemRangeGetAttribute(values.data(), sizeof(int32_t) * values.size(),
                                               number_as<int>(info[0]), number_as<Pointer>(info[1]),
                                               number_as<size_t>(info[2])));
  return to_list(info.Env(), values);
}

}  // namespace

void bind_memory(const Binder& bind) {
  bind("borrow", borrow);
  bind("cuMemcpy3DAsync_v2", copy_box);
  bind("cuMemRangeGetAttribute", range_attribute);
  bind("cuMemPoolSetAttribute", [](Tables& tables, const Info& info) {
    auto value = number_as<uint64_t>(info[2]);
    require(info, "driver",
            tables.driver.cuMemPoolSetAttribute(number_as<Handle>(info[0]), number_as<int>(info[1]),
                                                &value));
  });
  bind("cuMemPoolGetAttribute", [](Tables& tables, const Info& info) {
    uint64_t value = 0;
    require(info, "driver",
            tables.driver.cuMemPoolGetAttribute(number_as<Handle>(info[0]), number_as<int>(info[1]),
                                                &value));
    return static_cast<double>(value);
  });
  bind("cuPointerGetAttribute", [](Tables& tables, const Info& info) {
    uint64_t value = 0;
    const int attribute = number_as<int>(info[0]);
    constexpr std::array known{
        nv::CU_POINTER_ATTRIBUTE_MEMORY_TYPE, nv::CU_POINTER_ATTRIBUTE_IS_MANAGED,
        nv::CU_POINTER_ATTRIBUTE_DEVICE_ORDINAL, nv::CU_POINTER_ATTRIBUTE_RANGE_START_ADDR,
        nv::CU_POINTER_ATTRIBUTE_RANGE_SIZE};
    require(info, "driver",
            std::ranges::count(known, attribute) == 0
                ? nv::CUDA_ERROR_INVALID_VALUE
                : pointer_attribute(tables, value, attribute, number_as<Pointer>(info[1])));
    return static_cast<double>(value);
  });
  bind("cuMemcpyHtoDAsync_v2", [](Tables& tables, const Info& info) {
    const std::span<std::byte> source = bytes_of(info[1]);
    require(info, "driver",
            tables.driver.cuMemcpyHtoDAsync_v2(number_as<Pointer>(info[0]), source.data(),
                                               source.size(), number_as<Handle>(info[2])));
  });
  bind("download", [](Tables& tables, const Info& info) {
    const std::span<std::byte> target = bytes_of(info[0]);
    const auto stream = number_as<Handle>(info[2]);
    require(info, "driver",
            tables.driver.cuMemcpyDtoHAsync_v2(target.data(), number_as<Pointer>(info[1]),
                                               target.size(), stream));
    require(info, "driver", tables.driver.cuStreamSynchronize(stream));
  });
  bind("allocatePinned", [](Tables& tables, const Info& info) {
    void* host = nullptr;
    Pointer pointer = 0;
    require(info, "driver",
            tables.driver.cuMemHostAlloc(&host, number_as<size_t>(info[0]), nv::kMappedEverywhere));
    require(info, "driver", tables.driver.cuMemHostGetDevicePointer_v2(&pointer, host, 0));
    return static_cast<double>(pointer);
  });
  bind("freePinned", [](Tables& tables, const Info& info) {
    uint64_t host = 0;
    require(info, "driver",
            pointer_attribute(tables, host, nv::CU_POINTER_ATTRIBUTE_HOST_POINTER,
                              number_as<Pointer>(info[0])));
    require(info, "driver", tables.driver.cuMemFreeHost(reinterpret_cast<void*>(host)));
  });
  bind("cuMemDiscardBatchAsync", [](Tables& tables, const Info& info) {
    auto pointer = number_as<Pointer>(info[0]);
    auto bytes = number_as<size_t>(info[1]);
    require(
        info, "driver",
        tables.driver.cuMemDiscardBatchAsync(&pointer, &bytes, 1, 0, number_as<Handle>(info[2])));
  });
}

}  // namespace warpbook
