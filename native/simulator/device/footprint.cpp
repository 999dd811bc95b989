#include "simulator/device/footprint.h"

namespace warpbook::simulator {

void Footprint::absorb(const Footprint& other) {
  for (size_t use = 0; use < ranges_.size(); ++use) {
    ranges_[use].insert(ranges_[use].end(), other.ranges_[use].begin(), other.ranges_[use].end());
  }
}

void Footprint::merge() {
  for (std::vector<Range>& ranges : ranges_) {
    std::ranges::sort(ranges, {}, &Range::begin);
    size_t kept = 0;
    for (const Range range : ranges) {
      if (kept > 0 && range.begin <= ranges[kept - 1].end) {
        ranges[kept - 1].end = std::max(ranges[kept - 1].end, range.end);
      } else {
        ranges[kept++] = range;
      }
    }
    ranges.resize(kept);
    next_merge_ = std::max(next_merge_, 2 * kept);
  }
}

std::optional<uint64_t> Footprint::overlap(Use use, const Footprint& other, Use other_use) const {
  auto a = ranges(use).begin(), b = other.ranges(other_use).begin();
  while (a != ranges(use).end() && b != other.ranges(other_use).end()) {
    if (a->begin < b->end && b->begin < a->end) {
      return std::max(a->begin, b->begin);
    }
    ++(a->end <= b->begin ? a : b);
  }
  return std::nullopt;
}

}  // namespace warpbook::simulator
