/** `np.random`: generators, and one shared stream for the functions here. */
import { bind, type ShapeLike } from "../core/arguments.js";
import type { Item } from "../core/types.js";
import { Generator, type NormalRest, type Seed, type UniformRest } from "./generator.js";

export type { Generator };

type Size = ShapeLike | null | { size?: ShapeLike | null };

let shared = new Generator(null);

/**
 * Restarts the shared stream. The same seed gives the same numbers, though not NumPy's.
 * @example np.random.seed(42)
 */
export function seed(seed?: Seed | { seed?: Seed }): void {
  shared = default_rng(seed);
}

/**
 * A generator with a stream of its own.
 * @example np.random.default_rng(42).random(3)
 */
export function default_rng(seed?: Seed | { seed?: Seed }): Generator {
  return new Generator(bind("default_rng", [seed], ["seed"]).seed);
}

/**
 * Uniform numbers from 0 up to but not including 1, with the dimensions as separate arguments.
 * @example np.random.rand(2, 3)
 */
export function rand(...shape: number[]): Item<"float64"> {
  return shared.random(shape.length === 0 ? null : shape);
}

/**
 * Standard normal numbers, with the dimensions as separate arguments.
 * @example np.random.randn(2, 3)
 */
export function randn(...shape: number[]): Item<"float64"> {
  return shared.standard_normal(shape.length === 0 ? null : shape);
}

/**
 * Uniform numbers from 0 up to but not including 1.
 * @example np.random.random([2, 3])
 */
export function random(...size: [size?: Size]): Item<"float64"> {
  return shared.random(...size);
}
export { random as random_sample };

/**
 * Normal numbers with mean 0 and standard deviation 1.
 * @example np.random.standard_normal([2, 3])
 */
export function standard_normal(...size: [size?: Size]): Item<"float64"> {
  return shared.standard_normal(...size);
}

/**
 * Uniform numbers from `low` to `high`.
 * @example np.random.uniform(-1, 1, 5)
 */
export function uniform(...rest: UniformRest): Item<"float64"> {
  return shared.uniform(...rest);
}

/**
 * Normal numbers with mean `loc` and standard deviation `scale`.
 * @example np.random.normal(10, 2, 5)
 */
export function normal(...rest: NormalRest): Item<"float64"> {
  return shared.normal(...rest);
}
