// The one pool of threads that fused kernels, FFTs and BLAS share.
#pragma once

#include <atomic>
#include <cstdint>
#include <exception>
#include <mutex>
#include <span>
#include <thread>
#include <vector>

namespace warpbook {

class ThreadPool {
 public:
  static ThreadPool& instance();

  // The number of threads that run tasks, counting the caller.
  int size() const { return size_; }
  void resize(int size);

  // Runs task(0) … task(count - 1) and waits. Each thread begins with a range of its own, whose
  // data is likely to be in its cache from the last run, and then helps with the others. So up to
  // size() tasks may wait for one another. The first exception reaches the caller.
  template <class Task>
  void run(int64_t count, const Task& task) {
    Job job{count, &task,
            [](const void* erased, int64_t index) { (*static_cast<const Task*>(erased))(index); }};
    run(job);
  }

 private:
  static constexpr int kMostRanges = 16;

  struct alignas(64) Range {
    std::atomic<int64_t> taken{0};
  };

  struct Job {
    int64_t count;
    const void* task;
    void (*call)(const void* task, int64_t index);
    std::span<Range> ranges{};
    std::atomic<bool> failed{false};
    std::exception_ptr error{};
  };

  void run(Job& job);
  void serve(int number, uint32_t seen);
  void announce();
  void keep_workers_off_my_core();
  static void drain(Job& job, int number);

  std::mutex caller_;
  std::vector<std::thread> workers_;
  int avoided_core_ = -1;
  std::atomic<int> size_{1};
  std::atomic<Job*> job_{nullptr};
  std::atomic<uint32_t> epoch_{0};
  std::atomic<int> busy_{0};
  std::atomic<bool> stopping_{false};
};

}  // namespace warpbook
