// A simulated CUDA device, which executes PTX. This is all that the rest of the addon sees of it.
#pragma once

#include <array>
#include <map>
#include <span>
#include <string>
#include <vector>

namespace warpbook::simulator {

// The functions of the driver, cuBLAS, cuFFT and cuSOLVER by their own names. Throws if it lacks
// one.
void* find_symbol(const std::string& symbol);

// What kernels have printed since the last call.
std::string take_output();

// Managed memory that has moved since the last call. The host is -1.
struct Migration {
  int from, to;
  uint64_t bytes;
  std::string cause;
};
std::vector<Migration> take_migrations();

// Says that the host uses managed memory, which on hardware its page faults would.
void note_host_access(uint64_t address, uint64_t bytes, bool writes);

// Cancels the users' kernels that are running or queued. Any thread may call it.
void interrupt();

// For tests: the architecture to report, and whether a fault ruins the context as on hardware.
void configure(int architecture, bool loses_context);

// One launch in a private address space, on copies of its arrays.
struct Inspection {
  struct Buffer {
    std::span<const std::byte> contents;
    std::string name;
    // Its address modulo 256, and whether it has never been written.
    uint32_t phase;
    bool is_blank;
  };
  // The parameter at `position` points `offset` bytes into a buffer.
  struct Pointer {
    uint64_t position, buffer, offset;
  };

  std::string ptx, kernel;
  std::array<uint32_t, 3> grid, block;
  uint32_t shared_bytes;
  std::vector<std::byte> parameters;
  std::vector<Buffer> buffers;
  std::vector<Pointer> pointers;
  // The lines of the source that have a `return`.
  std::vector<int> returns;
};

struct Problem {
  std::string kind, message;
  int line;
  std::array<uint32_t, 3> thread, block;
};

struct Counters {
  uint64_t global_load_requests = 0, global_load_sectors = 0;
  uint64_t global_store_requests = 0, global_store_sectors = 0;
  uint64_t bank_conflicts = 0, divergent_branches = 0, instructions = 0;
};

// Both throw a Fault for what would also stop a launch, such as a failed assertion.
std::vector<Problem> check(const Inspection& inspection);
std::map<int, Counters> analyze(const Inspection& inspection);

}  // namespace warpbook::simulator
