/** Between bits and the bytes that hold them. */

import { bool, isInexact, uint8 } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import type { NumberLike, Rest } from "../../engine/arguments.js";
import { bind, toChoice, toInteger } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { copyOf } from "../../engine/transfer.js";
import type { ArrayLike } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { counting, op } from "../elementwise/op.js";
import { alongOrFlat, flipped, toPositions } from "../indexing/along.js";
import { sum } from "../reduction/totals.js";
import { fitted } from "./fitting.js";
import { expand_dims, reshapeTo } from "./reshape.js";
import { moveaxis } from "./transpose.js";

type BitOrder = "big" | "little";

function shiftsFor(order: unknown): NDArray {
  const shifts = toArray(counting(8), uint8);
  return toChoice(order, "bitorder", ["big", "little"], "big") === "big"
    ? flipped(shifts, 0)
    : shifts;
}

/**
 * Packs each eight bools or whole numbers into a byte. Without an axis, the array is flattened.
 * @example np.packbits([true, false, true])
 */
export function packbits(
  a: ArrayLike,
  ...rest: Rest<
    [axis: NumberLike | null, bitorder: BitOrder],
    { axis?: NumberLike | null; bitorder?: BitOrder }
  >
): NDArray<"uint8">;
export function packbits(a: unknown, ...rest: unknown[]): NDArray {
  const given = bind("packbits", rest, ["axis", "bitorder"]);
  const [array, axis] = alongOrFlat(a, given.axis);
  const bits = moveaxis(
    toArray(isInexact(array.dtype) ? toPositions(array, "the bits") : array, bool),
    axis,
    -1,
  );
  const bytes = Math.ceil(array.layout.shape[axis] / 8);
  const lines = bits.layout.shape.slice(0, -1);
  const groups = reshapeTo(fitted(bits, [...lines, 8 * bytes], bool), [...lines, bytes, 8]);
  return copyOf(
    moveaxis(sum(op.left_shift(groups, shiftsFor(given.bitorder)), -1, uint8), -1, axis),
  );
}

/**
 * Spreads each byte over eight elements. `count` keeps that many, or if negative drops some.
 * @example np.unpackbits(np.array([5], "uint8"))
 */
export function unpackbits(
  a: ArrayLike,
  ...rest: Rest<
    [axis: NumberLike | null, count: NumberLike | null, bitorder: BitOrder],
    { axis?: NumberLike | null; count?: NumberLike | null; bitorder?: BitOrder }
  >
): NDArray<"uint8">;
export function unpackbits(a: unknown, ...rest: unknown[]): NDArray {
  const given = bind("unpackbits", rest, ["axis", "count", "bitorder"]);
  const [array, axis] = alongOrFlat(a, given.axis);
  if (array.dtype !== uint8) {
    throw new TypeError(`unpackbits() needs uint8, not ${array.dtype}`);
  }
  const all = 8 * array.layout.shape[axis];
  const count = toInteger(given.count ?? all, "count");
  if (count < -all) {
    throw new ValueError(`count cannot drop ${-count} of ${all} bits`);
  }
  const bytes = moveaxis(array, axis, -1);
  const bits = op.bitwise_and(
    op.right_shift(expand_dims(bytes, -1), shiftsFor(given.bitorder)),
    1n,
  );
  const lines = bytes.layout.shape.slice(0, -1);
  const length = count < 0 ? all + count : count;
  const kept = fitted(reshapeTo(bits, [...lines, all]), [...lines, length], uint8);
  return copyOf(moveaxis(kept, -1, axis));
}
