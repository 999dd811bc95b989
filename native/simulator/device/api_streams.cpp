// The driver's entry points for streams, events and graphs.
#include <cstring>
#include <utility>

#include "simulator/device/device.h"

namespace warpbook::simulator::api {
namespace {

using namespace nv;

constexpr int kGreatestPriority = -5;

Event& uncaptured(Device& device, Handle handle) {
  Event& event = device.events.at(handle);
  require(!event.captured.graph, CUDA_ERROR_CAPTURED_EVENT,
          "the event was recorded during a capture");
  return event;
}

void check_word(const Device& device, Pointer pointer) {
  device.check_range(pointer, sizeof(uint32_t));
  require(pointer % sizeof(uint32_t) == 0, CUDA_ERROR_INVALID_VALUE, "the word is misaligned");
}

void wait_in_capture(const std::shared_ptr<Stream>& stream, const Graph::Place& place) {
  require(place.graph != nullptr, CUDA_ERROR_STREAM_CAPTURE_ISOLATION,
          "a stream that is capturing cannot wait for work outside the capture");
  require(!place.graph->members.empty(), CUDA_ERROR_CAPTURED_EVENT,
          "the event's capture has ended");
  require(!stream->capture || stream->capture == place.graph, CUDA_ERROR_STREAM_CAPTURE_MERGE,
          "two captures cannot be joined");
  if (!std::exchange(stream->capture, place.graph)) {
    place.graph->members.push_back(stream);
  }
  place.graph->add(*stream, {}, place.node);
}

}  // namespace

int cuCtxGetStreamPriorityRange(int* least, int* greatest) {
  return guarded([&](Device&) {
    *least = 0;
    *greatest = kGreatestPriority;
  });
}

int cuStreamCreateWithPriority(Handle* stream, unsigned flags, int priority) {
  return guarded([&](Device& device) {
    require(flags <= CU_STREAM_NON_BLOCKING, CUDA_ERROR_INVALID_VALUE,
            "a stream's flags are unknown");
    *stream = device.stream_objects.add(device.streams.create(
        current_ordinal, flags == 0, std::clamp(priority, kGreatestPriority, 0)));
  });
}

int cuStreamGetPriority(Handle stream, int* priority) {
  return guarded([&](Device& device) { *priority = device.stream(stream)->priority; });
}

int cuStreamDestroy_v2(Handle stream) {
  return guarded([&](Device& device) { device.stream_objects.remove(stream); });
}

int cuStreamSynchronize(Handle stream) {
  return guarded([&](Device& device) {
    device.streams.wait(device.streams.submit(device.stream(stream), {}));
  });
}

// Asking a second time counts as waiting, so that a loop that polls ends.
int cuStreamQuery(Handle handle) {
  return guarded([&](Device& device) {
    const Point end = end_of(device.stream(handle));
    require(!end.stream->capture, CUDA_ERROR_STREAM_CAPTURE_UNSUPPORTED, "the stream is capturing");
    require((end.is_reached() || std::exchange(end.stream->polled, end.count) == end.count) &&
                device.streams.poll(end),
            CUDA_ERROR_NOT_READY, "the stream has work left");
  });
}

int cuStreamWaitEvent(Handle handle, Handle event_handle, unsigned flags) {
  return guarded([&](Device& device) {
    require(flags == 0, CUDA_ERROR_INVALID_VALUE, "a wait's flags are unknown");
    const auto stream = device.stream(handle);
    const Event& event = device.events.at(event_handle);
    if (stream->capture || event.captured.graph) {
      require(handle != nullptr, CUDA_ERROR_STREAM_CAPTURE_IMPLICIT,
              "the default stream cannot join a capture");
      wait_in_capture(stream, event.captured);
    } else {
      device.streams.submit(stream, {}, {event.point});
    }
  });
}

int cuStreamWaitValue32_v2(Handle stream, Pointer pointer, uint32_t value, unsigned test) {
  return guarded([&](Device& device) {
    check_word(device, pointer);
    require(test <= CU_STREAM_WAIT_VALUE_NOR, CUDA_ERROR_INVALID_VALUE, "the test is unknown");
    const auto is_ready = [=](uint32_t word) {
      return std::array{static_cast<int32_t>(word - value) >= 0, word == value, (word & value) != 0,
                        ~(word | value) != 0}[test];
    };
    device.submit(stream, {.name = "a wait for a value", .is_ready = is_ready, .awaited = pointer});
  });
}

int cuStreamWriteValue32_v2(Handle stream, Pointer pointer, uint32_t value, unsigned) {
  return guarded([&](Device& device) {
    check_word(device, pointer);
    device.submit(stream, {"writeValue()",
                           [=, &device] {
                             std::memcpy(device.touch(Use::Atomic, pointer, sizeof value), &value,
                                         sizeof value);
                           },
                           0, false});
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
    require(device.events.ordinal_of(handle) == target->ordinal, CUDA_ERROR_INVALID_HANDLE,
            "the event and the stream are on different devices");
    event.captured = {target->capture, target->capture ? target->capture->add(*target, {}) : 0};
    if (!target->capture) {
      event.time = std::make_shared<Event::Time>();
      event.point = device.streams.submit(
          target, {"", [time = event.time] { *time = std::chrono::steady_clock::now(); }});
    }
  });
}

int cuEventQuery(Handle handle) {
  return guarded([&](Device& device) {
    Event& event = uncaptured(device, handle);
    require((event.point.is_reached() || std::exchange(event.polled, event.time) == event.time) &&
                device.streams.poll(event.point),
            CUDA_ERROR_NOT_READY, "the event has not happened yet");
  });
}

int cuEventSynchronize(Handle event) {
  return guarded([&](Device& device) { device.streams.wait(uncaptured(device, event).point); });
}

// This is the time that the host took to simulate the work.
int cuEventElapsedTime_v2(float* milliseconds, Handle from, Handle to) {
  return guarded([&](Device& device) {
    const Event &start = uncaptured(device, from), &end = uncaptured(device, to);
    require(start.is_timed && start.time && end.is_timed && end.time, CUDA_ERROR_INVALID_HANDLE,
            "an event is not timed, or has not been recorded");
    require(start.point.is_reached() && end.point.is_reached(), CUDA_ERROR_NOT_READY,
            "an event has not happened yet");
    *milliseconds = std::chrono::duration<float, std::milli>(*end.time - *start.time).count();
  });
}

int cuStreamBeginCapture_v2(Handle handle, int) {
  return guarded([&](Device& device) {
    const auto stream = device.stream(handle);
    require(handle != nullptr, CUDA_ERROR_STREAM_CAPTURE_UNSUPPORTED,
            "the default stream cannot capture");
    require(!stream->capture, CUDA_ERROR_ILLEGAL_STATE, "the stream is capturing already");
    stream->capture = std::make_shared<Graph>();
    stream->capture->members = {stream};
    stream->capture->add(*stream, {});
  });
}

int cuStreamEndCapture(Handle handle, Handle* result) {
  return guarded([&](Device& device) {
    const std::shared_ptr<Graph> graph = device.stream(handle)->capture;
    require(graph != nullptr, CUDA_ERROR_ILLEGAL_STATE, "the stream is not capturing");
    require(graph->began_on(*device.stream(handle)), CUDA_ERROR_STREAM_CAPTURE_UNMATCHED,
            "the capture began on another stream");
    for (const auto& member : std::exchange(graph->members, {})) {
      member->capture = nullptr;
    }
    require(graph->is_joined(), CUDA_ERROR_STREAM_CAPTURE_UNJOINED,
            "the stream that captures has not waited for another that joined it");
    *result = device.graphs.add(graph);
  });
}

int cuGraphInstantiateWithFlags(Handle* executable, Handle graph, unsigned long long) {
  return guarded(
      [&](Device& device) { *executable = device.executables.add(device.graphs.at(graph)); });
}

int cuGraphLaunch(Handle executable, Handle stream) {
  return guarded([&](Device& device) {
    device.executables.at(executable)->launch(device.streams, device.stream(stream));
  });
}

int cuGraphDestroy(Handle graph) {
  return guarded([&](Device& device) { device.graphs.remove(graph); });
}

int cuGraphExecDestroy(Handle executable) {
  return guarded([&](Device& device) { device.executables.remove(executable); });
}

}  // namespace warpbook::simulator::api
