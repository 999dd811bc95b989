// What the addon needs of MPI. Each MPI has its own ABI, so module.cpp is compiled apart, by the
// MPI that is in use, and only ranks load it.
#pragma once

#include <cstddef>

namespace warpbook::mpi {

struct Message {
  int peer;
  bool is_sent;
  std::byte* data;
  size_t size;
};

// A failure of MPI ends the job, which the notebook notices.
struct Interface {
  void (*open)(int* rank, int* ranks);
  // Messages between two ranks are matched in order. `may_idle` lets a long wait sleep.
  void (*exchange)(const Message* messages, size_t count, bool may_idle);
  // Whether any rank's flag is set.
  bool (*any)(bool flag);
  void (*close)();
};

using Entry = const Interface*();

}  // namespace warpbook::mpi
