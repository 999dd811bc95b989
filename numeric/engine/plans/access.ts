/** What a running plan asks of the engine: the memory of its arrays, and new arrays. */

import type { DType } from "../../base/dtype.js";
import type { Layout } from "../../base/layout.js";
import type { Backend, Memory } from "../backend.js";
import { Storage } from "../graph.js";
import { heap } from "../heap.js";
import { NDArray } from "../ndarray.js";
import { materialize } from "../scheduler.js";
import { settings } from "../settings.js";
import { ownerOf } from "../values.js";
import { leaveToReaders } from "../write.js";
import { apart } from "./source.js";
import type { Spare } from "./spares.js";

/** Offsets below this fit in the 32 bits that JavaScript's shifts keep. */
const MOST_BYTES = 2 ** 31 - 2 ** 16;

const { storageOf } = NDArray;

/** The array's memory, if it is ordinary and on `backend`. Deferred work on fewer than `limit` elements is computed now. */
export const memoryOf = apart(function memoryOf(
  array: NDArray,
  backend: Backend,
  limit: number,
): Memory | undefined {
  const storage = storageOf(array);
  if (storage === null) {
    return undefined;
  }
  const allocation = storage.allocation ?? computed(storage, limit);
  return allocation !== null &&
    allocation.backend === backend &&
    allocation.home === null &&
    allocation.spread === null &&
    storage.bytes < MOST_BYTES
    ? allocation.memory
    : undefined;
});

function computed(storage: Storage, limit: number): Storage["allocation"] {
  const isSmall = storage.bytes < limit * storage.dtype.itemsize;
  return isSmall && storage.cluster === null ? materialize(storage) : null;
}

/**
 * Whether a plan may write the array, whose memory it has found. If deferred work reads that, the array
 * moves to a copy and this gives null: the plan must then start again.
 */
export const admitsWrite = apart(function admitsWrite(array: NDArray): boolean | null {
  const storage = storageOf(array) as Storage;
  if (!array.writeable) {
    return false;
  }
  if (storage.allocation?.readers.length !== 0) {
    const isSmall = storage.bytes < settings.statementSize * storage.dtype.itemsize;
    return isSmall && leaveToReaders(storage) ? null : false;
  }
  storage.isBlank = false;
  return true;
});

/** A packed array whose elements are not set. */
export const newResult = apart(function newResult(
  spare: Spare,
  layout: Layout,
  dtype: DType,
  bytes: number,
  backend: Backend,
): NDArray {
  return spare.take(layout, dtype, backend) ?? allocated(layout, dtype, bytes, backend);
});

export const allocated = apart(function allocated(
  layout: Layout,
  dtype: DType,
  bytes: number,
  backend: Backend,
): NDArray {
  const storage = new Storage(layout, dtype, bytes);
  storage.allocation = heap.allocate(backend, bytes, NO_ROOTS);
  return ownerOf(storage);
});

const NO_ROOTS: readonly never[] = [];
