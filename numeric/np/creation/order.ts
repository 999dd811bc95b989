/** The `order` argument. */

import { isPacked, permuted } from "../../base/layout.js";
import { allAxes } from "../../base/shape.js";
import { isNone, toCaselessChoice } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { copyOf } from "../../engine/transfer.js";

/**
 * "C" counts through the last axis fastest, and "F" through the first. "A" and "K" follow the
 * array.
 */
export type Order = Majority | "A" | "K" | "a" | "k";
export type Majority = "C" | "F" | "c" | "f";

export function toOrder(order: unknown): Uppercase<Order> {
  return toCaselessChoice(order, "order", ["C", "F", "A", "K"], "C");
}

export function isFortranPacked(array: NDArray): boolean {
  return isPacked(permuted(array.layout, allAxes(array.ndim).reverse()), array.itemsize);
}

/** Whether an `order` argument means column-major for something like `model`. */
export function isColumnMajor(order: unknown, model?: NDArray): boolean {
  const choice = toOrder(order);
  return (
    choice === "F" ||
    (choice !== "C" &&
      model !== undefined &&
      isFortranPacked(model) &&
      !isPacked(model.layout, model.itemsize))
  );
}

/** `array`, or a copy of it if it is not laid out as a given `order` asks. */
export function inOrder(array: NDArray, order: unknown, model?: NDArray): NDArray {
  if (isNone(order)) {
    return array;
  }
  if (!isColumnMajor(order, model)) {
    return toOrder(order) !== "C" || isPacked(array.layout, array.itemsize) ? array : copyOf(array);
  }
  if (isFortranPacked(array)) {
    return array;
  }
  const axes = allAxes(array.ndim).reverse();
  const copy = copyOf(array.viewAs(permuted(array.layout, axes)));
  return copy.viewAs(permuted(copy.layout, axes));
}
