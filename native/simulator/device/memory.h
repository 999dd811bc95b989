// The simulated address space. No address in it is valid on the host.
//
// It is cut into windows of 16 GiB. Each allocation has one to itself, so an index that runs past
// one array cannot land in another. The first few hold shared memory, local memory and so on.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <string>
#include <vector>

namespace warpbook::simulator {

inline constexpr int kWindowBits = 34;
enum Window : uint64_t {
  NullWindow,
  SharedWindow,
  LocalWindow,
  ParameterWindow,
  CodeWindow,
  kFirstAllocation = 16
};

constexpr uint64_t window_of(uint64_t address) { return address >> kWindowBits; }
constexpr uint64_t start_of(Window window) { return uint64_t{window} << kWindowBits; }

// In the same way, each shared variable is in the middle of 4 MiB of the shared window.
inline constexpr int kSharedBits = 22;
inline constexpr uint32_t kMostSharedVariables = 1 << (32 - kSharedBits);
constexpr uint64_t shared_address(uint64_t variable) {
  return (variable << kSharedBits) + (1 << (kSharedBits - 1));
}

// What fresh memory holds: a NaN as a float of any width, and a huge integer.
inline constexpr uint32_t kPoison = 0x7ffa7ffa;
void poison(std::byte* data, size_t bytes);

class Managed;
struct Module;

inline constexpr char kNotYetAllocated[] =
    ", which another stream has yet to make: a wait is missing between two streams";

struct Region {
  uint64_t begin = 0, bytes = 0;
  // Null before the allocation's turn in its stream.
  std::byte* data = nullptr;
  std::string name;
  bool is_constant = false;
  // For `check`: nothing has written it.
  bool is_blank = false;
  // Freeing has been asked for, but may still be queued.
  bool is_released = false;
  // A module's variable has an owner, and cannot be freed by itself.
  const Module* owner = nullptr;
  std::string symbol;
  // The device that it is on. Any device can reach pinned and managed memory.
  int ordinal = 0;
  bool is_pinned = false;
  std::shared_ptr<Managed> managed;
  std::unique_ptr<std::byte, void (*)(void*)> storage{nullptr, nullptr};

  bool holds(uint64_t address, uint64_t count) const {
    return data != nullptr && address - begin <= bytes && count <= bytes - (address - begin);
  }
};

class Memory {
 public:
  static constexpr uint64_t kLargestAllocation = uint64_t{1} << (kWindowBits - 1);

  // Gives out addresses, with nothing behind them yet.
  Region& reserve(uint64_t bytes);
  void back(Region& region);
  void remove(uint64_t address);
  // Carries out the frees that were still queued.
  void remove_released(int ordinal);

  // The allocation nearest to an address, if any.
  Region* near(uint64_t address) const {
    const uint64_t index = window_of(address) - kFirstAllocation;
    return index < regions_.size() ? regions_[index].get() : nullptr;
  }
  // The host's address for a range that must be inside one allocation.
  std::byte* host(uint64_t address, uint64_t bytes) const;

 private:
  std::vector<std::unique_ptr<Region>> regions_;
  std::deque<size_t> vacant_;
};

// An allocation that lasts as long as this object.
class OwnedRegion {
 public:
  OwnedRegion(Memory& memory, uint64_t bytes, const Module& owner)
      : region(memory.reserve(bytes)), memory_(memory) {
    region.owner = &owner;
  }
  OwnedRegion(const OwnedRegion&) = delete;
  ~OwnedRegion() { memory_.remove(region.begin); }

  Region& region;

 private:
  Memory& memory_;
};

}  // namespace warpbook::simulator
