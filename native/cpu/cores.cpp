#include "cpu/cores.h"

#ifdef __linux__
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <unistd.h>

#include <optional>
#endif

namespace warpbook {

#ifdef __linux__
namespace {

// The other cores that the caller may use, if there are at least `least`.
std::optional<cpu_set_t> other_cores(int64_t least) {
  const int core = current_core();
  cpu_set_t cores;
  if (core < 0 || sched_getaffinity(0, sizeof cores, &cores) != 0) {
    return std::nullopt;
  }
  CPU_CLR(core, &cores);
  return CPU_COUNT(&cores) >= least ? std::optional(cores) : std::nullopt;
}

}  // namespace

int current_core() { return sched_getcpu(); }

void keep_off_my_core(std::span<std::thread> threads) {
  if (const auto cores = other_cores(std::ssize(threads))) {
    for (std::thread& thread : threads) {
      pthread_setaffinity_np(thread.native_handle(), sizeof *cores, &*cores);
    }
  }
}

void keep_off_my_core(std::span<const int> threads) {
  if (const auto cores = other_cores(1)) {
    for (int thread : threads) {
      // Signal 0 is not sent. It only asks whether the thread is ours.
      if (tgkill(getpid(), thread, 0) == 0) {
        sched_setaffinity(thread, sizeof *cores, &*cores);
      }
    }
  }
}
#else
int current_core() { return -1; }
void keep_off_my_core(std::span<std::thread>) {}
void keep_off_my_core(std::span<const int>) {}
#endif

}  // namespace warpbook
