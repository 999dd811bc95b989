// Linux likes to wake a thread on its waker's core, and takes milliseconds to move it away again.
// These keep other threads off the caller's core. Elsewhere they do nothing.
#pragma once

#include <span>
#include <thread>

namespace warpbook {

// Negative where it is not known.
int current_core();

// For threads that should each have a core beside the caller's.
void keep_off_my_core(std::span<std::thread> threads);
// By their ids. Those of other processes are left alone.
void keep_off_my_core(std::span<const int> threads);

}  // namespace warpbook
