/** Members that give views and copies. */

import type { DTypeLike, DTypeName, DTypeSpelling, Spelt } from "../../base/dtype.js";
import { type Axes, isOptions, type NumberLike, type ShapeLike } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { copyOf } from "../../engine/transfer.js";
import type { RealOf } from "../../engine/types.js";
import { astype, type CastRest } from "../creation/astype.js";
import { copy } from "../creation/convert.js";
import type { Order } from "../creation/order.js";
import { imaginaryPart, realPart } from "../elementwise/parts.js";
import { assignValue } from "../indexing/access.js";
import {
  type ReshapeOptions,
  ravel,
  reshape,
  reversedAxes,
  squeeze,
} from "../manipulation/reshape.js";
import { matrix_transpose, swapaxes, transpose } from "../manipulation/transpose.js";
import { addMembers, addMethods } from "./install.js";

declare module "../../engine/ndarray.js" {
  interface NDArray<D extends DTypeName> {
    /** A view with the axes reversed. */
    readonly T: NDArray<D>;
    /** A view with the last two axes exchanged. */
    readonly mT: NDArray<D>;
    /** The real parts, as a view. */
    get real(): NDArray<RealOf<D>>;
    set real(value: NDArray | number);
    /** The imaginary parts, as a view. */
    get imag(): NDArray<RealOf<D>>;
    set imag(value: NDArray | number);
    /** The same elements under another shape, given as a list or as separate numbers. */
    reshape(shape: ShapeLike, options?: ReshapeOptions): NDArray<D>;
    reshape(...shape: NumberLike[] | [...NumberLike[], ReshapeOptions]): NDArray<D>;
    /** A view with the axes reversed, or in the order given. */
    transpose(...axes: NumberLike[] | [axes: Axes | { axes?: Axes }]): NDArray<D>;
    /** A view with two axes exchanged. */
    swapaxes(axis1: NumberLike, axis2: NumberLike): NDArray<D>;
    /** A view without the axes of length 1, or without those named. */
    squeeze(axis?: Axes | { axis?: Axes }): NDArray<D>;
    /** The elements along one axis, as a view if they are already in that order. */
    ravel(order?: Order | { order?: Order }): NDArray<D>;
    /** A copy of the elements along one axis. */
    flatten(order?: Order | { order?: Order }): NDArray<D>;
    /** A copy with memory of its own. */
    copy(order?: Order | { order?: Order }): NDArray<D>;
    /** A copy converted to another dtype. */
    astype<E extends DTypeSpelling>(dtype: DTypeLike<E>, ...rest: CastRest): NDArray<Spelt<E>>;
  }
}

/** Gathers `a.reshape(2, 3)` into the arguments of `a.reshape([2, 3])`. */
function gathered(given: unknown[]): [number[]] {
  const options = isOptions(given.at(-1)) ? given.splice(-1) : [];
  return [...(given.length > 1 ? [given] : given), ...options] as [number[]];
}

addMethods({
  reshape: (array, ...given: unknown[]) => reshape(array, ...gathered(given)),
  transpose: (array, ...given: unknown[]) => transpose(array, ...gathered(given)),
  flatten: (array, ...order: [Order]) => copyOf(ravel(array, ...order)),
  swapaxes,
  squeeze,
  ravel,
  copy,
  astype,
});

addMembers({
  get T(): NDArray {
    return reversedAxes(this);
  },
  get mT(): NDArray {
    return matrix_transpose(this);
  },
  get real(): NDArray {
    return realPart(this);
  },
  set real(value: unknown) {
    assignValue(realPart(this), value);
  },
  get imag(): NDArray {
    return imaginaryPart(this);
  },
  set imag(value: unknown) {
    if (this.dtype.kind !== "c") {
      throw new TypeError(`an array of ${this.dtype} has no imaginary part to set`);
    }
    assignValue(imaginaryPart(this), value);
  },
});
