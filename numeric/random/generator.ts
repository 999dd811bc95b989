import { randomBytes } from "node:crypto";
import { bind, isNone, type Rest, type ShapeLike, toShape } from "../core/arguments.js";
import {
  type DType,
  type DTypeLike,
  type FloatName,
  float64,
  optionalDType,
  uint64,
} from "../core/dtype.js";
import { describe, OverflowError, ValueError } from "../core/errors.js";
import { cast, constant, index, type Node } from "../core/graph.js";
import { packedLayout } from "../core/layout.js";
import { NDArray } from "../core/ndarray.js";
import type { Scalar } from "../core/scalar.js";
import { broadcastsTo, formatShape, type Shape, sizeOf } from "../core/shape.js";
import { unwrap } from "../core/transfer.js";
import type { ArrayLike, Item } from "../core/types.js";
import { arrayOf, checkFits } from "../core/values.js";
import { toArray } from "../creation/convert.js";
import { NodeBuilder } from "../elementwise/builder.js";
import { shapeOf } from "../elementwise/operands.js";
import { applyUfunc } from "../elementwise/ufunc.js";
import { all, any } from "../reduction/totals.js";

export type Seed = number | bigint | null;
type Size = ShapeLike | null;
export type StandardRest<D extends FloatName> = Rest<
  [size: Size, dtype: DTypeLike<D>],
  { size?: Size; dtype?: DTypeLike<D> }
>;
export type UniformRest = Rest<
  [low: ArrayLike, high: ArrayLike, size: Size],
  { low?: ArrayLike; high?: ArrayLike; size?: Size }
>;
export type NormalRest = Rest<
  [loc: ArrayLike, scale: ArrayLike, size: Size],
  { loc?: ArrayLike; scale?: ArrayLike; size?: Size }
>;

function toKey(seed: unknown): bigint {
  if (isNone(seed)) {
    return randomBytes(8).readBigUInt64LE();
  }
  if (typeof seed !== "bigint" && !Number.isSafeInteger(seed)) {
    throw new TypeError(`a seed must be an integer, not ${describe(seed)}`);
  }
  const key = BigInt(seed as number | bigint);
  if (key !== BigInt.asUintN(64, key)) {
    throw new ValueError(`a seed must be from 0 to 2**64 - 1, not ${key}`);
  }
  return key;
}

function toParameter(value: unknown): NDArray | number {
  return typeof value === "number" ? value : toArray(value, float64);
}

function sampleShape(size: unknown, parameters: readonly (NDArray | number)[]): Shape {
  const least = shapeOf(parameters);
  const shape = isNone(size) ? least : toShape(size);
  if (!broadcastsTo(least, shape)) {
    throw new ValueError(
      `parameters of shape ${formatShape(least)} do not fit size ${formatShape(shape)}`,
    );
  }
  return shape;
}

/**
 * A stream of random numbers. Its n-th number comes from the Philox4x32-10 block with counter n
 * and the seed as key, so it does not depend on threads, devices or how draws are grouped.
 */
export class Generator {
  readonly #key: bigint;
  #drawn = 0;

  /** @internal */
  constructor(seed: unknown) {
    this.#key = toKey(seed);
  }

  /** Takes the next blocks, and gives a way to turn either half of each into a fraction. */
  #draw(shape: Shape, dtype: DType): (half: "philox_low" | "philox_high") => Node {
    checkFits(shape, dtype);
    const counters = cast(index(packedLayout(shape, 1, this.#drawn)), uint64);
    this.#drawn += sizeOf(shape);
    return (half) => {
      const bits = new NodeBuilder(uint64, shape).apply(
        half,
        counters,
        constant(this.#key, uint64),
      );
      return new NodeBuilder(dtype, shape).apply("unit_interval", bits);
    };
  }

  #uniform(shape: Shape, dtype: DType): NDArray {
    return arrayOf(this.#draw(shape, dtype)("philox_low"));
  }

  /** Box and Muller's method, always in float64 so that the tails reach 8.5 deviations. */
  #normal(shape: Shape, dtype: DType): NDArray {
    const fraction = this.#draw(shape, float64);
    const build = new NodeBuilder(float64, shape);
    const times = (node: Node, factor: number): Node =>
      build.apply("multiply", node, build.constant(factor));
    const positive = build.apply("subtract", build.constant(1), fraction("philox_low"));
    const radius = build.apply("sqrt", times(build.apply("log", positive), -2));
    const direction = build.apply("cos", times(fraction("philox_high"), 2 * Math.PI));
    return arrayOf(cast(build.apply("multiply", radius, direction), dtype));
  }

  #standard(
    name: string,
    rest: unknown[],
    draw: (shape: Shape, dtype: DType) => NDArray,
  ): NDArray | Scalar {
    const given = bind(name, rest, ["size", "dtype"]);
    const dtype = optionalDType(given.dtype, float64);
    if (dtype.kind !== "f") {
      throw new TypeError(`${name}() gives float32 or float64, not ${dtype}`);
    }
    const samples = draw(sampleShape(given.size, []), dtype);
    return isNone(given.size) ? unwrap(samples) : samples;
  }

  /**
   * Uniform numbers from 0 up to but not including 1. Without a size, one number.
   * @example np.random.default_rng(1).random([2, 3])
   */
  random<D extends FloatName = "float64">(...rest: StandardRest<D>): Item<NoInfer<D>>;
  random(...rest: unknown[]): NDArray | Scalar {
    return this.#standard("random", rest, (shape, dtype) => this.#uniform(shape, dtype));
  }

  /**
   * Normal numbers with mean 0 and standard deviation 1.
   * @example np.random.default_rng(1).standard_normal(5)
   */
  standard_normal<D extends FloatName = "float64">(...rest: StandardRest<D>): Item<NoInfer<D>>;
  standard_normal(...rest: unknown[]): NDArray | Scalar {
    return this.#standard("standard_normal", rest, (shape, dtype) => this.#normal(shape, dtype));
  }

  /**
   * Uniform numbers from `low` to `high`.
   * @example np.random.default_rng(1).uniform(-1, 1, 5)
   */
  uniform(...rest: UniformRest): Item<"float64">;
  uniform(...rest: unknown[]): NDArray | Scalar {
    const given = bind("uniform", rest, ["low", "high", "size"]);
    const [low, high] = [given.low ?? 0, given.high ?? 1].map(toParameter);
    const shape = sampleShape(given.size, [low, high]);
    const span = unwrap(applyUfunc("subtract", [high, low]));
    if (!(span instanceof NDArray ? all(applyUfunc("isfinite", [span])) : Number.isFinite(span))) {
      throw new OverflowError("uniform() needs a finite range from low to high");
    }
    return scaled(this.#uniform(shape, float64), span, low, given.size);
  }

  /**
   * Normal numbers with mean `loc` and standard deviation `scale`.
   * @example np.random.default_rng(1).normal(10, 2, 5)
   */
  normal(...rest: NormalRest): Item<"float64">;
  normal(...rest: unknown[]): NDArray | Scalar {
    const given = bind("normal", rest, ["loc", "scale", "size"]);
    const [loc, scale] = [given.loc ?? 0, given.scale ?? 1].map(toParameter);
    const shape = sampleShape(given.size, [loc, scale]);
    if (scale instanceof NDArray ? any(applyUfunc("less", [scale, 0])) : scale < 0) {
      throw new ValueError("normal() needs a scale that is not negative");
    }
    return scaled(this.#normal(shape, float64), scale, loc, given.size);
  }
}

function scaled(samples: NDArray, scale: unknown, shift: unknown, size: unknown): NDArray | Scalar {
  const result = applyUfunc("add", [shift, applyUfunc("multiply", [scale, samples])]);
  return isNone(size) ? unwrap(result) : result;
}
