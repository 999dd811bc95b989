/** Keeps Node's own helper threads from taking a core away from an array operation. */
import { readdirSync } from "node:fs";
import { getPriority, setPriority } from "node:os";

const NICENESS = 10;

/**
 * V8 optimises hot functions in the background for seconds, and a pass waits for its slowest
 * thread. Call this before any thread of our own starts.
 */
export function lowerHelperPriority(): void {
  try {
    const lower = Math.min(getPriority() + NICENESS, 19);
    for (const thread of readdirSync("/proc/self/task").map(Number)) {
      if (thread !== process.pid) {
        setPriority(thread, lower);
      }
    }
  } catch {
    // Only Linux gives each thread a priority, and a sandbox may forbid it.
  }
}
