// The parts of the launcher that confines a process. Each throws if it cannot do all of its job.
#pragma once

#include <cerrno>
#include <string>
#include <system_error>
#include <vector>

namespace warpbook::confine {

inline long require(long result, const std::string& action) {
  if (result < 0) {
    throw std::system_error(errno, std::generic_category(), "cannot " + action);
  }
  return result;
}

// Also keeps the process from signalling or tracing any other. Paths that do not exist are skipped.
void restrict_files(const std::vector<std::string>& readable,
                    const std::vector<std::string>& writable);

void restrict_system_calls();

}  // namespace warpbook::confine
