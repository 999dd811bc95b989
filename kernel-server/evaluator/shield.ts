/**
 * Holds back the watchdog's forced stop while Node's own loader is at work, since that cannot
 * recover from one. The evaluator's main thread and the watchdog share one number.
 */

import { isMainThread, workerData } from "node:worker_threads";
import { KeyboardInterrupt } from "./attribution.js";

const STOPPING = -1;

/** How many shields are up, or `STOPPING` while a forced stop is on its way. */
export const shields: Int32Array = isMainThread
  ? new Int32Array(new SharedArrayBuffer(4))
  : workerData.shields;

/** Raises a shield, and gives a function that lowers it. Too late for that, it throws. */
export function shielded(): () => void {
  const count = Atomics.load(shields, 0);
  if (count === STOPPING || Atomics.compareExchange(shields, 0, count, count + 1) !== count) {
    throw new KeyboardInterrupt();
  }
  let isUp = true;
  return () => {
    if (isUp) {
      isUp = false;
      Atomics.sub(shields, 0, 1);
    }
  };
}

/** Runs `stop`, unless a shield is up and is to be respected. Gives whether it ran. */
export async function unlessShielded(
  stop: () => Promise<void>,
  isForced: boolean,
): Promise<boolean> {
  const isOpen = Atomics.compareExchange(shields, 0, 0, STOPPING) === 0;
  if (isOpen || isForced) {
    await stop();
  }
  if (isOpen) {
    Atomics.store(shields, 0, 0);
  }
  return isOpen || isForced;
}
