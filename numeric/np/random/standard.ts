/** The distributions that can be drawn as float32. */

import type { Distributed } from "../../backends/ranks/distributions.js";
import type { DType, DTypeLike, DTypeSpelling } from "../../base/dtype.js";
import type { Rest } from "../../engine/arguments.js";
import { bind, isNone } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { ArrayLike, Item, Or } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { shapeOf } from "../elementwise/operands.js";
import { deliver, toOutput } from "../elementwise/output.js";
import { withRank } from "../manipulation/ranks.js";
import { reshapeTo } from "../manipulation/reshape.js";
import { gammaOf } from "./gamma.js";
import type { Size } from "./parameters.js";
import { NOT_NEGATIVE, sampleShape, shaped, toParameter, toSampleDType } from "./parameters.js";
import { fromRecipe } from "./recipes.js";
import type { Source } from "./source.js";

type Standard<Parameters extends unknown[] = [], Options = object> = <
  D extends DTypeSpelling = never,
>(
  ...rest: Rest<
    [...Parameters, size: Size, dtype: DTypeLike<D>, out: NDArray | null],
    Options & Distributed & { size?: Size; dtype?: DTypeLike<D>; out?: NDArray | null }
  >
) => Item<Or<D, "float64">>;

function standard<Signature>(
  name: string,
  keys: string[],
  sample: (source: Source, dtype: DType, ...parameters: NDArray[]) => NDArray,
): Signature {
  return fromRecipe(name, (rest) => {
    const given = bind(name, rest, [...keys, "size", "dtype", "out"]);
    const dtype = toSampleDType(name, given.dtype);
    const size = given.size ?? toOutput(given.out)?.shape;
    const parameters = keys.map((key) => toParameter(name, key, given[key], NOT_NEGATIVE));
    const varying = shapeOf(parameters);
    const shape = sampleShape(size, varying);
    return {
      shape,
      dtype,
      varying,
      sample: (source) =>
        toArray(sample(source, dtype, ...parameters.map((values) => withRank(values, 1))), dtype),
      finish: (samples) =>
        isNone(given.out)
          ? shaped(samples, shape, size)
          : deliver(name, reshapeTo(samples, shape), given.out, "no"),
    };
  });
}

/**
 * Uniform numbers from 0 up to but not including 1. Without a size, one number.
 *
 * @example
 * np.random.random([2, 3])
 */
export const random: Standard = standard("random", [], (source, dtype) => source.uniform(dtype));

/**
 * Normal numbers with mean 0 and standard deviation 1.
 *
 * @example
 * np.random.standard_normal([2, 3])
 */
export const standard_normal: Standard = standard("standard_normal", [], (source, dtype) =>
  source.normal(dtype),
);

/**
 * Exponential numbers with mean 1.
 *
 * @example
 * np.random.standard_exponential(5)
 */
export const standard_exponential: Standard = standard("standard_exponential", [], (source) =>
  source.exponential(),
);

/**
 * Gamma numbers with scale 1.
 *
 * @example
 * np.random.standard_gamma(2.5, 5)
 */
export const standard_gamma: Standard<[shape: ArrayLike], { shape?: ArrayLike }> = standard(
  "standard_gamma",
  ["shape"],
  (source, _, shape) => gammaOf(source, shape),
);
