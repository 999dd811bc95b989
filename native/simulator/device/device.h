// The simulated device's one context, and what its entry points share.
#pragma once

#include <chrono>
#include <map>

#include "simulator/device/launching.h"
#include "simulator/device/streams.h"

namespace warpbook::simulator {

using nv::Handle;
using nv::Pointer;

// Objects by handle. A handle is a serial number, so a stale or invented one names nothing.
template <class T>
class Objects {
 public:
  Handle add(T object) {
    return reinterpret_cast<Handle>(objects.emplace(++serial(), std::move(object)).first->first);
  }
  T& at(Handle handle) {
    const auto found = objects.find(reinterpret_cast<uintptr_t>(handle));
    if (found == objects.end()) {
      throw Fault(nv::CUDA_ERROR_INVALID_HANDLE, "the handle names nothing that exists");
    }
    return found->second;
  }
  void remove(Handle handle) {
    at(handle);
    objects.erase(reinterpret_cast<uintptr_t>(handle));
  }

  std::map<uintptr_t, T> objects;

 private:
  static uintptr_t& serial() {
    // Small handles mean special streams.
    static uintptr_t last = 16;
    return last;
  }
};

struct Event {
  using Time = std::chrono::steady_clock::time_point;
  bool is_timed;
  Point point{};
  // When its latest recording happened, and the recording that has been asked about.
  std::shared_ptr<Time> time{}, polled{};
};

struct FourierPlan {
  int type = 0;
  std::vector<long long> lengths;
  long long batch = 0;
};

struct Device {
  static Device& instance();

  std::shared_ptr<Stream> stream(Handle handle) {
    return handle == nullptr ? streams.default_stream() : stream_objects.at(handle);
  }
  // Throws unless the range is inside an allocation that has not been freed.
  void check_range(Pointer pointer, uint64_t bytes) const;
  void reset();

  std::mutex mutex;
  bool is_initialized = false, is_retained = false;
  int architecture = 80;
  uint32_t announced_interrupt = ~uint32_t{0};
  uint64_t total_bytes = 0, used_bytes = 0;
  Memory memory;
  Output output;
  Streams streams;
  Objects<std::shared_ptr<Stream>> stream_objects;
  Objects<Event> events;
  Objects<std::shared_ptr<const Module>> modules;
  Objects<Kernel> kernels;
  Objects<bool> blas_handles, solver_handles;
  Objects<FourierPlan> plans;
};

// The context that is current on this thread, and the details of its last error.
inline thread_local Handle current_context = nullptr;
inline thread_local Fault last_error{0, ""};

inline void require(bool condition, int status, const char* message) {
  if (!condition) {
    throw Fault(status, message);
  }
}

enum class Needs { Initialization, Context };

// Runs the body of an entry point, turning what it throws into a status.
int guarded(const std::function<void(Device&)>& body, Needs needs = Needs::Context);

namespace api {
#define WARPBOOK_DECLARE(symbol, ...) int symbol(__VA_ARGS__);
using nv::Complex128;
using nv::Complex64;
WARPBOOK_DRIVER(WARPBOOK_DECLARE)
WARPBOOK_CUBLAS(WARPBOOK_DECLARE)
WARPBOOK_CUFFT(WARPBOOK_DECLARE)
WARPBOOK_CUSOLVER(WARPBOOK_DECLARE)
#undef WARPBOOK_DECLARE
}  // namespace api

}  // namespace warpbook::simulator
