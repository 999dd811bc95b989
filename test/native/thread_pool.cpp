// Works the thread pool hard, for ThreadSanitizer to watch. It exits with 1 on a wrong result.
#include "cpu/thread_pool.h"

#include <barrier>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <stdexcept>

namespace {

using warpbook::ThreadPool;

void require(bool condition, const char* what) {
  if (!condition) {
    std::fprintf(stderr, "wrong: %s\n", what);
    std::exit(1);
  }
}

// The memory is plain, so only the pool orders the tasks' writes before the caller's reads.
void fill_and_add(ThreadPool& pool, int64_t count) {
  std::vector<int64_t> values(count * 3);
  pool.run(count, [&](int64_t outer) {
    pool.run(3, [&](int64_t inner) { values[3 * outer + inner] += 3 * outer + inner; });
  });
  require(std::reduce(values.begin(), values.end()) == 3 * count * (3 * count - 1) / 2, "a sum");
}

void throw_from_tasks(ThreadPool& pool) {
  try {
    pool.run(64, [](int64_t task) { task % 5 == 3 ? throw std::range_error("a task") : 0; });
    require(false, "an exception was lost");
  } catch (const std::range_error&) {
  }
}

void wait_for_one_another(ThreadPool& pool) {
  std::barrier all(pool.size());
  pool.run(pool.size(), [&](int64_t) { all.arrive_and_wait(); });
}

}  // namespace

int main() {
  ThreadPool& pool = ThreadPool::instance();
  for (int size : {2, 1, 7, 3}) {
    pool.resize(size);
    std::jthread second_caller([&] {
      for (int turn = 0; turn < 500; ++turn) {
        fill_and_add(pool, 9);
      }
    });
    for (int turn = 0; turn < 1000; ++turn) {
      fill_and_add(pool, turn % 40);
      throw_from_tasks(pool);
      if (turn % 50 == 0) {
        // Long enough for the workers to fall asleep.
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
        wait_for_one_another(pool);
      }
    }
  }
  pool.resize(1);
  std::puts("the thread pool gave the right results");
}
