#include "simulator/device/memory.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <cstring>

#include "simulator/fault.h"

namespace warpbook::simulator {
namespace {

// Addresses stay below 2⁵³, so that JavaScript's numbers hold them.
constexpr size_t kMostRegions = (size_t{1} << (53 - kWindowBits)) - kFirstAllocation;
// A window rests before it is used again, so that a stale pointer faults.
constexpr size_t kRestingWindows = 4096;
constexpr size_t kHostAlignment = 64;

}  // namespace

void poison(std::byte* data, size_t bytes) {
  static constexpr auto kPattern = std::bit_cast<std::array<std::byte, 4>>(kPoison);
  for (size_t word = 0; word < bytes / 4; ++word) {
    std::memcpy(data + 4 * word, &kPoison, 4);
  }
  std::copy_n(kPattern.begin(), bytes % 4, data + bytes / 4 * 4);
}

Region& Memory::reserve(uint64_t bytes) {
  const bool is_full = regions_.size() == kMostRegions;
  if (bytes > kLargestAllocation || (is_full && vacant_.empty())) {
    throw Fault(nv::CUDA_ERROR_OUT_OF_MEMORY, "the simulated device has no addresses left");
  }
  size_t index = regions_.size();
  if (is_full || vacant_.size() > kRestingWindows) {
    index = vacant_.front();
    vacant_.pop_front();
  } else {
    regions_.emplace_back();
  }
  Region& region = *(regions_[index] = std::make_unique<Region>());
  region.begin = ((index + kFirstAllocation) << kWindowBits) + kLargestAllocation / 2;
  region.bytes = bytes;
  return region;
}

void Memory::back(Region& region) {
  const size_t size = (region.bytes / kHostAlignment + 1) * kHostAlignment;
  region.storage = {static_cast<std::byte*>(std::aligned_alloc(kHostAlignment, size)), std::free};
  if (!region.storage) {
    throw Fault(nv::CUDA_ERROR_OUT_OF_MEMORY, "the host has no memory left for the simulator");
  }
  region.data = region.storage.get();
  poison(region.data, size);
}

void Memory::remove(uint64_t address) {
  if (near(address) != nullptr) {
    vacant_.push_back(window_of(address) - kFirstAllocation);
    regions_[vacant_.back()].reset();
  }
}

void Memory::remove_released(int ordinal) {
  for (const auto& region : regions_) {
    if (region && region->is_released && region->ordinal == ordinal) {
      remove(region->begin);
    }
  }
}

std::byte* Memory::host(uint64_t address, uint64_t bytes) const {
  const Region* region = near(address);
  if (region != nullptr && region->data == nullptr) {
    throw Fault(nv::CUDA_ERROR_ILLEGAL_ADDRESS,
                text("a copy or a library uses an array", kNotYetAllocated));
  }
  if (region == nullptr || !region->holds(address, bytes)) {
    throw Fault(nv::CUDA_ERROR_ILLEGAL_ADDRESS,
                text("a range of ", bytes, " bytes is not inside any device allocation"));
  }
  return region->data + (address - region->begin);
}

}  // namespace warpbook::simulator
