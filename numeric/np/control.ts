/** Steers the engine and all its devices together. */

import { synchronize } from "../backends/cuda/control.js";
import { describe } from "../base/errors.js";
import { isScalar, type Scalar } from "../base/scalar.js";
import { clusters } from "../engine/cluster.js";
import { heap } from "../engine/heap.js";
import { NDArray } from "../engine/ndarray.js";
import { materializeAll, materializeLive } from "../engine/scheduler.js";
import { undoAll } from "../engine/undo.js";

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

/** Does what the `finally` blocks that an interrupt skips would have done. Deferred work then waits until it is used. */
export function recoverEngine(): void {
  clusters.current?.abandon();
  heap.rest();
  undoAll();
  for (const storage of heap.storages()) {
    storage.failed = storage.pending !== null;
  }
}
