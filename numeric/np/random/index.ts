/** `np.random`: generators, and one shared stream for the functions here. */

import type { Distributed } from "../../backends/ranks/distributions.js";
import { type NumberLike, splitOptions } from "../../engine/arguments.js";
import type { Item } from "../../engine/types.js";
import { random, standard_normal } from "./standard.js";

export * from "./distributions.js";
export { default_rng, Generator } from "./generator.js";
export { randint } from "./integers.js";
export { seed } from "./stream.js";
export { random as random_sample };

type Extents = NumberLike[] | [...NumberLike[], Distributed];

function sized(given: Extents): Distributed & { size: number[] | null } {
  const [shape, [options]] = splitOptions(given);
  return { ...(options as Distributed), size: shape.length === 0 ? null : (shape as number[]) };
}

/**
 * Uniform numbers from 0 up to but not including 1, with the dimensions as separate arguments.
 *
 * @example
 * np.random.rand(2, 3)
 */
export function rand(...shape: Extents): Item<"float64"> {
  return random(sized(shape));
}

/**
 * Standard normal numbers, with the dimensions as separate arguments.
 *
 * @example
 * np.random.randn(2, 3)
 */
export function randn(...shape: Extents): Item<"float64"> {
  return standard_normal(sized(shape));
}
