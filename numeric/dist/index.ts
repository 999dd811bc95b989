/** What `dist` offers. */

import { distributed, gathered } from "../backends/ranks/arrays.js";
import type { Distribution } from "../backends/ranks/distributions.js";
import { Slab } from "../backends/ranks/distributions.js";
import { bind, isNone } from "../engine/arguments.js";
import type { NDArray } from "../engine/ndarray.js";
import type { ArrayLike, Same } from "../engine/types.js";
import { toArray } from "../np/creation/convert.js";
import "../np/names.js";

export { Box, Slab } from "../backends/ranks/distributions.js";
export { init, shutdown } from "./session.js";
export { task } from "./task.js";

/**
 * Copies an array to the ranks, by default as `Slab.X`.
 *
 * @example
 * dist.scatter(np.eye(4), dist.Slab.Y)
 */
export function scatter<T extends ArrayLike>(a: T, distribution?: Distribution): Same<T>;
export function scatter(a: unknown, ...rest: unknown[]): NDArray {
  return distributed(toArray(a), bind("scatter", rest, ["distribution"]).distribution ?? Slab.X);
}

/**
 * A local copy of a distributed array, whatever its size.
 *
 * @example
 * dist.gather(np.ones(4, { distribution: dist.Slab.X }))
 */
export function gather<T extends ArrayLike>(a: T): Same<T>;
export function gather(a: unknown): NDArray {
  return gathered(toArray(a));
}

/**
 * A copy that is divided another way. The data goes from rank to rank.
 *
 * @example
 * dist.redistribute(dist.scatter(np.eye(4)), dist.Slab.Y)
 */
export function redistribute<T extends ArrayLike>(a: T, distribution: Distribution): Same<T>;
export function redistribute(a: unknown, ...rest: unknown[]): NDArray {
  const { distribution } = bind("redistribute", rest, ["distribution"]);
  if (isNone(distribution)) {
    throw new TypeError("redistribute() needs a distribution, such as dist.Slab.Y");
  }
  return distributed(toArray(a), distribution);
}
