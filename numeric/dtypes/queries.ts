/** Questions about a value that need none of its elements. */

import type { Axes } from "../core/arguments.js";
import { bind, toAxes } from "../core/arguments.js";
import { byteRange } from "../core/layout.js";
import { isScalar } from "../core/scalar.js";
import { sizeOf } from "../core/shape.js";
import type { ArrayLike } from "../core/types.js";
import { toArray } from "../creation/convert.js";

/**
 * The number of axes.
 * @example np.ndim([[1, 2]])
 */
export function ndim(a: ArrayLike): number {
  return toArray(a).ndim;
}

/**
 * The length of each axis.
 * @example np.shape([[1, 2]])
 */
export function shape(a: ArrayLike): number[] {
  return toArray(a).shape;
}

/**
 * The number of elements, in all or along some axes.
 * @example np.size([[1, 2]])
 */
export function size(a: ArrayLike, axis?: Axes | { axis?: Axes }): number {
  const extents = toArray(a).layout.shape;
  return sizeOf(
    toAxes(bind("size", [axis], ["axis"]).axis, extents.length).map((at) => extents[at]),
  );
}

/**
 * Whether a value is a single number, boolean or string. A 0-d array is not.
 * @example np.isscalar(3)
 */
export function isscalar(element: unknown): boolean {
  return isScalar(element) || typeof element === "string";
}

/**
 * Whether the dtype is complex, whatever the values.
 * @example np.iscomplexobj([np.complex(1, 0)])
 */
export function iscomplexobj(x: ArrayLike): boolean {
  return toArray(x).dtype.kind === "c";
}

/**
 * Whether the dtype is not complex.
 * @example np.isrealobj([1, 2])
 */
export function isrealobj(x: ArrayLike): boolean {
  return !iscomplexobj(x);
}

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
