// Lets another thread cut a long primitive short.
#pragma once

#include <atomic>
#include <stdexcept>

namespace warpbook {

struct Interrupted : std::runtime_error {
  Interrupted() : std::runtime_error("") {}
};

// While one lives, work may be abandoned. So it must write only memory that no array has yet.
class Interruptible {
 public:
  explicit Interruptible(bool is_allowed = true) {
    is_allowed_.store(is_allowed, std::memory_order_relaxed);
  }
  ~Interruptible() { is_allowed_.store(false, std::memory_order_relaxed); }
  Interruptible(const Interruptible&) = delete;

  static void request(bool is_requested) { is_requested_ = is_requested; }

  static void check() {
    if (is_requested_.load(std::memory_order_relaxed) && is_allowed_) [[unlikely]] {
      throw Interrupted();
    }
  }

 private:
  static inline std::atomic<bool> is_requested_{false}, is_allowed_{false};
};

}  // namespace warpbook
