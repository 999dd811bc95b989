/** Steers the engine and all its devices together. */

import type { DeviceName } from "./core/backend.js";
import { clusters } from "./core/cluster.js";
import { currentBackend, hasBackend, openBackend, setBackend } from "./core/device.js";
import { describe } from "./core/errors.js";
import { heap } from "./core/heap.js";
import { NDArray } from "./core/ndarray.js";
import { isScalar, type Scalar } from "./core/scalar.js";
import { materializeAll, materializeLive } from "./core/scheduler.js";
import { undoAll } from "./core/undo.js";
import { synchronize } from "./cuda/control.js";

/**
 * Computes the given arrays and waits for them; with no argument, every array that is still in
 * use. Results never depend on it, only timings do. The end of a cell does the same.
 * @example np.sync(np.sin(np.arange(1000000)))
 */
export function sync(...arrays: (NDArray | Scalar)[]): void {
  const storages = arrays.flatMap((array) => {
    if (array instanceof NDArray) {
      return array.storage;
    }
    if (isScalar(array)) {
      return [];
    }
    throw new TypeError(`sync() takes arrays, not ${describe(array)}`);
  });
  if (arrays.length === 0) {
    materializeLive();
  } else {
    materializeAll(storages);
  }
  synchronize();
}

/**
 * Chooses where operations run from now on. Arrays move there when they are next used.
 * A device that is missing is an error.
 * @example np.use("sim")
 */
export function use(name: DeviceName): void {
  const backend = openBackend(name);
  if (hasBackend() && backend !== currentBackend()) {
    // Deferred work belongs to the device that was chosen when it was asked for.
    materializeLive();
  }
  setBackend(backend);
}

/** Does what the `finally` blocks that an interrupt skips would have done. Deferred work then waits until it is used. */
export function recoverEngine(): void {
  clusters.current?.abandon();
  undoAll();
  for (const storage of heap.storages()) {
    storage.failed = storage.pending !== null;
  }
}
