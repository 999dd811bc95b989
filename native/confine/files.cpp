// Landlock. Its numbers are spelt out because the headers of many systems predate them.
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdint>

#include "confine/confine.h"

namespace warpbook::confine {
namespace {

constexpr long kCreateRuleset = 444, kAddRule = 445, kRestrictSelf = 446;
// The first version that can keep signals in.
constexpr long kLeastVersion = 6;

enum Access : uint64_t {
  Execute = 1 << 0,
  WriteFile = 1 << 1,
  ReadFile = 1 << 2,
  ReadFolder = 1 << 3,
  RemoveFolder = 1 << 4,
  RemoveFile = 1 << 5,
  MakeFolder = 1 << 7,
  MakeFile = 1 << 8,
  Move = 1 << 13,
  Truncate = 1 << 14,
  Everything = (1 << 16) - 1,
};

constexpr uint64_t kReading = Execute | ReadFile | ReadFolder;
// No symbolic links, which would mislead the unconfined programs that use the folder later.
constexpr uint64_t kWriting = ReadFile | ReadFolder | WriteFile | RemoveFolder | RemoveFile |
                              MakeFolder | MakeFile | Move | Truncate;
constexpr uint64_t kOnFiles = Execute | WriteFile | ReadFile | Truncate;

void allow(long ruleset, const std::string& path, uint64_t access) {
  const int file = open(path.c_str(), O_PATH | O_CLOEXEC);
  if (file < 0 && errno == ENOENT) {
    return;
  }
  struct stat status;
  require(fstat(require(file, "open " + path), &status), "examine " + path);
  const struct [[gnu::packed]] {
    uint64_t access;
    int32_t file;
  } beneath{S_ISDIR(status.st_mode) ? access : access & kOnFiles, file};
  require(syscall(kAddRule, ruleset, 1, &beneath, 0), "allow " + path);
  close(file);
}

}  // namespace

void restrict_files(const std::vector<std::string>& readable,
                    const std::vector<std::string>& writable) {
  if (syscall(kCreateRuleset, nullptr, 0, 1) < kLeastVersion) {
    throw std::runtime_error(
        "this system lacks version 6 of Landlock, which needs Linux 6.12 or later with Landlock "
        "enabled");
  }
  // All access to files, TCP's bind and connect, and abstract sockets and signals.
  const uint64_t handled[] = {Everything, 0b11, 0b11};
  const long ruleset = require(syscall(kCreateRuleset, handled, sizeof handled, 0), "use Landlock");
  for (const std::string& path : readable) {
    allow(ruleset, path, kReading);
  }
  for (const std::string& path : writable) {
    allow(ruleset, path, kWriting);
  }
  require(syscall(kRestrictSelf, ruleset, 0), "apply Landlock");
  close(static_cast<int>(ruleset));
}

}  // namespace warpbook::confine
