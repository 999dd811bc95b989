/** Cuts an array into views. */

import { IndexError, ValueError } from "../../base/errors.js";
import { allAxes } from "../../base/shape.js";
import type { Axes, NumberLike, Rest, ShapeLike } from "../../engine/arguments.js";
import {
  bind,
  toAxes,
  toAxis,
  toCaselessChoice,
  toInteger,
  toIntegers,
  toPlain,
} from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { unwrap } from "../../engine/transfer.js";
import type { ArrayLike, DTypeOf, Item, Same } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { planeOf, sliceOf, stretchOf } from "../indexing/along.js";
import { flatnonzero } from "../indexing/nonzero.js";
import { any } from "../reduction/totals.js";

type AxisArgument = NumberLike | { axis?: NumberLike };

function pieces(
  name: string,
  array: NDArray,
  given: unknown,
  along: unknown,
  mustBeEven: boolean,
): NDArray[] {
  const axis = toAxis(along, array.ndim, IndexError);
  const length = array.layout.shape[axis];
  const sections = toPlain(given);
  if (typeof sections === "object") {
    const cuts = [0, ...toIntegers(sections, "each place to split at"), length];
    return cuts.slice(1).map((stop, at) => sliceOf(array, axis, cuts[at], stop));
  }
  const count = toInteger(sections, "the number of sections");
  if (count < 1 || count > 2 ** 24 || (mustBeEven && length % count !== 0)) {
    throw new ValueError(
      `${name}() cannot cut a length of ${length} into ${count} ${mustBeEven ? "equal " : ""}sections`,
    );
  }
  const [least, longer] = [Math.floor(length / count), length % count];
  return Array.from({ length: count }, (_, at) =>
    stretchOf(array, axis, at * least + Math.min(at, longer), least + Number(at < longer)),
  );
}

/**
 * Views of equal sections of an axis, or of the stretches between given places.
 * @example const [a, b, c] = np.split(np.arange(6), 3)
 */
export function split<T extends ArrayLike>(
  ary: T,
  indices_or_sections: ShapeLike,
  axis?: AxisArgument,
): Same<T>[];
export function split(ary: unknown, ...rest: unknown[]): NDArray[] {
  const { indices_or_sections, axis = 0 } = bind("split", rest, ["indices_or_sections", "axis"]);
  return pieces("split", toArray(ary), indices_or_sections, axis, true);
}

/**
 * Like `split`, but the first sections may be one longer than the others.
 * @example np.array_split(np.arange(7), 3)
 */
export function array_split<T extends ArrayLike>(
  ary: T,
  indices_or_sections: ShapeLike,
  axis?: AxisArgument,
): Same<T>[];
export function array_split(ary: unknown, ...rest: unknown[]): NDArray[] {
  const { indices_or_sections, axis = 0 } = bind("array_split", rest, [
    "indices_or_sections",
    "axis",
  ]);
  return pieces("array_split", toArray(ary), indices_or_sections, axis, false);
}

type Cutter = <T extends ArrayLike>(ary: T, indices_or_sections: ShapeLike) => Same<T>[];

function cutter(name: string, leastRank: number, axis: number): Cutter {
  return ((ary: unknown, ...rest: unknown[]) => {
    const array = toArray(ary);
    if (array.ndim < leastRank) {
      throw new ValueError(`${name}() needs at least ${leastRank} dimensions, not ${array.ndim}`);
    }
    return pieces(
      name,
      array,
      bind(name, rest, ["indices_or_sections"]).indices_or_sections,
      Math.min(axis, array.ndim - 1),
      true,
    );
  }) as Cutter;
}

/**
 * Splits by rows.
 * @example np.vsplit(np.eye(4), 2)
 */
export const vsplit: Cutter = cutter("vsplit", 2, 0);

/**
 * Splits by columns, or a vector into stretches.
 * @example np.hsplit(np.eye(4), 2)
 */
export const hsplit: Cutter = cutter("hsplit", 1, 1);

/**
 * Splits along the third axis.
 * @example np.dsplit(np.zeros([2, 2, 4]), 2)
 */
export const dsplit: Cutter = cutter("dsplit", 3, 2);

/**
 * A view for each position of an axis, the first by default: the inverse of `stack`.
 * @example const [x, y] = np.unstack([[1, 2], [3, 4]], { axis: 1 })
 */
export function unstack<T extends ArrayLike>(
  x: T,
  options?: { axis?: NumberLike },
): Item<DTypeOf<T>>[];
export function unstack(x: unknown, ...rest: unknown[]): unknown[] {
  const array = toArray(x);
  const axis = toAxis(bind("unstack", rest, [], ["axis"]).axis ?? 0, array.ndim);
  return Array.from({ length: array.layout.shape[axis] }, (_, at) =>
    unwrap(planeOf(array, axis, at)),
  );
}

type Sides = "fb" | "bf" | "f" | "b";
type Trim = Sides | Uppercase<Sides>;

/**
 * A view without the zeros at the front ("f"), the back ("b") or both, along every axis or those
 * named.
 * @example np.trim_zeros([0, 0, 1, 2, 0])
 */
export function trim_zeros<T extends ArrayLike>(
  filt: T,
  ...rest: Rest<[trim: Trim, axis: Axes], { trim?: Trim; axis?: Axes }>
): Same<T>;
export function trim_zeros(filt: unknown, ...rest: unknown[]): NDArray {
  const given = bind("trim_zeros", rest, ["trim", "axis"]);
  const sides = toCaselessChoice(given.trim, "trim", ["fb", "bf", "f", "b"], "fb");
  const array = toArray(filt);
  return toAxes(given.axis, array.ndim).reduce((view, axis) => {
    const used = flatnonzero(any(array, allAxes(array.ndim).toSpliced(axis, 1)));
    if (used.size === 0) {
      return stretchOf(view, axis, 0, 0);
    }
    return sliceOf(
      view,
      axis,
      sides.includes("f") ? used.item(0) : null,
      sides.includes("b") ? used.item(-1) + 1 : null,
    );
  }, array);
}
