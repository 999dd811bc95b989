// The bytes of global memory that a piece of work has used.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <vector>

namespace warpbook::simulator {

// Volatile accesses count as atomic: they are how kernels on two streams talk on purpose.
enum class Use { Read, Write, Atomic };

class Footprint {
 public:
  struct Range {
    uint64_t begin, end;
  };

  void add(Use use, uint64_t address, uint64_t bytes) {
    std::vector<Range>& ranges = ranges_[static_cast<int>(use)];
    if (!ranges.empty() && ranges.back().begin <= address && address <= ranges.back().end) {
      ranges.back().end = std::max(ranges.back().end, address + bytes);
    } else if (bytes > 0) {
      ranges.push_back({address, address + bytes});
      if (ranges.size() > next_merge_) {
        merge();
      }
    }
  }

  void absorb(const Footprint& other);
  // Sorts and joins the ranges, as the functions below need.
  void merge();
  const std::vector<Range>& ranges(Use use) const { return ranges_[static_cast<int>(use)]; }
  // The first address that is used in this way here and in that way there.
  std::optional<uint64_t> overlap(Use use, const Footprint& other, Use other_use) const;

 private:
  std::array<std::vector<Range>, 3> ranges_;
  size_t next_merge_ = 4096;
};

}  // namespace warpbook::simulator
