/** `np.random`: generators, and one shared stream for the functions here. */

import type { Item } from "../core/types.js";
import { random, standard_normal } from "./standard.js";

export * from "./distributions.js";
export { default_rng, Generator } from "./generator.js";
export { randint } from "./integers.js";
export { seed } from "./stream.js";
export { random as random_sample };

/**
 * Uniform numbers from 0 up to but not including 1, with the dimensions as separate arguments.
 *
 * @example
 * np.random.rand(2, 3)
 */
export function rand(...shape: number[]): Item<"float64"> {
  return random(shape.length === 0 ? null : shape);
}

/**
 * Standard normal numbers, with the dimensions as separate arguments.
 *
 * @example
 * np.random.randn(2, 3)
 */
export function randn(...shape: number[]): Item<"float64"> {
  return standard_normal(shape.length === 0 ? null : shape);
}
