#include "cpu/thread_pool.h"

#include <chrono>
#include <stdexcept>

#include "cpu/cores.h"

namespace warpbook {
namespace {

// Long enough to bridge the JavaScript between two kernels of a loop, even before it is optimised.
// Waking a virtual core can take longer than such a kernel runs.
constexpr auto kSpinTime = std::chrono::milliseconds(2);
// After this long, a spinning thread gives way to any other that wants its core.
constexpr auto kSelfishTime = std::chrono::microseconds(200);
constexpr int kMaxThreads = 1024;

thread_local bool inside_task = false;

void relax() {
  for (int turn = 0; turn < 16; ++turn) {
#if defined(__x86_64__)
    __builtin_ia32_pause();
#elif defined(__aarch64__)
    asm volatile("yield");
#endif
  }
}

// Returns whether `done` came true within the spin time.
bool spin_until(auto done) {
  const auto start = std::chrono::steady_clock::now();
  while (!done()) {
    const auto waited = std::chrono::steady_clock::now() - start;
    if (waited > kSpinTime) {
      return false;
    }
    if (waited > kSelfishTime) {
      std::this_thread::yield();
    } else {
      relax();
    }
  }
  return true;
}

}  // namespace

ThreadPool& ThreadPool::instance() {
  // Never destroyed: joining threads while the process exits can hang.
  static auto* pool = new ThreadPool;
  return *pool;
}

void ThreadPool::resize(int size) {
  if (size < 1 || size > kMaxThreads) {
    throw std::invalid_argument("the number of threads must be between 1 and 1024");
  }
  std::lock_guard lock(caller_);
  stopping_ = true;
  announce();
  for (std::thread& worker : workers_) {
    worker.join();
  }
  workers_.clear();
  avoided_core_ = -1;
  stopping_ = false;
  size_ = size;
}

void ThreadPool::announce() {
  ++epoch_;
  epoch_.notify_all();
}

void ThreadPool::keep_workers_off_my_core() {
  if (const int core = current_core(); core != avoided_core_) {
    avoided_core_ = core;
    keep_off_my_core(workers_);
  }
}

void ThreadPool::drain(Job& job, int number) {
  const bool outer = inside_task;
  inside_task = true;
  const int64_t ranges = std::ssize(job.ranges);
  for (int64_t turn = 0; turn < ranges; ++turn) {
    const int64_t range = (number + turn) % ranges;
    const int64_t first = job.count * range / ranges, last = job.count * (range + 1) / ranges;
    for (int64_t index; (index = first + job.ranges[range].taken++) < last && !job.failed;) {
      try {
        job.call(job.task, index);
      } catch (...) {
        if (!job.failed.exchange(true)) {
          job.error = std::current_exception();
        }
      }
    }
  }
  inside_task = outer;
}

void ThreadPool::run(Job& job) {
  if (job.count == 1) {
    // A lone task may use the threads itself, and OpenBLAS's jobs deadlock without them.
    job.call(job.task, 0);
  } else if (job.count < 1 || size_ == 1 || inside_task) {
    Range whole;
    job.ranges = {&whole, 1};
    drain(job, 0);
  } else {
    std::lock_guard lock(caller_);
    while (std::ssize(workers_) < size_ - 1) {
      workers_.emplace_back(&ThreadPool::serve, this, static_cast<int>(workers_.size()) + 1,
                            epoch_.load());
    }
    keep_workers_off_my_core();
    Range ranges[kMostRanges];
    job.ranges = std::span(ranges).first(std::min<int>(size_, kMostRanges));
    job_ = &job;
    announce();
    drain(job, 0);
    // A worker that has not woken yet will find no job, so there is no need to wait for it.
    job_ = nullptr;
    if (!spin_until([&] { return busy_ == 0; })) {
      for (int busy = busy_; busy != 0; busy = busy_) {
        busy_.wait(busy);
      }
    }
  }
  if (job.error) {
    std::rethrow_exception(job.error);
  }
}

void ThreadPool::serve(int number, uint32_t seen) {
  while (!stopping_) {
    if (!spin_until([&] { return epoch_ != seen; })) {
      epoch_.wait(seen);
    }
    seen = epoch_;
    ++busy_;
    if (Job* job = job_) {
      drain(*job, number);
    }
    if (--busy_ == 0) {
      busy_.notify_one();
    }
  }
}

}  // namespace warpbook
