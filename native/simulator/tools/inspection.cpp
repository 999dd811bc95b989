#include "simulator/tools/inspection.h"

#include <algorithm>
#include <cstring>

#include "simulator/device/launching.h"
#include "simulator/ptx/parser.h"

namespace warpbook::simulator {

void observe(const Inspection& inspection, Observer& observer) {
  const uint32_t interrupts = interrupt_count();
  Memory memory;
  std::vector<uint64_t> addresses;
  for (const Inspection::Buffer& buffer : inspection.buffers) {
    const uint32_t phase = buffer.phase % 256;
    Region& region = memory.reserve(phase + buffer.contents.size());
    memory.back(region);
    region.begin += phase;
    region.data += phase;
    region.bytes -= phase;
    region.name = buffer.name;
    region.is_blank = buffer.is_blank;
    std::ranges::copy(buffer.contents, region.data);
    addresses.push_back(region.begin);
  }
  std::vector<std::byte> parameters = inspection.parameters;
  for (const auto& [position, buffer, offset] : inspection.pointers) {
    const uint64_t address = addresses.at(buffer) + offset;
    if (position > parameters.size() || parameters.size() - position < sizeof address) {
      throw std::out_of_range("a pointer lies outside the parameters");
    }
    std::memcpy(parameters.data() + position, &address, sizeof address);
  }
  Kernel kernel(load_module(inspection.ptx, memory), inspection.kernel);
  kernel.most_dynamic_shared = kLargestSharedLimit - kernel.static_shared;
  const KernelLaunch launch = kernel.prepare(inspection.grid, inspection.block,
                                             inspection.shared_bytes, std::move(parameters));
  Output output;
  if (!run_unless_interrupted(launch, memory, output, &observer, interrupts)) {
    throw Fault(kInterrupted, "");
  }
}

}  // namespace warpbook::simulator
