/** Works out which rank holds which elements of a view. */

import type { DType } from "../../base/dtype.js";
import type { Layout } from "../../base/layout.js";
import { packedLayout } from "../../base/layout.js";
import { allAxes } from "../../base/shape.js";
import type { View } from "./commands.js";
import type { Partition, Region } from "./regions.js";
import { cutAxes, extentsOf, layoutOver, volumeOf, wholeOf, withRange } from "./regions.js";
import type { Store } from "./store.js";

/** A view of a store whose coordinates there are linear in its own. */
export class Footprint {
  readonly store: Store;
  readonly layout: Layout;
  readonly dtype: DType;
  readonly #origin: readonly number[];
  /** For each of the store's dimensions, how far a step along each of the view's axes moves. */
  readonly #steps: readonly (readonly number[])[];

  private constructor(store: Store, layout: Layout, dtype: DType) {
    this.store = store;
    this.layout = layout;
    this.dtype = dtype;
    const { dimensions } = store;
    const { strides } = packedLayout(dimensions, 1);
    const coordinate = (offset: number, at: number): number =>
      Math.floor(offset / strides[at]) % dimensions[at];
    this.#origin = dimensions.map((_, at) => coordinate(layout.offset, at));
    this.#steps = this.#origin.map((start, at) =>
      layout.strides.map((stride, axis) =>
        layout.shape[axis] > 1 ? coordinate(layout.offset + stride, at) - start : 0,
      ),
    );
  }

  /**
   * Null if one of the view's axes runs across a cut and on into the next row, or a cut splits an element. Neither can
   * happen to a store that is not cut.
   */
  static of(store: Store, layout: Layout, dtype: DType): Footprint | null {
    const footprint = new Footprint(store, layout, dtype);
    const whole = wholeOf(layout.shape);
    const isLinear = store.dimensions.every((length, at) => {
      const [low, high] = footprint.#reach(whole, at);
      return low >= 0 && high < length;
    });
    const ends = store.boxes
      .filter((box) => volumeOf(box) > 0)
      .map(({ upper }) => upper[upper.length - 1]);
    const isAligned = ends.length <= 1 || ends.every((end) => end % dtype.itemsize === 0);
    return isLinear && isAligned ? footprint : null;
  }

  /** For a view that is known to be linear. */
  static known(store: Store, layout: Layout, dtype: DType): Footprint {
    return new Footprint(store, layout, dtype);
  }

  #reach({ lower, upper }: Region, at: number): [low: number, high: number] {
    let [low, high] = [this.#origin[at], this.#origin[at]];
    this.#steps[at].forEach((step, axis) => {
      low += step * (step > 0 ? lower[axis] : upper[axis] - 1);
      high += step * (step > 0 ? upper[axis] - 1 : lower[axis]);
    });
    return [low, high];
  }

  /** The parts of `region` that a rank holds. There is at most one, unless the view regroups a cut axis. */
  heldBy(rank: number, region = wholeOf(this.layout.shape)): Region[] {
    const box = this.store.boxes[rank];
    return volumeOf(box) === 0 || volumeOf(region) === 0
      ? []
      : box.lower.reduce(
          (parts, start, at) => parts.flatMap((part) => this.#clip(part, at, start, box.upper[at])),
          [region],
        );
  }

  #clip(region: Region, at: number, start: number, end: number): Region[] {
    const [low, high] = this.#reach(region, at);
    if (high < start || low >= end) {
      return [];
    }
    if (low >= start && high < end) {
      return [region];
    }
    const sizes = extentsOf(region).map((extent, axis) =>
      extent > 1 ? Math.abs(this.#steps[at][axis]) : 0,
    );
    const axis = sizes.indexOf(Math.max(...sizes));
    const step = this.#steps[at][axis];
    const [below, above] = this.#reach(withRange(region, axis, 0, 1), at);
    // The positions on that axis for which step × position is from `least` to `most`.
    const range = (least: number, most: number): [number, number] => [
      Math.max(Math.ceil((step > 0 ? least : most) / step) + 0, region.lower[axis]),
      Math.min(Math.floor((step > 0 ? most : least) / step) + 1, region.upper[axis]),
    ];
    const [first, last] = range(start - above, end - 1 - below);
    const [firstWhole, lastWhole] = range(start - below, end - 1 - above);
    const parts: Region[] = [];
    for (let position = first; position < last; position++) {
      if (position === firstWhole && position < lastWhole) {
        parts.push(withRange(region, axis, position, lastWhole));
        position = lastWhole - 1;
      } else {
        parts.push(...this.#clip(withRange(region, axis, position, position + 1), at, start, end));
      }
    }
    return parts;
  }

  /** Where a region that a rank holds lies in that rank's piece. */
  viewOn(rank: number, region: Region): View {
    const box = this.store.boxes[rank];
    const inPiece = packedLayout(extentsOf(box), 1).strides;
    const bytes = (coordinate: (at: number) => number): number =>
      inPiece.reduce((total, stride, at) => total + stride * coordinate(at), 0);
    const layout = {
      shape: this.layout.shape,
      strides: this.layout.strides.map((_, axis) => bytes((at) => this.#steps[at][axis])),
      offset: bytes((at) => this.#origin[at] - box.lower[at]),
    };
    return { id: this.store.id, dtype: this.dtype.name, layout: layoutOver(layout, region) };
  }

  /** Null unless each rank holds one box of it, or nothing. */
  get partition(): Partition | null {
    const { shape, strides } = this.layout;
    const { store } = this;
    const held = store.boxes.map((_, rank) => this.heldBy(rank));
    if (held.some(({ length }) => length > 1)) {
      return null;
    }
    const regions = held.map(([region]) => region ?? wholeOf(shape.map(() => 0)));
    const { axis } = store.partition;
    const stride = packedLayout(store.shape ?? [], store.itemsize).strides[axis];
    const alike = allAxes(shape.length).filter((at) => Math.abs(strides[at]) === stride);
    return {
      regions,
      axis:
        cutAxes(regions, shape)[0] ??
        alike.find((at) => shape[at] === store.shape?.[axis]) ??
        alike[0] ??
        0,
    };
  }
}
