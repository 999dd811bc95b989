import { bind } from "../../engine/arguments.js";
import * as distributions from "./distributions.js";
import * as wholeNumbers from "./integers.js";
import type { Seed } from "./stream.js";
import { DRAWS, Stream } from "./stream.js";

const METHODS = { ...distributions, integers: wholeNumbers.integers };
type Methods = typeof distributions & Pick<typeof wholeNumbers, "integers">;

export interface Generator extends Methods {}

/**
 * A stream of random numbers of its own, with a method for each distribution. `default_rng` makes
 * one.
 *
 * @example
 * np.random.default_rng(1) instanceof np.random.Generator
 */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the static block adds every method
export class Generator {
  readonly #stream: Stream;

  constructor(seed?: Seed) {
    this.#stream = new Stream(seed);
  }

  static {
    for (const [name, method] of Object.entries(METHODS)) {
      const draw = DRAWS.get(method);
      Object.defineProperty(Generator.prototype, name, {
        value(this: Generator, ...rest: unknown[]): unknown {
          return draw?.(this.#stream, rest);
        },
        writable: true,
        configurable: true,
      });
    }
  }
}

/**
 * A generator with a stream of its own. A generator is returned as it is.
 *
 * @example
 * np.random.default_rng(42).random(3)
 */
export function default_rng(seed?: Seed | Generator | { seed?: Seed }): Generator {
  return seed instanceof Generator
    ? seed
    : new Generator(bind("default_rng", [seed], ["seed"]).seed as Seed);
}
