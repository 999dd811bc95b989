/** The ways to divide an array among ranks. */

import { describe, IndexError, ValueError } from "../../base/errors.js";
import type { Shape } from "../../base/shape.js";
import { allAxes, formatShape, MAX_RANK, sizeOf } from "../../base/shape.js";
import {
  bind,
  isNone,
  toAxis,
  toBounded,
  toCount,
  toInteger,
  toShape,
} from "../../engine/arguments.js";
import { runningCluster } from "./backend.js";
import type { Partition, Region } from "./regions.js";
import { cutAxes, extentsOf, overlapOf, sameRegion, slabsOf, volumeOf } from "./regions.js";

export type Distribution = Slab | Box;

export interface Distributed {
  /** Makes the array on the ranks, divided this way. */
  distribution?: Distribution | null;
}

interface Conversion {
  /** The array's shape, which a slab needs to become boxes. */
  shape?: readonly number[];
  /** By default, as many as are running. */
  ranks?: number;
  ndim?: number;
}

function rankCount(given: unknown): number {
  if (isNone(given)) {
    return runningCluster().allocator.count;
  }
  return toBounded(given, "ranks", MOST_RANKS);
}

export const MOST_RANKS = 256;

function regionOf(regions: readonly Region[], rank: unknown): Region {
  const region = regions[toInteger(rank, "a rank")];
  if (region === undefined) {
    throw new IndexError(`there is no rank ${rank} among ${regions.length}`);
  }
  return region;
}

function checkTarget(target: unknown): void {
  if (target !== Slab && target !== Box) {
    throw new TypeError(`to() takes dist.Slab or dist.Box, not ${describe(target)}`);
  }
}

/**
 * Cuts one axis into a slab for each rank, in order. With `n` planes on `P` ranks, the first `n % P` hold one more
 * than the rest.
 *
 * @example
 * new dist.Slab(1).shape(0, [4, 7], { ranks: 2 }) // [4, 4]
 */
export class Slab {
  /** Cuts the first axis. */
  static readonly X = new Slab(0);
  /** Cuts the second axis. */
  static readonly Y = new Slab(1);
  /** Cuts the third axis. */
  static readonly Z = new Slab(2);

  /** The axis that is cut. */
  readonly partition_dim: number;
  /** The number of axes that an array must have, if that was given. */
  readonly ndim: number | null;

  constructor(partition_dim: number, ndim: number | null = null) {
    this.partition_dim = toCount(partition_dim, "partition_dim");
    this.ndim = isNone(ndim) ? null : toCount(ndim, "ndim");
    toAxis(this.partition_dim, this.ndim ?? MAX_RANK);
    Object.freeze(this);
  }

  get name(): string {
    return this.partition_dim < 3
      ? `Slab.${"XYZ"[this.partition_dim]}`
      : `Slab(${this.partition_dim})`;
  }

  /** @internal */
  partition(shape: Shape, ranks: number): Partition {
    if (this.partition_dim >= shape.length || (this.ndim ?? shape.length) !== shape.length) {
      throw new ValueError(
        `${this.name}${this.ndim === null ? "" : ` of ${this.ndim} dimensions`} cannot divide the shape ${formatShape(shape)}`,
      );
    }
    return slabsOf(shape, this.partition_dim, ranks);
  }

  /** The shape of one rank's piece. */
  shape(rank: number, globalShape: readonly number[], options?: { ranks?: number }): number[] {
    const { ranks } = bind("shape", [options], [], ["ranks"]);
    return extentsOf(
      regionOf(this.partition(toShape(globalShape), rankCount(ranks)).regions, rank),
    );
  }

  /** The same division as another kind of distribution. */
  to(target: typeof Box, options: Conversion): Box;
  to(target: typeof Slab, options?: Conversion): Slab;
  to(target: unknown, options?: Conversion): Distribution {
    checkTarget(target);
    const { shape, ranks, ndim } = bind("to", [options], [], ["shape", "ranks", "ndim"]);
    if (target === Slab) {
      if (!isNone(ndim) && ndim !== (this.ndim ?? ndim)) {
        throw new ValueError(
          `a slab of ${this.ndim} dimensions cannot become one of ${describe(ndim)}`,
        );
      }
      return isNone(ndim) ? this : new Slab(this.partition_dim, ndim as number);
    }
    if (isNone(shape)) {
      throw new TypeError(
        "a slab needs the array's shape to become boxes: to(dist.Box, { shape })",
      );
    }
    return boxOf(this.partition(toShape(shape), rankCount(ranks)).regions);
  }

  toString(): string {
    return this.name;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.name;
  }
}

type Corners = readonly [lower: readonly number[], upper: readonly number[]];

/**
 * Gives each rank a box, from a lower corner up to but not including an upper one. The boxes must not overlap or leave
 * a gap, and may be empty.
 *
 * @example
 * new dist.Box([[[0, 0], [1, 6]], [[1, 0], [4, 6]]]).shape(1) // [3, 6]
 */
export class Box {
  /** Each rank's corners. */
  readonly bounds: readonly Region[];

  constructor(corners: readonly Corners[]) {
    const isPair = (pair: unknown): boolean =>
      Array.isArray(pair) && pair.length === 2 && pair.every(Array.isArray);
    if (
      !Array.isArray(corners) ||
      corners.length === 0 ||
      corners.length > MOST_RANKS ||
      !Array.from(corners).every(isPair)
    ) {
      throw new TypeError(
        `Box takes a [lower, upper] pair of corners for each rank, of which there are 1 to ${MOST_RANKS}`,
      );
    }
    this.bounds = Object.freeze(
      corners.map(([lower, upper]) =>
        Object.freeze({
          lower: Object.freeze(toShape(lower)),
          upper: Object.freeze(toShape(upper)),
        }),
      ),
    );
    this.bounds.forEach((region, rank) => {
      const { lower, upper } = region;
      if (
        this.ndim === 0 ||
        lower.length !== this.ndim ||
        upper.length !== this.ndim ||
        lower.some((start, axis) => start > upper[axis])
      ) {
        throw new ValueError(
          `rank ${rank}'s corners ${formatShape(lower)} and ${formatShape(upper)} are not a box of ${this.ndim || "1 or more"} dimensions`,
        );
      }
      const other = this.bounds
        .slice(0, rank)
        .findIndex((earlier) => volumeOf(overlapOf(region, earlier)) > 0);
      if (other >= 0) {
        throw new ValueError(`the boxes of ranks ${other} and ${rank} overlap`);
      }
    });
    Object.freeze(this);
  }

  get ndim(): number {
    return this.bounds[0].lower.length;
  }

  get name(): string {
    return "Box";
  }

  /** @internal */
  partition(shape: Shape, ranks: number): Partition {
    const regions = this.bounds;
    if (regions.length !== ranks) {
      throw new ValueError(`there are ${regions.length} boxes for ${ranks} ranks`);
    }
    const fits =
      this.ndim === shape.length &&
      regions.every(({ upper }) => upper.every((end, axis) => end <= shape[axis]));
    if (!fits || regions.reduce((total, region) => total + volumeOf(region), 0) !== sizeOf(shape)) {
      throw new ValueError(`the boxes do not cover the shape ${formatShape(shape)} exactly`);
    }
    return { regions, axis: cutAxes(regions, shape)[0] ?? 0 };
  }

  /** The shape of one rank's piece. */
  shape(rank: number): number[] {
    return extentsOf(regionOf(this.bounds, rank));
  }

  /** The same division as another kind of distribution. Boxes that are not a slab's are an error. */
  to(target: typeof Slab): Slab;
  to(target: typeof Box): Box;
  to(target: unknown): Distribution {
    checkTarget(target);
    const shape = allAxes(this.ndim).map((axis) =>
      Math.max(...this.bounds.map(({ upper }) => upper[axis])),
    );
    const converted =
      target === Box ? this : distributionFor(this.partition(shape, this.bounds.length), shape);
    if (target === Slab && converted instanceof Box) {
      throw new ValueError(`${this} is not how a slab divides the shape ${formatShape(shape)}`);
    }
    return converted;
  }

  toString(): string {
    return `Box(${this.bounds.map(spellRegion).join(", ")})`;
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}

/** As an index, such as `[0:2, 0:6]`. */
export function spellRegion({ lower, upper }: Region): string {
  return `[${lower.map((start, axis) => `${start}:${upper[axis]}`).join(", ")}]`;
}

function boxOf(regions: readonly Region[]): Box {
  return new Box(regions.map(({ lower, upper }) => [lower, upper]));
}

/** A slab, if one divides the shape this way. */
export function distributionFor({ regions, axis }: Partition, shape: Shape): Distribution {
  const found = [axis, ...allAxes(shape.length)].find((at) =>
    slabsOf(shape, at, regions.length).regions.every((slab, rank) =>
      sameRegion(slab, regions[rank]),
    ),
  );
  return found === undefined
    ? boxOf(regions)
    : ([Slab.X, Slab.Y, Slab.Z][found] ?? new Slab(found));
}

export function toPartition(distribution: unknown, shape: Shape, ranks: number): Partition {
  if (!(distribution instanceof Slab || distribution instanceof Box)) {
    throw new TypeError(
      `a distribution is a dist.Slab, such as dist.Slab.X, or a dist.Box, not ${describe(distribution)}`,
    );
  }
  return distribution.partition(shape, ranks);
}
