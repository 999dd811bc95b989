/** Keeps Node's own helper threads, on which V8 optimises hot functions, out of a cell's way. */
import { readdirSync } from "node:fs";
import { getPriority, setPriority } from "node:os";
import { addon } from "../../numeric/base/addon.js";

const NICENESS = 10;

let helpers: number[] = [];

/** A pass waits for its slowest thread, so the helpers give way. Call this before any thread of our own starts. */
export function lowerHelperPriority(): void {
  try {
    const lower = Math.min(getPriority() + NICENESS, 19);
    const threads = readdirSync("/proc/self/task").map(Number);
    helpers = threads.filter((thread) => thread !== process.pid);
    for (const thread of helpers) {
      setPriority(thread, lower);
    }
  } catch {
    // Only Linux gives each thread a priority, and a sandbox may forbid it.
  }
}

/** Linux would wake them on the cell's own core, where the two take turns while another core idles. */
export function moveHelpersAway(): void {
  try {
    addon().keepOffMyCore(helpers);
  } catch {
    // A missing build is reported to the first cell that needs the engine.
  }
}
