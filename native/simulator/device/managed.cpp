#include "simulator/device/managed.h"

#include <algorithm>
#include <bit>

namespace warpbook::simulator {

void Managed::bring(uint64_t page, int place, bool keeps_copies, const std::string& cause,
                    std::vector<Migration>& log) {
  uint8_t& holders = pages_[page];
  if (holders != 0 && (holders & bit_of(place)) == 0) {
    const int from = std::countr_zero(holders) - 1;
    if (log.empty() || log.back().from != from || log.back().to != place ||
        log.back().cause != cause) {
      log.push_back({from, place, 0, cause});
    }
    log.back().bytes += std::min(kPage, bytes_ - page * kPage);
  }
  holders = (keeps_copies ? holders : 0) | bit_of(place);
}

void Managed::use(int place, uint64_t offset, uint64_t bytes, bool writes, const std::string& cause,
                  std::vector<Migration>& log) {
  for (uint64_t page = offset / kPage; bytes > 0 && page * kPage < offset + bytes; ++page) {
    // A page stays put if it can be mapped: for those who were advised, or from its preferred place
    // in the host's memory.
    const bool is_mapped = accessed_by.contains(place) ||
                           (preferred == nv::kHost && pages_[page] == bit_of(nv::kHost));
    if (is_read_mostly || pages_[page] == 0 || !is_mapped || place == nv::kHost) {
      bring(page, place, is_read_mostly && !writes, cause, log);
    }
  }
}

void Managed::prefetch(int place, uint64_t offset, uint64_t bytes, std::vector<Migration>& log) {
  for (uint64_t page = offset / kPage; page * kPage < offset + bytes; ++page) {
    bring(page, place, is_read_mostly, "a prefetch", log);
  }
}

void Managed::discard(uint64_t offset, uint64_t bytes) {
  for (uint64_t page = offset / kPage; page * kPage < offset + bytes; ++page) {
    pages_[page] = 0;
  }
}

}  // namespace warpbook::simulator
