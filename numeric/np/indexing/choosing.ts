/** Builds an array from several choices, or from a function of its pieces. */

import { bool } from "../../base/dtype.js";
import { describe, ValueError } from "../../base/errors.js";
import { promote } from "../../base/promotion.js";
import type { Scalar } from "../../base/scalar.js";
import { isScalar, takingLiterals } from "../../base/scalar.js";
import { allAxes, sizeOf } from "../../base/shape.js";
import type { NumberLike, Rest } from "../../engine/arguments.js";
import { bind, toAxis } from "../../engine/arguments.js";
import { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike, DTypeOf, Item, Same } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { filled } from "../creation/filled.js";
import { isAny, op } from "../elementwise/op.js";
import { classify, shapeOf } from "../elementwise/operands.js";
import { deliver } from "../elementwise/output.js";
import { either } from "../elementwise/selection.js";
import { toMask } from "../elementwise/ufunc.js";
import type { Parts } from "../manipulation/join.js";
import { stack, toParts } from "../manipulation/join.js";
import { withRank } from "../manipulation/ranks.js";
import { broadcastTo, reshapeTo } from "../manipulation/reshape.js";
import { moveaxis } from "../manipulation/transpose.js";
import { getItem, setItem } from "./access.js";
import { isAnyOutside, planeOf, takenByLine, toPositions, withoutAxis } from "./along.js";
import type { Mode } from "./take.js";
import { withinAxis } from "./take.js";

function toList(value: unknown, what: string): unknown[] {
  if (!Array.isArray(value) && !(value instanceof NDArray)) {
    throw new TypeError(`${what} must be a list, not ${describe(value)}`);
  }
  return Array.isArray(value) ? value : toParts(what, value);
}

export type ChooseRest = Rest<
  [out: NDArray | null, mode: Mode],
  { out?: NDArray | null; mode?: Mode }
>;

/**
 * For each element, the value from the choice whose number `a` holds there.
 * @example np.choose([0, 1, 0], [[1, 2, 3], [10, 20, 30]])
 */
export function choose<T extends Parts>(
  a: ArrayLike,
  choices: T,
  ...rest: ChooseRest
): Item<DTypeOf<T>>;
export function choose(a: unknown, ...rest: unknown[]): NDArray | Scalar {
  const given = bind("choose", rest, ["choices", "out", "mode"]);
  const { values, types } = classify(toList(given.choices, "choices"), false);
  const numbers = withinAxis(
    toPositions(a, "the first argument of choose()"),
    values.length,
    given.mode,
  );
  if (values.length === 0 || isAnyOutside(numbers, values.length)) {
    throw new ValueError(`choose() was asked for a choice that is not among its ${values.length}`);
  }
  const shape = shapeOf(values);
  const table = stack(values.map((value) => broadcastTo(toArray(value, promote(types)), shape)));
  const rank = shapeOf([numbers, ...values]).length;
  const picked = takenByLine(
    reshapeTo(table, [values.length, ...new Array<number>(rank - shape.length).fill(1), ...shape]),
    withRank(numbers, rank + 1),
    0,
  );
  return deliver("choose", withoutAxis(picked, 0), given.out);
}

/**
 * For each element, the choice of the first condition that holds there, or else `default`.
 * @example np.select([[true, false], [true, true]], [1, 2])
 */
export function select<T extends Parts>(
  condlist: Parts,
  choicelist: T,
  fallback?: ArrayLike | { default?: ArrayLike },
): NDArray<DTypeOf<T> | "int64" | "float64">;
export function select(condlist: unknown, ...rest: unknown[]): NDArray {
  const given = bind("select", rest, ["choicelist", "default"]);
  const [conditions, choices] = [
    toList(condlist, "condlist"),
    toList(given.choicelist, "choicelist"),
  ];
  if (conditions.length !== choices.length || choices.length === 0) {
    throw new ValueError(
      `select() has ${conditions.length} conditions for ${choices.length} choices`,
    );
  }
  const { values, types } = classify([...choices, given.default ?? 0n], false);
  const dtype = promote(types);
  return conditions.reduceRight<NDArray>(
    (others, condition, at) =>
      either(toMask(toArray(condition)), toArray(values[at], dtype), others),
    toArray(values.at(-1), dtype),
  );
}
takingLiterals(select);

/**
 * Applies each function, or constant, to the elements where its condition holds. Later ones win,
 * and one more than there are conditions covers the rest.
 * @example np.piecewise([-2, 3], [[true, false]], [np.negative, 7])
 */
export function piecewise<T extends ArrayLike, Extra extends unknown[]>(
  x: T,
  condlist: Parts,
  funclist: readonly (Scalar | ((values: Same<T>, ...extra: NoInfer<Extra>) => ArrayLike))[],
  ...extra: Extra
): Same<T>;
export function piecewise(
  x: unknown,
  condlist: unknown,
  funclist: unknown,
  ...extra: unknown[]
): NDArray {
  const array = toArray(x);
  const isSingle =
    isScalar(condlist) ||
    (array.ndim > 0 &&
      (condlist instanceof NDArray
        ? condlist.ndim === 1
        : isScalar(toList(condlist, "condlist")[0])));
  const conditions = (isSingle ? [condlist] : toList(condlist, "condlist")).map((condition) =>
    toArray(condition, bool),
  );
  const pieces = toList(funclist, "funclist");
  if (pieces.length === conditions.length + 1) {
    conditions.push(
      op.invert(
        conditions.reduce((a, b) => op.bitwise_or(a, b), filled(array.layout.shape, false, bool)),
      ),
    );
  } else if (pieces.length !== conditions.length) {
    throw new ValueError(
      `piecewise() has ${conditions.length} conditions for ${pieces.length} functions`,
    );
  }
  const result = filled(array.layout.shape, 0, array.dtype);
  conditions.forEach((condition, at) => {
    const piece = pieces[at];
    if (isAny(condition)) {
      setItem(
        result,
        [condition],
        typeof piece === "function" ? piece(getItem(array, [condition]), ...extra) : piece,
      );
    }
  });
  return result;
}

/**
 * Calls a function on each line along an axis, and gathers the results in that axis's place. It
 * is a loop, so prefer a function's own `axis`.
 * @example np.apply_along_axis((row) => row.max(), 1, [[1, 5], [3, 2]])
 */
export function apply_along_axis<T extends ArrayLike, R extends ArrayLike, Extra extends unknown[]>(
  func1d: (line: Same<T>, ...extra: Extra) => R,
  axis: NumberLike,
  arr: T,
  ...extra: Extra
): Same<R>;
export function apply_along_axis(
  func1d: unknown,
  along: unknown,
  arr: unknown,
  ...extra: unknown[]
): NDArray {
  if (typeof func1d !== "function") {
    throw new TypeError(`apply_along_axis() takes a function, not ${describe(func1d)}`);
  }
  const array = toArray(arr);
  const axis = toAxis(along, array.ndim);
  const others = array.layout.shape.toSpliced(axis, 1);
  if (sizeOf(others) === 0) {
    throw new ValueError("apply_along_axis() has no line to apply the function to");
  }
  const lines = reshapeTo(moveaxis(array, axis, -1), [sizeOf(others), array.layout.shape[axis]]);
  const results = toArray(
    Array.from({ length: lines.length }, (_, at) => func1d(planeOf(lines, 0, at), ...extra)),
  );
  const inner = allAxes(results.ndim - 1);
  return moveaxis(
    reshapeTo(results, [...others, ...results.layout.shape.slice(1)]),
    inner.map((at) => others.length + at),
    inner.map((at) => axis + at),
  );
}
