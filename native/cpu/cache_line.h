#pragma once

#include <cstdint>

namespace warpbook {

// Bytes in a cache line.
inline constexpr int64_t kLine = 64;

}  // namespace warpbook
