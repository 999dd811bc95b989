// Where the pages of a managed allocation are. The bytes themselves never move.
#pragma once

#include <set>

#include "simulator/fault.h"
#include "simulator/simulator.h"

namespace warpbook::simulator {

// A place is a device's ordinal or `kHost`. Advice holds for a whole allocation.
class Managed {
 public:
  explicit Managed(uint64_t bytes) : bytes_(bytes), pages_((bytes + kPage - 1) / kPage) {}

  void use(int place, uint64_t offset, uint64_t bytes, bool writes, const std::string& cause,
           std::vector<Migration>& log);
  void prefetch(int place, uint64_t offset, uint64_t bytes, std::vector<Migration>& log);
  void discard(uint64_t offset, uint64_t bytes);

  bool is_read_mostly = false;
  int preferred = nv::kNowhere, last_prefetch = nv::kNowhere;
  std::set<int> accessed_by;
  // The number of the only stream that may use it, or 0.
  uint64_t attached = 0;

 private:
  static constexpr uint64_t kPage = 4096;
  static uint8_t bit_of(int place) { return 1 << (place + 1); }
  void bring(uint64_t page, int place, bool keeps_copies, const std::string& cause,
             std::vector<Migration>& log);

  uint64_t bytes_;
  // The places that hold each page. None does until it is first used.
  std::vector<uint8_t> pages_;
};

}  // namespace warpbook::simulator
