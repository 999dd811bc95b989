/** Reads a distribution's parameters and size, and makes its public function. */

import type { Distributed } from "../../backends/ranks/distributions.js";
import type { DType, DTypeName } from "../../base/dtype.js";
import { float32, float64, optionalDType } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import type { Scalar } from "../../base/scalar.js";
import type { Shape } from "../../base/shape.js";
import { broadcastsTo, formatShape, sameShape } from "../../base/shape.js";
import type { Rest, ShapeLike } from "../../engine/arguments.js";
import { bind, isNone, toShape } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { unwrap } from "../../engine/transfer.js";
import type { ArrayLike, Item } from "../../engine/types.js";
import { toArray } from "../creation/convert.js";
import { boundsOf } from "../elementwise/op.js";
import { shapeOf } from "../elementwise/operands.js";
import { toPositions } from "../indexing/along.js";
import { withRank } from "../manipulation/ranks.js";
import { reshapeTo } from "../manipulation/reshape.js";
import { nanmax, nanmin } from "../reduction/missing.js";
import { fromRecipe, type ShortCut } from "./recipes.js";
import type { Source } from "./source.js";

/** The shape of the sample. Without one, it is that of the parameters, or a single number. */
export type Size = ShapeLike | null;

export type Sampler<
  Parameters extends unknown[],
  Keys extends string,
  D extends DTypeName = "float64",
> = (
  ...rest: Rest<
    [...Parameters, size: Size],
    { [Key in Keys]?: ArrayLike } & { size?: Size } & Distributed
  >
) => Item<D>;

export interface Domain {
  readonly text: string;
  /** Tried on the lowest and the highest value. */
  readonly holds: (value: number) => boolean;
  readonly isWhole?: boolean;
  readonly fallback?: number;
}

/** As in NumPy, these three let NaN through, to give NaN. */
export const ANY: Domain = { text: "a number", holds: () => true };
export const POSITIVE: Domain = { text: "positive", holds: (value) => !(value <= 0) };
export const NOT_NEGATIVE: Domain = { text: "0 or more", holds: (value) => !(value < 0) };
export const COUNT: Domain = {
  text: "from 0 to 2**53",
  holds: (value) => value >= 0 && value <= 2 ** 53,
  isWhole: true,
};
export const PROBABILITY: Domain = {
  text: "from 0 to 1",
  holds: (value) => value >= 0 && value <= 1,
};

export function usually(fallback: number, domain: Domain): Domain {
  return { ...domain, fallback };
}

function extremesOf(array: NDArray): number[] {
  const bounds = array.size === 0 ? [] : boundsOf(array);
  return Number.isNaN(bounds[0])
    ? [Number.NaN, Number(nanmin(array)), Number(nanmax(array))]
    : bounds;
}

export function toParameter(name: string, key: string, given: unknown, domain: Domain): NDArray {
  const value = given ?? domain.fallback;
  if (value === undefined) {
    throw new TypeError(`${name}() needs the argument ${key}`);
  }
  const array = toArray(domain.isWhole ? toPositions(value, key) : value, float64);
  const stray = (typeof value === "number" ? [value] : extremesOf(array)).find(
    (end) => !domain.holds(end),
  );
  if (stray !== undefined) {
    throw new ValueError(`${name}() needs ${key} to be ${domain.text}, not ${stray}`);
  }
  return array;
}

export function sampleShape(size: unknown, least: Shape): Shape {
  const shape = isNone(size) ? least : toShape(size);
  if (!broadcastsTo(least, shape)) {
    throw new ValueError(
      `parameters of shape ${formatShape(least)} do not fit size ${formatShape(shape)}`,
    );
  }
  return shape;
}

/** Takes away the axis that a source gives a single sample. */
export function shaped(samples: NDArray, shape: Shape, size: unknown): NDArray | Scalar {
  const result = sameShape(samples.layout.shape, shape) ? samples : reshapeTo(samples, shape);
  return isNone(size) ? unwrap(result) : result;
}

/** The parameters are float64, have at least one axis, and broadcast to the source's shape. */
export type Sample<Result = NDArray> = (source: Source, ...parameters: NDArray[]) => Result;

export function distribution<Signature>(
  name: string,
  domains: Record<string, Domain>,
  sample: Sample,
  shortCut?: ShortCut,
): Signature {
  return fromRecipe(
    name,
    (rest) => {
      const given = bind(name, rest, [...Object.keys(domains), "size"]);
      const parameters = Object.entries(domains).map(([key, domain]) =>
        toParameter(name, key, given[key], domain),
      );
      const varying = shapeOf(parameters);
      const shape = sampleShape(given.size, varying);
      return {
        shape,
        varying,
        sample: (source) => sample(source, ...parameters.map((values) => withRank(values, 1))),
        finish: (samples) => shaped(samples, shape, given.size),
      };
    },
    shortCut,
  );
}

export function toSampleDType(name: string, given: unknown): DType {
  const dtype = optionalDType(given, float64);
  if (dtype !== float64 && dtype !== float32) {
    throw new TypeError(`${name}() gives float32 or float64, not ${dtype}`);
  }
  return dtype;
}
