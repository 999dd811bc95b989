import { Worker } from "node:worker_threads";

export function startThread(): Worker {
  // The checker recurses once for each level of a nested expression.
  return new Worker(new URL("worker.js", import.meta.url), { resourceLimits: { stackSizeMb: 16 } });
}
