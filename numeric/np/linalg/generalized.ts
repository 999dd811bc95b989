/** The options that `matmul`, `matvec`, `vecmat` and `vecdot` share, as generalized ufuncs. */

import { type DTypeLike, optionalDType } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import { CASTINGS, type Casting, checkCast, promote } from "../../base/promotion.js";
import type { Scalar } from "../../base/scalar.js";
import { allAxes } from "../../base/shape.js";
import type { Flag, NumberLike, ShapeLike } from "../../engine/arguments.js";
import { bind, isNone, toChoice, toFlag, toIntegers } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { toArray } from "../creation/convert.js";
import { deliver, toSoleOutput } from "../elementwise/output.js";
import { expand_dims } from "../manipulation/reshape.js";
import { moveaxis } from "../manipulation/transpose.js";

export interface ProductOptions {
  out?: NDArray | null;
  /** The dtype to compute in. */
  dtype?: DTypeLike | null;
  casting?: Casting;
  /** The axes that hold the vectors or matrices, for each operand and then the result. */
  axes?: readonly ShapeLike[];
}

export interface VecdotOptions extends ProductOptions {
  /** The axis of the vectors in both operands; the last by default. */
  axis?: NumberLike;
  keepdims?: Flag;
}

/** How many axes make one vector or matrix, in each operand and in the result. */
type CoreRanks = readonly [left: number, right: number, result: number];

function lastAxes(count: number): number[] {
  return allAxes(count).map((axis) => axis - count);
}

/** The axes that `axes` or `axis` names for each operand and the result, or null for the last. */
function placesOf(
  name: string,
  { axes, axis }: { axes?: unknown; axis?: unknown },
  ranks: CoreRanks,
  isReduction: boolean,
): number[][] | null {
  if (!isNone(axes) && !isNone(axis)) {
    throw new TypeError(`${name}() takes axis or axes, not both`);
  }
  if (isNone(axes)) {
    return isNone(axis)
      ? null
      : ranks.map((rank) => (rank === 0 ? [] : toIntegers([axis], "axis")));
  }
  const places = Array.isArray(axes) ? axes.map((entry) => toIntegers(entry, "an axis")) : [];
  if (isReduction && places.length === 2) {
    places.push(lastAxes(ranks[2]));
  }
  if (places.length !== 3 || places.some(({ length }, at) => length !== ranks[at])) {
    throw new ValueError(
      `${name}() needs axes to list ${ranks[0]}, ${ranks[1]} and ${ranks[2]} axes, ` +
        "for its two operands and its result",
    );
  }
  return places;
}

/** Runs `multiply`, which works on the last axes, with the options in `rest`. */
export function generalized(
  name: string,
  operands: readonly [NDArray, NDArray],
  rest: readonly unknown[],
  ranks: CoreRanks,
  multiply: (a: NDArray, b: NDArray) => NDArray,
): NDArray | Scalar {
  if (operands.some(({ ndim }, at) => ndim < ranks[at])) {
    throw new ValueError(
      `${name}() needs at least ${ranks[0]} and ${ranks[1]} dimensions, not ${operands.map(({ ndim }) => ndim).join(" and ")}`,
    );
  }
  const isReduction = name === "vecdot";
  const given = bind(
    name,
    rest,
    ["out"],
    isReduction ? ["axes", "dtype", "casting", "axis", "keepdims"] : ["axes", "dtype", "casting"],
  );
  const keepsAxis = toFlag(given.keepdims, "keepdims", false);
  const places = placesOf(name, given, keepsAxis ? [1, 1, 1] : ranks, isReduction);
  const casting = toChoice(given.casting, "casting", CASTINGS, "same_kind");
  const dtype = optionalDType(given.dtype, null);
  const common = dtype ?? promote(operands.map((operand) => operand.dtype));
  const [a, b] = operands.map((operand, at) => {
    checkCast(`an input of ${name}()`, operand.dtype, common, casting);
    const array = toArray(operand, dtype);
    return places === null ? array : moveaxis(array, places[at], lastAxes(ranks[at]));
  });
  const product = keepsAxis ? expand_dims(multiply(a, b), -1) : multiply(a, b);
  const result =
    places === null ? product : moveaxis(product, lastAxes(places[2].length), places[2]);
  return deliver(name, result, toSoleOutput(given.out), casting);
}
