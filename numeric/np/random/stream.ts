/** Streams of random numbers, and the functions that draw from them. */

import { randomBytes } from "node:crypto";
import type { DType } from "../../base/dtype.js";
import { float64, float128 } from "../../base/dtype.js";
import { describe, ValueError } from "../../base/errors.js";
import type { Shape } from "../../base/shape.js";
import { sizeOf } from "../../base/shape.js";
import { bind, isNone, type ShapeLike } from "../../engine/arguments.js";
import { NDArray } from "../../engine/ndarray.js";
import { readElements } from "../../engine/transfer.js";
import { checkFits } from "../../engine/values.js";
import { Lookahead } from "./lookahead.js";
import { Source, scrambled } from "./source.js";

export type Seed = ShapeLike | null;

function partsOf(seed: unknown): unknown[] {
  if (seed instanceof NDArray && seed.dtype !== float128) {
    return readElements(seed);
  }
  return Array.isArray(seed) ? seed : [seed];
}

function toKey(seed: unknown): bigint {
  if (isNone(seed)) {
    return randomBytes(8).readBigUInt64LE();
  }
  const keys = Array.from(partsOf(seed), (part) => {
    if (typeof part !== "bigint" && !Number.isSafeInteger(part)) {
      throw new TypeError(`a seed must be an integer, not ${describe(part)}`);
    }
    const key = BigInt(part as number | bigint);
    if (key !== BigInt.asUintN(64, key)) {
      throw new ValueError(`a seed must be from 0 to 2**64 - 1, not ${key}`);
    }
    return key;
  });
  return keys.length === 0 ? 0n : keys.reduce((key, part) => scrambled(key) ^ part);
}

/** Its n-th sample has the counter n, so it does not depend on how draws are grouped. */
export class Stream {
  readonly #key: bigint;
  #drawn = 0;

  /** Samples that have been made before they were asked for. */
  readonly ahead = new Lookahead(this);

  constructor(seed: unknown) {
    this.#key = toKey(seed);
  }

  /** The counter of the next sample. */
  get position(): number {
    return this.#drawn;
  }

  skip(count: number): void {
    this.#drawn += count;
  }

  /** The source of the next samples, which stay the next. */
  peek(count: number): Source {
    return new Source(this.#key, this.#drawn, [count]);
  }

  /** The source of the next samples. It has at least one axis. */
  take(shape: Shape, dtype: DType = float64): Source {
    checkFits(shape, dtype);
    return new Source(...this.reserve(shape), shape.length === 0 ? [1] : shape);
  }

  reserve(shape: Shape): [key: bigint, first: number] {
    const first = this.#drawn;
    this.#drawn += sizeOf(shape);
    return [this.#key, first];
  }
}

let shared = new Stream(null);

/**
 * Restarts the stream that the functions of `np.random` share. The same seed gives the same
 * numbers, though not NumPy's.
 *
 * @example
 * np.random.seed(42)
 */
export function seed(seed?: Seed | { seed?: Seed }): void {
  shared = new Stream(bind("seed", [seed], ["seed"]).seed);
}

type Draw = (stream: Stream, rest: unknown[]) => unknown;

/** How each public function draws, so that a generator can do the same from its own stream. */
export const DRAWS = new Map<unknown, Draw>();

/** The public function for a way of drawing. Its caller supplies the type. */
export function drawing<Signature>(draw: Draw): Signature {
  const fromShared = (...rest: unknown[]): unknown => draw(shared, rest);
  DRAWS.set(fromShared, draw);
  return fromShared as Signature;
}
