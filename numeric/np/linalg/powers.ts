/** Chains of matrix products, and powers. */

import { LinAlgError, ValueError } from "../../base/errors.js";
import { promote } from "../../base/promotion.js";
import type { Scalar } from "../../base/scalar.js";
import { allAxes } from "../../base/shape.js";
import { bind, type NumberLike, toInteger } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { copyOf } from "../../engine/transfer.js";
import type { ArrayLike, DTypeOf, Inexact, Item } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { deliver } from "../elementwise/output.js";
import { toParts } from "../manipulation/join.js";
import { broadcastTo } from "../manipulation/reshape.js";
import { checkMatrices } from "./lapack.js";
import { dot, matrixProduct } from "./products.js";
import { identityLike, inv } from "./solving.js";

/**
 * Square matrices to a whole power, by repeated squaring. A negative power inverts first.
 * @example np.linalg.matrix_power([[1, 1], [1, 0]], 10)
 */
export function matrix_power<A extends ArrayLike>(
  a: A,
  n: NumberLike,
): NDArray<DTypeOf<A> | Inexact<DTypeOf<A>>>;
export function matrix_power(a: unknown, ...rest: unknown[]): NDArray {
  const exponent = toInteger(bind("matrix_power", rest, ["n"]).n, "n");
  const array = toArray(a);
  checkMatrices("matrix_power", array, true);
  if (exponent === 0) {
    return copyOf(broadcastTo(identityLike(array), array.layout.shape));
  }
  const base = exponent < 0 ? inv(array) : array;
  return [...Math.abs(exponent).toString(2).slice(1)].reduce((power, bit) => {
    const square = matrixProduct(power, power);
    return bit === "1" ? matrixProduct(square, base) : square;
  }, base);
}

/**
 * The product of several matrices, in the order that takes the least work. The first and last
 * may be vectors.
 * @example np.linalg.multi_dot([np.ones([9, 2]), np.ones([2, 9]), np.ones(9)])
 */
export function multi_dot<T extends readonly ArrayLike[]>(
  arrays: T,
  options?: { out?: NDArray | null },
): Item<DTypeOf<T>>;
export function multi_dot(arrays: unknown, ...rest: unknown[]): NDArray | Scalar {
  const { out } = bind("multi_dot", rest, [], ["out"]);
  const parts = toParts("multi_dot", arrays);
  const last = parts.length - 1;
  if (last < 1 || last > 255) {
    throw new ValueError(`multi_dot() takes from 2 to 256 arrays, not ${parts.length}`);
  }
  if (parts.some(({ ndim }, at) => ndim !== 2 && last > 1 && (ndim !== 1 || at % last !== 0))) {
    throw new LinAlgError("multi_dot() takes matrices, with vectors only at the ends");
  }
  const sides = [
    parts[0].ndim === 1 ? 1 : parts[0].layout.shape[0],
    ...parts.map(({ layout }, at) =>
      at === 0 ? layout.shape[layout.shape.length - 1] : (layout.shape[1] ?? 1),
    ),
  ];
  const best = parts.map(() => parts.map(() => ({ cost: 0, cut: 0 })));
  for (let from = last - 1; from >= 0; from--) {
    for (let to = from + 1; to <= last; to++) {
      best[from][to] = allAxes(to)
        .slice(from)
        .map((cut) => ({
          cut,
          cost:
            best[from][cut].cost +
            best[cut + 1][to].cost +
            sides[from] * sides[cut + 1] * sides[to + 1],
        }))
        .reduce((a, b) => (b.cost < a.cost ? b : a));
    }
  }
  const product = (from: number, to: number): NDArray =>
    from === to
      ? parts[from]
      : dot(product(from, best[from][to].cut), product(best[from][to].cut + 1, to));
  return deliver(
    "multi_dot",
    toArray(product(0, last), promote(parts.map(({ dtype }) => dtype))),
    out,
  );
}
