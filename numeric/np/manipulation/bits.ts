/** Between bits and the bytes that hold them. */

import { bool, type DType, isInexact, uint8, uint64 } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import { packedLayout } from "../../base/layout.js";
import type { Shape } from "../../base/shape.js";
import type { NumberLike, Rest } from "../../engine/arguments.js";
import { bind, toChoice, toInteger } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { copyOf } from "../../engine/transfer.js";
import type { ArrayLike } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { op } from "../elementwise/op.js";
import { alongOrFlat, toPositions } from "../indexing/along.js";
import { fitted } from "./fitting.js";
import { moveaxis } from "./transpose.js";

type BitOrder = "big" | "little";

/** Eight bytes with one bit each, from the highest down or from the lowest up. */
const [FALLING, RISING] = [0x0102040810204080n, 0x8040201008040201n];

function isBig(order: unknown): boolean {
  return toChoice(order, "bitorder", ["big", "little"], "big") === "big";
}

/** The bytes of a new array as another dtype. */
function reinterpreted(array: NDArray, shape: Shape, dtype: DType): NDArray {
  return array.viewAs(packedLayout(shape, dtype.itemsize), dtype);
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
  const groups = reinterpreted(
    copyOf(fitted(bits, [...lines, 8 * bytes], bool), uint8),
    [...lines, bytes],
    uint64,
  );
  // The product has each byte's bit in its own top byte.
  const packed = op.right_shift(op.multiply(groups, isBig(given.bitorder) ? RISING : FALLING), 56n);
  return copyOf(moveaxis(packed, -1, axis), uint8);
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
  const copies = op.multiply(toArray(bytes, uint64), 0x0101010101010101n);
  const words = op.bitwise_and(copies, isBig(given.bitorder) ? FALLING : RISING);
  const lines = bytes.layout.shape.slice(0, -1);
  const length = count < 0 ? all + count : count;
  const kept = fitted(reinterpreted(words, [...lines, all], uint8), [...lines, length], uint8);
  return op.minimum(moveaxis(kept, -1, axis), 1n);
}
