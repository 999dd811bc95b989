// Streams. Their work is done only when something waits for it, or when a queue is full.
#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "simulator/fault.h"

namespace warpbook::simulator {

struct Stream;

// The moment when a stream has done `count` pieces of work.
struct Point {
  std::shared_ptr<Stream> stream;
  uint64_t count = 0;
  bool is_reached() const;
};

struct Stream {
  struct Work {
    std::function<void()> run;
    std::vector<Point> after;
    size_t bytes;
  };
  // It and the default stream wait for each other.
  bool is_blocking = true;
  std::deque<Work> queue;
  uint64_t done = 0;
  size_t queued_bytes = 0;
};

class Streams {
 public:
  const std::shared_ptr<Stream>& default_stream() const { return default_; }
  std::shared_ptr<Stream> create(bool is_blocking);

  // `bytes` is the host memory that the work holds. Returns the point just after it.
  Point submit(const std::shared_ptr<Stream>& stream, std::function<void()> run,
               std::vector<Point> after = {}, size_t bytes = 0);

  // These throw the first fault of the work done since the last wait, or say that they were
  // interrupted.
  void wait(const Point& point);
  void wait_for_all();
  void discard_all();

  // When set, a fault drops all other work and is never cleared.
  bool keeps_fault = false;
  std::optional<Fault> fault;

 private:
  bool advance(const Point& point, uint32_t interrupts);

  std::shared_ptr<Stream> default_ = std::make_shared<Stream>();
  // The others, including destroyed ones that still have work.
  std::vector<std::shared_ptr<Stream>> created_;
};

}  // namespace warpbook::simulator
