/** Makes a piece of code pay for the deferred work that it asks for. */

import { synchronize } from "../backends/cuda/control.js";
import { arraysIn } from "../engine/lifetime.js";
import type { NDArray } from "../engine/ndarray.js";
import { materializeAll } from "../engine/scheduler.js";
import { listeners } from "../engine/trace.js";
import { owe } from "../engine/undo.js";

/** Holding an array holds its inputs, so only this many wait to see whether anything uses them. */
const MOST_HELD = 32;

/** Nothing has used it, so nothing else would compute it. A plain copy or fill costs nothing until used. */
function isUnused(array: NDArray): boolean {
  const node = array.isFreed ? null : array.storage.pending;
  const isPlain = node?.operation === "cast" && node.arguments[0].dtype === node.dtype;
  return node !== null && !node.shared && node.passes === 0 && !isPlain;
}

/** Watches the deferred arrays that are made, from now until `stop`. */
export class Completion {
  readonly #outer = listeners.onDeferred;
  #held: NDArray[] = [];
  readonly stop = owe(() => {
    listeners.onDeferred = this.#outer;
  });

  constructor() {
    listeners.onDeferred = (array) => {
      if (this.#held.length > MOST_HELD) {
        this.#held = this.#held.filter(isUnused);
        materializeAll(
          this.#held.splice(0, this.#held.length - MOST_HELD / 2).map(({ storage }) => storage),
        );
      }
      this.#held.push(array);
    };
  }

  /** Computes the arrays in `result` and those that were dropped unused, and waits for the devices. */
  finish(result: unknown): void {
    const arrays = [
      ...arraysIn(result).filter(({ isFreed }) => !isFreed),
      ...this.#held.filter(isUnused),
    ];
    materializeAll(arrays.map(({ storage }) => storage));
    this.#held = [];
    synchronize();
  }
}

/** Runs `work`, then `after` on its result, then `always`, whether or not `work` is async. */
export function following<Result>(
  work: () => unknown,
  after: (value: unknown) => Result,
  always: () => void,
): Result | Promise<Result> {
  const settle = owe(always);
  let isWaiting = false;
  try {
    const value = work();
    isWaiting = value instanceof Promise;
    return value instanceof Promise ? value.then(after).finally(settle) : after(value);
  } finally {
    if (!isWaiting) {
      settle();
    }
  }
}
