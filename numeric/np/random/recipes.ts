/** Draws in which each element is independent of the others, so that ranks can share them. */

import { drawOnRanks } from "../../backends/ranks/sampling.js";
import type { DType } from "../../base/dtype.js";
import type { Scalar } from "../../base/scalar.js";
import type { Shape } from "../../base/shape.js";
import { sizeOf } from "../../base/shape.js";
import { isNone, isOptions, splitOptions } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { Source } from "./source.js";
import { drawing, type Stream } from "./stream.js";

export interface Recipe {
  readonly shape: Shape;
  readonly dtype?: DType;
  /** The shape that the parameters broadcast to. */
  readonly varying: Shape;
  sample(source: Source): NDArray;
  /** Makes the function's result from local samples. */
  finish(samples: NDArray): unknown;
}

/** For the usual arguments, which may differ from call to call. It gives the recipe's own samples, or undefined. */
export type ShortCut = (stream: Stream, rest: readonly unknown[]) => NDArray | Scalar | undefined;

const recipes = new Map<string, (rest: unknown[]) => Recipe>();

export function recipeOf(name: string, rest: unknown[]): Recipe {
  const prepare = recipes.get(name);
  if (prepare === undefined) {
    throw new Error(`internal error: there is no recipe for ${name}`);
  }
  return prepare(rest);
}

/** The public function, which also takes `{ distribution }`. Its caller supplies the type. */
export function fromRecipe<Signature>(
  name: string,
  prepare: (rest: unknown[]) => Recipe,
  shortCut?: ShortCut,
): Signature {
  recipes.set(name, prepare);
  const prepared = (rest: unknown[]): Recipe =>
    prepare([...rest, ...(isOptions(rest.at(-1)) ? [] : [{}])]);
  return drawing((stream, rest) => {
    const early = stream.ahead.repeat(prepared, rest) ?? shortCut?.(stream, rest);
    if (early !== undefined) {
      return early;
    }
    const [positional, [keyed = {}]] = splitOptions(rest);
    const { distribution, ...options } = keyed as Record<string, unknown>;
    const given = [...positional, options];
    const { shape, dtype, varying, sample, finish } = prepare(given);
    if (isNone(distribution)) {
      return finish(sample(stream.take(shape, dtype)));
    }
    if (sizeOf(varying) !== 1 || !isNone(options.out)) {
      throw new TypeError(
        `with a distribution, ${name}() takes single numbers as parameters, and no out; scale the samples afterwards`,
      );
    }
    const reserve = (): [bigint, number] => stream.reserve(shape);
    return drawOnRanks(
      { name, given, shape, dtype: sample(new Source(0n, 0, [1])).dtype, reserve },
      distribution,
    );
  });
}
