// The driver's entry points for streams and events.
#include <utility>

#include "simulator/device/device.h"

namespace warpbook::simulator::api {

using namespace nv;

int cuStreamCreate(Handle* stream, unsigned flags) {
  return guarded([&](Device& device) {
    require(flags <= CU_STREAM_NON_BLOCKING, CUDA_ERROR_INVALID_VALUE,
            "a stream's flags are unknown");
    *stream = device.stream_objects.add(device.streams.create(flags == 0));
  });
}

int cuStreamDestroy_v2(Handle stream) {
  return guarded([&](Device& device) { device.stream_objects.remove(stream); });
}

int cuStreamSynchronize(Handle stream) {
  return guarded([&](Device& device) {
    device.streams.wait(device.streams.submit(device.stream(stream), nullptr));
  });
}

int cuStreamWaitEvent(Handle stream, Handle event, unsigned flags) {
  return guarded([&](Device& device) {
    require(flags == 0, CUDA_ERROR_INVALID_VALUE, "a wait's flags are unknown");
    device.streams.submit(device.stream(stream), nullptr, {device.events.at(event).point});
  });
}

int cuEventCreate(Handle* event, unsigned flags) {
  return guarded([&](Device& device) {
    *event = device.events.add({(flags & CU_EVENT_DISABLE_TIMING) == 0});
  });
}

int cuEventDestroy_v2(Handle event) {
  return guarded([&](Device& device) { device.events.remove(event); });
}

int cuEventRecord(Handle handle, Handle stream) {
  return guarded([&](Device& device) {
    const auto target = device.stream(stream);
    Event& event = device.events.at(handle);
    event.time = std::make_shared<Event::Time>();
    event.point = device.streams.submit(
        target, [time = event.time] { *time = std::chrono::steady_clock::now(); });
  });
}

// Asking a second time counts as waiting, so that a loop that polls an event ends.
int cuEventQuery(Handle handle) {
  return guarded([&](Device& device) {
    Event& event = device.events.at(handle);
    if (!event.point.is_reached()) {
      require(std::exchange(event.polled, event.time) == event.time, CUDA_ERROR_NOT_READY,
              "the event has not happened yet");
      device.streams.wait(event.point);
    }
  });
}

int cuEventSynchronize(Handle event) {
  return guarded([&](Device& device) { device.streams.wait(device.events.at(event).point); });
}

// This is the time that the host took to simulate the work.
int cuEventElapsedTime_v2(float* milliseconds, Handle from, Handle to) {
  return guarded([&](Device& device) {
    const Event &start = device.events.at(from), &end = device.events.at(to);
    require(start.is_timed && start.time && end.is_timed && end.time, CUDA_ERROR_INVALID_HANDLE,
            "an event is not timed, or has not been recorded");
    require(start.point.is_reached() && end.point.is_reached(), CUDA_ERROR_NOT_READY,
            "an event has not happened yet");
    *milliseconds = std::chrono::duration<float, std::milli>(*end.time - *start.time).count();
  });
}

}  // namespace warpbook::simulator::api
