// The only code that calls MPI. `warpbook setup --mpi` compiles it.
#define OMPI_SKIP_MPICXX
#define MPICH_SKIP_MPICXX
#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <thread>
#include <vector>

#include "mpi/interface.h"

namespace warpbook::mpi {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

// MPI counts in an int.
constexpr size_t kMostBytes = size_t{1} << 30;

// MPI's own waits spin, so idle ranks would take every core from the notebook.
void wait_for(std::vector<MPI_Request>& requests, bool may_idle) {
  const auto start = Clock::now();
  for (int is_done = 0;;) {
    MPI_Testall(static_cast<int>(requests.size()), requests.data(), &is_done, MPI_STATUSES_IGNORE);
    if (is_done != 0) {
      return;
    }
    const auto waited = Clock::now() - start;
    if (may_idle && waited > 200us) {
      std::this_thread::sleep_for(std::min<Clock::duration>(waited / 64, 10ms));
    } else {
      std::this_thread::yield();
    }
  }
}

void open(int* rank, int* ranks) {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, rank);
  MPI_Comm_size(MPI_COMM_WORLD, ranks);
}

void exchange(const Message* messages, size_t count, bool may_idle) {
  std::vector<MPI_Request> requests;
  for (size_t at = 0; at < count; ++at) {
    const auto [peer, is_sent, data, size] = messages[at];
    for (size_t done = 0; done < size; done += kMostBytes) {
      const auto bytes = static_cast<int>(std::min(size - done, kMostBytes));
      MPI_Request* request = &requests.emplace_back();
      if (is_sent) {
        MPI_Isend(data + done, bytes, MPI_BYTE, peer, 0, MPI_COMM_WORLD, request);
      } else {
        MPI_Irecv(data + done, bytes, MPI_BYTE, peer, 0, MPI_COMM_WORLD, request);
      }
    }
  }
  wait_for(requests, may_idle);
}

bool any(bool flag) {
  const int own = flag;
  int combined = 0;
  std::vector<MPI_Request> requests(1);
  MPI_Iallreduce(&own, &combined, 1, MPI_INT, MPI_LOR, MPI_COMM_WORLD, requests.data());
  wait_for(requests, true);
  return combined != 0;
}

void close() { MPI_Finalize(); }

}  // namespace

extern "C" const Interface* warpbook_mpi() {
  static constexpr Interface kInterface{open, exchange, any, close};
  return &kInterface;
}

}  // namespace warpbook::mpi
