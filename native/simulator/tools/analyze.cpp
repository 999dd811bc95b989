// Counts what a kernel would cost, line by line.
#include <algorithm>

#include "simulator/tools/inspection.h"

namespace warpbook::simulator {
namespace {

constexpr uint32_t kSectorBytes = 32, kBanks = 32, kBankBytes = 4;

// The different units of memory that some lanes touch.
struct Units {
  Units(const Accessed& accessed, Mask lanes, uint32_t unit_bytes) {
    for_each_lane(lanes, [&](int lane) {
      for (uint32_t offset = 0; offset < accessed.bytes; offset += unit_bytes) {
        values[count++] = (accessed.address[lane] + offset) / unit_bytes;
      }
    });
    std::sort(values, values + count);
    count = std::unique(values, values + count) - values;
  }

  uint64_t values[kLanes * 8];
  size_t count = 0;
};

// A pass serves 128 bytes: a warp of 4-byte accesses, half a warp of 8, a quarter of 16. Lanes that
// want one word share it, and different words in one bank each take a pass.
uint64_t extra_passes(const Accessed& accessed, Mask lanes) {
  const uint32_t together = kBanks * kBankBytes / std::max(accessed.bytes, kBankBytes);
  uint64_t extra = 0;
  for (uint32_t first = 0; first < kLanes; first += together) {
    const Units words(accessed, lanes & (kAllLanes >> (kLanes - together) << first), kBankBytes);
    uint32_t in_bank[kBanks] = {}, passes = 1;
    for (size_t at = 0; at < words.count; ++at) {
      passes = std::max(passes, ++in_bank[words.values[at] % kBanks]);
    }
    extra += passes - 1;
  }
  return extra;
}

class Analyzer : public Observer {
 public:
  void instruction(const Context& context, const Instruction& instruction, Mask lanes,
                   Mask enabled) override {
    current_ = &lines[context.line(instruction)];
    ++current_->instructions;
    current_->divergent_branches +=
        instruction.flow == Flow::Branch && enabled != 0 && enabled != lanes;
  }

  void accessed(const Context& context, const Instruction& instruction,
                const Accessed& accessed) override {
    Mask global = 0, shared = 0;
    for_each_lane(accessed.lanes, [&](int lane) {
      const Region* region = context.memory.near(accessed.address[lane]);
      global |= Mask{region != nullptr && !region->is_constant} << lane;
      shared |= Mask{window_of(accessed.address[lane]) == SharedWindow} << lane;
    });
    if (shared != 0) {
      current_->bank_conflicts += extra_passes(accessed, shared);
    }
    if (global != 0 && instruction.access != Access::Atomic) {
      const bool loads = instruction.access == Access::Load;
      ++(loads ? current_->global_load_requests : current_->global_store_requests);
      (loads ? current_->global_load_sectors : current_->global_store_sectors) +=
          Units(accessed, global, kSectorBytes).count;
    }
  }

  std::map<int, Counters> lines;

 private:
  Counters* current_ = nullptr;
};

}  // namespace

std::map<int, Counters> analyze(const Inspection& inspection) {
  Analyzer analyzer;
  observe(inspection, analyzer);
  return std::move(analyzer.lines);
}

}  // namespace warpbook::simulator
