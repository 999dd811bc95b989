#include "cpu/blas.h"

#include <cstdlib>

#include "cpu/primitives.h"
#include "cpu/thread_pool.h"

namespace warpbook {
namespace {

// OpenBLAS's own threads spin for tens of milliseconds after a call, taking cores from the next
// fused kernel. Given this runner, they stay asleep.
void run_jobs(int, openblas_dojob_callback job, int count, size_t size, void* jobs, int data) {
  ThreadPool::instance().run(count, [&](int64_t index) {
    job(static_cast<int>(index), static_cast<std::byte*>(jobs) + index * size, data);
  });
}

// They also spin when they have just been started, for a time that is read as the library loads.
Library load_quietly() {
  constexpr const char* kTimeout = "OPENBLAS_THREAD_TIMEOUT";
  struct Setting {
    const bool is_ours = std::getenv(kTimeout) == nullptr && setenv(kTimeout, "4", 0) == 0;
    ~Setting() {
      if (is_ours) {
        unsetenv(kTimeout);
      }
    }
  } setting;
  return Library::beside_addon("openblas");
}

}  // namespace

Blas::Blas() : library_(load_quietly()) { set_runner(run_jobs); }

Blas& Blas::instance() {
  static Blas blas;
  // Its jobs wait for one another, so there must never be more of them than threads.
  if (const int size = ThreadPool::instance().size(); blas.threads() != size) {
    std::lock_guard lock(blas.mutex);
    blas.set_threads(size);
  }
  return blas;
}

std::string blas_description() { return Blas::instance().configuration(); }

}  // namespace warpbook
