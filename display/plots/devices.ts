/** Keeps the work of a plot or a preview on the device that holds its arrays. */

import type { Backend } from "../../numeric/entries/figures.js";
import {
  currentBackend,
  gatheringQuietly,
  NDArray,
  onBackend,
  readBytes,
  sync,
} from "../../numeric/entries/figures.js";

export function toHost(array: NDArray): Float64Array {
  return new Float64Array(
    readBytes(array.dtype.name === "float64" ? array : array.astype("float64")),
  );
}

/** Works where the largest of the arrays is, so that only a summary has to leave its device. */
export function beside<T>(values: readonly unknown[], work: () => T): T {
  const arrays = values
    .flatMap((value) => (Array.isArray(value) && value[0] instanceof NDArray ? value : [value]))
    .filter((value) => value instanceof NDArray);
  const [largest] = arrays.sort((a, b) => b.nbytes - a.nbytes);
  if (arrays.some(({ storage }) => storage.cluster !== null)) {
    return gatheringQuietly(work);
  }
  const chosen = currentBackend();
  if (largest?.storage.allocation && largest.storage.allocation.backend !== chosen) {
    // Deferred work belongs to the chosen device.
    sync(...arrays);
    return onBackend(largest.storage.allocation.backend as Backend, work);
  }
  return work();
}
