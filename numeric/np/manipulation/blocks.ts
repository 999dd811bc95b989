/** Assembles an array from columns, layers or blocks. */

import { ValueError } from "../../base/errors.js";
import { checkRank } from "../../base/shape.js";
import { NDArray } from "../../engine/ndarray.js";
import { copyOf } from "../../engine/transfer.js";
import type { ArrayLike, Same } from "../../engine/types.js";
import { isTypedArray, toArray } from "../creation/convert.js";
import type { Parts } from "./join.js";
import { concatenate, toParts } from "./join.js";
import { withDepth, withRank } from "./ranks.js";
import { reshapeTo } from "./reshape.js";

/**
 * Joins arrays side by side. A vector counts as one column.
 * @example np.column_stack([[1, 2], [3, 4]])
 */
export function column_stack<T extends Parts>(tup: T): Same<T>;
export function column_stack(tup: unknown): NDArray {
  return concatenate(
    toParts("column_stack", tup).map((part) =>
      part.ndim < 2 ? reshapeTo(part, [part.size, 1]) : part,
    ),
    1,
  );
}

/**
 * Joins arrays along the third axis, as the channels of an image.
 * @example np.dstack([np.eye(2), np.ones([2, 2])])
 */
export function dstack<T extends Parts>(tup: T): Same<T>;
export function dstack(tup: unknown): NDArray {
  return concatenate(toParts("dstack", tup).map(withDepth), 2);
}

/**
 * Assembles nested lists of blocks. The innermost lists join along the last axis.
 * @example np.block([[np.eye(2), np.zeros([2, 1])], [np.ones([1, 3])]])
 */
export function block<T extends ArrayLike>(arrays: T): Same<T>;
export function block(arrays: unknown): NDArray {
  let depth = 0;
  for (let first = arrays; Array.isArray(first); first = first[0]) {
    checkRank(++depth);
  }
  const leaves = [arrays].flat(depth);
  const rank = leaves.reduce<number>(
    (most, leaf) =>
      Math.max(most, leaf instanceof NDArray ? leaf.ndim : Number(isTypedArray(leaf))),
    depth,
  );
  const assemble = (part: unknown, left: number): NDArray => {
    if (Array.isArray(part) !== left > 0 || (Array.isArray(part) && part.length === 0)) {
      throw new ValueError("block() needs lists that are not empty, all nested to the same depth");
    }
    return Array.isArray(part)
      ? concatenate(
          part.map((inner) => assemble(inner, left - 1)),
          -left,
        )
      : withRank(toArray(part), rank);
  };
  return depth === 0 ? copyOf(toArray(arrays)) : assemble(arrays, depth);
}
