/** The user's handles on deferred work, devices and memory. */

import { leaveStreams, synchronize } from "../cuda/control.js";
import { isOptions } from "./arguments.js";
import { type DeviceName, SMALL_BYTES } from "./backend.js";
import { clusters } from "./cluster.js";
import {
  currentBackend,
  hasBackend,
  leaveVisitedBackend,
  openBackend,
  setBackend,
} from "./device.js";
import { describe } from "./errors.js";
import type { Scope, Storage } from "./graph.js";
import { heap } from "./heap.js";
import { NDArray } from "./ndarray.js";
import { isScalar, type Scalar } from "./scalar.js";
import { materializeAll, materializeLive } from "./scheduler.js";
import { stopListening } from "./trace.js";
import { scopes } from "./values.js";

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

/**
 * The bytes that arrays hold now, the most they have held, and those kept for reuse.
 * Arrays under 32 KiB live in JavaScript's own memory and are not counted.
 * @example np.memory().used
 */
export function memory(): { used: number; peak: number; cached: number } {
  heap.collect("full", []);
  return { used: heap.used, peak: heap.peak, cached: currentBackend().allocator.cached };
}

function free(storage: Storage): void {
  storage.disposed = true;
  if (storage.pending !== null) {
    storage.pending.storage = null;
  }
  storage.pending = null;
  storage.allocation = null;
}

/** Disposing of a view ends only that view. */
export function dispose(array: NDArray): void {
  const storage = array.detach();
  if (storage !== null && array.base === null) {
    const large = storage.bytes >= SMALL_BYTES;
    free(storage);
    if (large) {
      heap.sweep([]);
    }
  }
}

export function arraysIn(result: unknown): NDArray[] {
  if (typeof result !== "object") {
    return [];
  }
  const found = new Set<unknown>([result]);
  for (const value of found) {
    const container = value instanceof Map || value instanceof Set || Array.isArray(value);
    if (container || isOptions(value)) {
      for (const member of container ? value.values() : Object.values(value)) {
        found.add(member);
      }
    }
  }
  return [...found].filter((value) => value instanceof NDArray);
}

/**
 * Calls `work`, then frees every array that it made except those that it returns, alone or inside
 * lists, plain objects, maps and sets. Dropped arrays are freed anyway; this only does it sooner.
 * @example const total = np.scope(() => np.ones([1000, 1000]).sum(0))
 */
export function scope<T>(work: () => T): T {
  if (typeof work !== "function") {
    throw new TypeError(`scope() takes a function, not ${describe(work)}`);
  }
  const outer = scopes.current;
  const inner: Scope = { closed: false };
  scopes.current = inner;
  try {
    const result = work();
    if (result instanceof Promise) {
      throw new TypeError("scope() cannot follow an async function; use `using` inside it");
    }
    for (const { storage } of arraysIn(result)) {
      storage.scope = storage.scope === inner ? outer : storage.scope;
    }
    return result;
  } finally {
    scopes.current = outer;
    inner.closed = true;
    const made = heap.storages().filter((storage) => storage.scope === inner);
    made.forEach(free);
    if (made.length > 0) {
      heap.sweep([]);
    }
  }
}

/** Does what the `finally` blocks that an interrupt skips would have done. Deferred work then waits until it is used. */
export function recoverEngine(): void {
  scopes.current = null;
  stopListening();
  leaveVisitedBackend();
  heap.holding = null;
  clusters.isQuiet = false;
  clusters.current?.abandon();
  leaveStreams();
  for (const storage of heap.storages()) {
    storage.failed = storage.pending !== null;
  }
}
