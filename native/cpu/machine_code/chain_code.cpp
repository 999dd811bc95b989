// Keeps the loops that have been written. Chains of the same form share one, for good.
#include "cpu/machine_code/chain_code.h"

#include <sys/mman.h>

#include <cstring>
#include <map>
#include <mutex>

namespace warpbook {
namespace {

// Each takes a page. Later forms are interpreted.
constexpr size_t kMostLoops = 8192;

// Null on a system that forbids it. The memory is never writable and executable at once.
RowsLoop* made_executable(const std::vector<uint8_t>& code) {
  void* pages =
      mmap(nullptr, code.size(), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (pages == MAP_FAILED) {
    return nullptr;
  }
  std::memcpy(pages, code.data(), code.size());
  if (mprotect(pages, code.size(), PROT_READ | PROT_EXEC) != 0) {
    munmap(pages, code.size());
    return nullptr;
  }
  return reinterpret_cast<RowsLoop*>(pages);
}

}  // namespace

const ChainCode::Written* ChainCode::find(ChainVariant variant) const {
  // Never destroyed, like the threads that use it.
  static auto& all = *new std::map<std::tuple<DType, ChainVariant, std::vector<Link>>, Written>;
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  const std::tuple key(dtype_, variant, links_);
  if (const auto found = all.find(key); found != all.end()) {
    return &found->second;
  }
  if (all.size() >= kMostLoops) {
    return nullptr;
  }
  const std::vector<uint8_t> code = write_chain(dtype_, links_, variant);
  return &(all[key] = {variant, code.empty() ? nullptr : made_executable(code)});
}

}  // namespace warpbook
