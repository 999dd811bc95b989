#include "simulator/device/streams.h"

#include <utility>

#include "simulator/device/launching.h"

namespace warpbook::simulator {
namespace {

// Hardware's launch queue holds about as many.
constexpr size_t kLongestQueue = 1024;
constexpr size_t kMostQueuedBytes = 64 << 20;

Point end_of(const std::shared_ptr<Stream>& stream) {
  return {stream, stream->done + stream->queue.size()};
}

}  // namespace

bool Point::is_reached() const { return stream == nullptr || stream->done >= count; }

std::shared_ptr<Stream> Streams::create(bool is_blocking) {
  std::erase_if(created_, [](const auto& stream) {
    return stream.use_count() == 1 && stream->queue.empty();
  });
  created_.push_back(std::make_shared<Stream>());
  created_.back()->is_blocking = is_blocking;
  return created_.back();
}

Point Streams::submit(const std::shared_ptr<Stream>& stream, std::function<void()> run,
                      std::vector<Point> after, size_t bytes) {
  if (stream == default_) {
    for (const auto& other : created_) {
      if (other->is_blocking && !other->queue.empty()) {
        after.push_back(end_of(other));
      }
    }
  } else if (stream->is_blocking) {
    after.push_back(end_of(default_));
  }
  stream->queue.push_back({std::move(run), std::move(after), bytes});
  stream->queued_bytes += bytes;
  const Point end = end_of(stream);
  if (stream->queue.size() > kLongestQueue || stream->queued_bytes > kMostQueuedBytes) {
    advance(end, interrupt_count());
  }
  return end;
}

// Returns false if it was interrupted first.
bool Streams::advance(const Point& point, uint32_t interrupts) {
  while (!point.is_reached()) {
    Stream& stream = *point.stream;
    for (const Point& earlier : stream.queue.front().after) {
      advance(earlier, interrupts);
    }
    if (interrupt_count() != interrupts) {
      return false;
    }
    const Stream::Work work = std::move(stream.queue.front());
    stream.queue.pop_front();
    stream.queued_bytes -= work.bytes;
    ++stream.done;
    try {
      if (work.run && !(keeps_fault && fault)) {
        work.run();
      }
    } catch (const Fault& thrown) {
      fault = fault.value_or(thrown);
    } catch (const std::exception& thrown) {
      fault = fault.value_or(Fault(nv::CUDA_ERROR_LAUNCH_FAILED,
                                   text("the simulator could not run a kernel: ", thrown.what())));
    }
  }
  return interrupt_count() == interrupts;
}

void Streams::wait(const Point& point) {
  if (!advance(point, interrupt_count())) {
    throw Fault(kInterrupted, "");
  }
  if (fault) {
    throw keeps_fault ? *fault : *std::exchange(fault, std::nullopt);
  }
}

void Streams::wait_for_all() {
  std::vector<Point> ends;
  for (const auto& stream : created_) {
    ends.push_back(end_of(stream));
  }
  wait(submit(default_, nullptr, std::move(ends)));
}

void Streams::discard_all() {
  created_.push_back(std::exchange(default_, std::make_shared<Stream>()));
  for (const auto& stream : std::exchange(created_, {})) {
    stream->queue.clear();
  }
  fault.reset();
}

}  // namespace warpbook::simulator
