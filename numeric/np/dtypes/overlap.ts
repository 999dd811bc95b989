/** Whether two views of one memory have a byte in common. */

import { byteRange } from "../../base/layout.js";
import type { ArrayLike } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";

interface Term {
  readonly step: number;
  most: number;
}

/** Whether `target` is a sum of each step, largest first, taken from 0 to `most` times. */
function isReachable(terms: readonly Term[], target: number): boolean {
  if (terms.length === 0) {
    return target === 0;
  }
  const [{ step, most }, ...others] = terms;
  const divisor = terms.reduce((common, term) => {
    let [a, b] = [common, term.step];
    while (b !== 0) {
      [a, b] = [b, a % b];
    }
    return a;
  }, 0);
  const reach = others.reduce((sum, term) => sum + term.step * term.most, 0);
  const last = target % divisor === 0 ? Math.min(most, Math.floor(target / step)) : -1;
  for (let times = Math.max(0, Math.ceil((target - reach) / step)); times <= last; times++) {
    if (isReachable(others, target - times * step)) {
      return true;
    }
  }
  return false;
}

/**
 * Whether two arrays have an element in common, so that writing one changes the other.
 * @example const a = np.arange(4); np.shares_memory(a.get("::2"), a.get("1::2"))
 */
export function shares_memory(a: ArrayLike, b: ArrayLike): boolean {
  const [first, second] = [toArray(a), toArray(b)];
  if (first.storage !== second.storage || first.size === 0 || second.size === 0) {
    return false;
  }
  // Some byte counted up from the start of one must meet some byte counted down from the end of the other.
  const steps = new Map([[1, first.itemsize + second.itemsize - 2]]);
  for (const { layout } of [first, second]) {
    layout.strides.map(Math.abs).forEach((step, axis) => {
      steps.set(step, (steps.get(step) ?? 0) + layout.shape[axis] - 1);
    });
  }
  const terms = [...steps]
    .map(([step, most]) => ({ step, most }))
    .filter(({ step, most }) => step * most > 0)
    .sort((x, y) => y.step - x.step);
  return isReachable(
    terms,
    byteRange(second.layout, second.itemsize)[1] - 1 - byteRange(first.layout, first.itemsize)[0],
  );
}
