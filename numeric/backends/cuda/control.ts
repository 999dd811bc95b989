/** Waiting for the device, and bringing it back. */

import { openCudaBackends } from "./devices.js";
import { runCallbacks } from "./streams/waiting.js";

/**
 * Waits for every kernel that has been launched. A fault in one is thrown here.
 * @example cuda.synchronize()
 */
export function synchronize(): void {
  runCallbacks();
  for (const backend of openCudaBackends()) {
    backend.synchronize();
  }
}

/**
 * Brings back a GPU that a faulting kernel has stopped. The arrays, streams and events that were on
 * it are lost, and throw when used; kernels need no compiling again. A device that works is left as
 * it is, and the simulator always works.
 * @example cuda.reset()
 */
export function reset(): void {
  for (const backend of openCudaBackends()) {
    try {
      backend.synchronize();
    } catch (error) {
      if (backend.context.lost === null) {
        throw error;
      }
    }
    if (backend.context.lost !== null) {
      backend.reset();
    }
  }
}
