// What a rank needs: messages through MPI, and interrupts. numeric/dist/rank/mpi.ts
// declares it.
#include <csignal>
#ifdef __linux__
#include <sched.h>
#include <sys/prctl.h>
#endif

#include "addon/values.h"
#include "cpu/interruption.h"
#include "cpu/library.h"
#include "mpi/interface.h"

namespace warpbook {
namespace {

const mpi::Interface* opened = nullptr;
int rank_count = 0;

const mpi::Interface& world() {
  if (opened == nullptr) {
    throw std::runtime_error("MPI is not open");
  }
  return *opened;
}

// Node stops a script on SIGINT, but only while it runs one for that purpose. At any other time
// the signal would end the process.
enum class Task { kNone, kRunning, kStopping };
std::atomic<Task> task{Task::kNone};

// SIGUSR1 is the signal that every mpiexec passes on.
void interrupt(int) {
  Interruptible::request(true);
  if (Task expected = Task::kRunning; task.compare_exchange_strong(expected, Task::kStopping)) {
    std::raise(SIGINT);
    task = Task::kNone;
  }
}

void mark_task(const Napi::CallbackInfo& info) {
  const Task next = info[0].ToBoolean() ? Task::kRunning : Task::kNone;
  for (Task seen = task; seen == Task::kStopping || !task.compare_exchange_strong(seen, next);) {
    seen = task;
  }
}

// openMpi(path) gives [rank, ranks].
Napi::Array open_mpi(const Napi::CallbackInfo& info) {
  if (opened != nullptr) {
    throw std::runtime_error("MPI is already open");
  }
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  opened = Library(info[0].As<Napi::String>()).find<mpi::Entry>("warpbook_mpi")();
  int rank = 0;
  opened->open(&rank, &rank_count);
  struct sigaction action{};
  action.sa_handler = interrupt;
  action.sa_flags = SA_RESTART;
  sigaction(SIGUSR1, &action, nullptr);
  return to_list(info.Env(), std::array{rank, rank_count});
}

// exchange([[peer, is sent, memory, offset, bytes], …], may idle)
void exchange(const Napi::CallbackInfo& info) {
  const auto rows = info[0].As<Napi::Array>();
  // Reading a property may run a getter, which must not be able to free a memory that was checked.
  std::vector<std::array<Napi::Value, 5>> fields(rows.Length());
  for (uint32_t at = 0; at < fields.size(); ++at) {
    for (uint32_t column = 0; column < 5; ++column) {
      fields[at][column] = rows.Get(at).As<Napi::Array>().Get(column);
    }
  }
  std::vector<mpi::Message> messages;
  for (const auto& row : fields) {
    const auto integer = [&](int at) { return number_as<int64_t>(row[at]); };
    const auto memory = memory_of(row[2]);
    const int64_t peer = integer(0), offset = integer(3), size = integer(4);
    if (peer < 0 || peer >= rank_count || offset < 0 || size < 0 ||
        offset + size > std::ssize(memory)) {
      throw std::invalid_argument("a message is out of bounds");
    }
    messages.push_back({static_cast<int>(peer), row[1].ToBoolean(), memory.data() + offset,
                        static_cast<size_t>(size)});
  }
  world().exchange(messages.data(), messages.size(), info[1].ToBoolean());
}

// bindToCores(first, count) counts among the cores that the thread may use now.
void bind_to_cores([[maybe_unused]] const Napi::CallbackInfo& info) {
#ifdef __linux__
  const int64_t first = info[0].As<Napi::Number>().Int32Value();
  const int64_t count = info[1].As<Napi::Number>().Int32Value();
  cpu_set_t cores;
  if (sched_getaffinity(0, sizeof cores, &cores) != 0) {
    return;
  }
  for (int core = 0, position = 0; core < CPU_SETSIZE; ++core) {
    if (CPU_ISSET(core, &cores) && (++position <= first || position > first + count)) {
      CPU_CLR(core, &cores);
    }
  }
  sched_setaffinity(0, sizeof cores, &cores);
#endif
}

bool on_any_rank(const Napi::CallbackInfo& info) { return world().any(info[0].ToBoolean()); }

void close_mpi(const Napi::CallbackInfo&) {
  world().close();
  opened = nullptr;
}

}  // namespace

void export_rank(Napi::Env env, Napi::Object exports) {
  export_function<open_mpi>(env, exports, "openMpi");
  export_function<exchange>(env, exports, "exchange");
  export_function<on_any_rank>(env, exports, "onAnyRank");
  export_function<mark_task>(env, exports, "markTask");
  export_function<bind_to_cores>(env, exports, "bindToCores");
  export_function<close_mpi>(env, exports, "closeMpi");
}

}  // namespace warpbook
