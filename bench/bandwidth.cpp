// Prints the memory bandwidth of all cores in bytes per second: reading, then reading and writing.
// It shares no code with the engine, so that it can be its yardstick.
#include <sys/mman.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <thread>
#include <vector>

namespace {

constexpr size_t kWords = size_t{1} << 27;
volatile uint64_t sink;

uint64_t* allocate() {
  void* memory = mmap(nullptr, 8 * kWords, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);
#ifdef MADV_HUGEPAGE
  madvise(memory, 8 * kWords, MADV_HUGEPAGE);
#endif
  return static_cast<uint64_t*>(std::memset(memory, 1, 8 * kWords));
}

// The best of several runs of work(first, count), with the words divided among the cores.
double words_per_second(auto work) {
  const size_t cores = std::thread::hardware_concurrency();
  double best = 0;
  for (int run = 0; run < 9; ++run) {
    const auto start = std::chrono::steady_clock::now();
    std::vector<std::thread> threads;
    for (size_t core = 0; core < cores; ++core) {
      threads.emplace_back(work, kWords / cores * core, kWords / cores);
    }
    for (std::thread& thread : threads) {
      thread.join();
    }
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    best = std::max(best, kWords / time.count());
  }
  return best;
}

}  // namespace

int main() {
  uint64_t* const from = allocate();
  uint64_t* const to = allocate();
  const double read = words_per_second([=](size_t first, size_t count) {
    // One stream alone leaves a core's prefetchers short of work.
    const size_t quarter = count / 4;
    uint64_t sum = 0;
    for (size_t at = first; at < first + quarter; ++at) {
      sum += from[at] + from[at + quarter] + from[at + 2 * quarter] + from[at + 3 * quarter];
    }
    sink = sum;
  });
  const double copied = words_per_second(
      [=](size_t first, size_t count) { std::memcpy(to + first, from + first, 8 * count); });
  const double changed = words_per_second([=](size_t first, size_t count) {
    std::for_each_n(to + first, count, [](uint64_t& word) { ++word; });
  });
  std::printf("%.0f %.0f\n", 8 * read, 16 * std::max(copied, changed));
}
