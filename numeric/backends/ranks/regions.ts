/** Boxes of positions. */

import type { Layout } from "../../base/layout.js";
import type { Shape } from "../../base/shape.js";
import { allAxes, replaced, sameShape, sizeOf } from "../../base/shape.js";

/** The positions from `lower` up to but not including `upper`, on each axis. */
export interface Region {
  readonly lower: readonly number[];
  readonly upper: readonly number[];
}

/** A region for each rank. Together they cover a shape exactly once. */
export interface Partition {
  readonly regions: readonly Region[];
  /** The axis that was meant to be cut, which the regions do not show if one rank has everything. */
  readonly axis: number;
}

export function wholeOf(shape: Shape): Region {
  return { lower: shape.map(() => 0), upper: shape };
}

export function extentsOf({ lower, upper }: Region): number[] {
  return upper.map((end, axis) => Math.max(end - lower[axis], 0));
}

export function volumeOf(region: Region): number {
  return sizeOf(extentsOf(region));
}

export function sameRegion(a: Region, b: Region): boolean {
  return (
    (sameShape(a.lower, b.lower) && sameShape(a.upper, b.upper)) || volumeOf(a) + volumeOf(b) === 0
  );
}

export function withRange(
  { lower, upper }: Region,
  axis: number,
  start: number,
  end: number,
): Region {
  return { lower: replaced(lower, axis, start), upper: replaced(upper, axis, end) };
}

export function overlapOf(a: Region, b: Region): Region {
  return {
    lower: a.lower.map((start, axis) => Math.max(start, b.lower[axis])),
    upper: a.upper.map((end, axis) => Math.min(end, b.upper[axis])),
  };
}

/** Regions that cover what `inner` leaves of `outer`. */
export function rimOf(outer: Region, inner: Region): Region[] {
  const rim: Region[] = [];
  let rest = outer;
  inner.lower.forEach((start, axis) => {
    const end = inner.upper[axis];
    rim.push(
      withRange(rest, axis, outer.lower[axis], start),
      withRange(rest, axis, end, outer.upper[axis]),
    );
    rest = withRange(rest, axis, start, end);
  });
  return rim.filter((region) => volumeOf(region) > 0);
}

/** Equal slabs, of which the first `length % ranks` have one more plane. */
export function slabsOf(shape: Shape, axis: number, ranks: number): Partition {
  const start = (rank: number): number =>
    rank * Math.floor(shape[axis] / ranks) + Math.min(rank, shape[axis] % ranks);
  return {
    regions: allAxes(ranks).map((rank) =>
      withRange(wholeOf(shape), axis, start(rank), start(rank + 1)),
    ),
    axis,
  };
}

/** Slabs along the first axis that has a plane for each rank, or else the longest. */
export function evenSlabsOf(shape: Shape, ranks: number): Partition {
  const enough = shape.findIndex((extent) => extent >= ranks);
  return slabsOf(shape, enough >= 0 ? enough : shape.indexOf(Math.max(...shape)), ranks);
}

/** Everything on rank 0. */
export function undivided(shape: Shape, ranks: number): Partition {
  return {
    regions: allAxes(ranks).map((rank) =>
      withRange(wholeOf(shape), 0, rank === 0 ? 0 : shape[0], shape[0]),
    ),
    axis: 0,
  };
}

/** The axes along which some rank has less than everything. */
export function cutAxes(regions: readonly Region[], shape: Shape): number[] {
  const filled = regions.map(extentsOf).filter((extents) => sizeOf(extents) > 0);
  return allAxes(shape.length).filter((axis) =>
    filled.some((extents) => extents[axis] < shape[axis]),
  );
}

/** The part of a layout that a region names. */
export function layoutOver({ strides, offset }: Layout, region: Region): Layout {
  return {
    shape: extentsOf(region),
    strides,
    offset: region.lower.reduce((total, start, axis) => total + start * strides[axis], offset),
  };
}
