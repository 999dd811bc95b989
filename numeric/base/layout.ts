/** Where an array's elements lie in its memory. */
import type { DType } from "./dtype.js";
import { type Shape, sameShape, sizeOf } from "./shape.js";

/** The strides and the offset are in bytes. */
export interface Layout {
  readonly shape: Shape;
  readonly strides: readonly number[];
  readonly offset: number;
}

/** Row-major with no gaps. */
export function packedLayout(shape: Shape, itemsize: number, offset = 0): Layout {
  const strides = shape.slice();
  for (let axis = shape.length - 1, stride = itemsize; axis >= 0; axis--) {
    strides[axis] = stride;
    stride *= shape[axis] || 1;
  }
  return { shape, strides, offset };
}

export function isPacked({ shape, strides }: Layout, itemsize: number): boolean {
  for (let axis = shape.length - 1, stride = itemsize; axis >= 0; axis--) {
    if (shape[axis] !== 1 && strides[axis] !== stride) {
      return sizeOf(shape) === 0;
    }
    stride *= shape[axis];
  }
  return true;
}

export function sameLayout(a: Layout, b: Layout): boolean {
  return a.offset === b.offset && sameShape(a.shape, b.shape) && sameShape(a.strides, b.strides);
}

export function permuted({ shape, strides, offset }: Layout, order: readonly number[]): Layout {
  return {
    shape: order.map((axis) => shape[axis]),
    strides: order.map((axis) => strides[axis]),
    offset,
  };
}

/** The strides that repeat `layout` over a shape that it broadcasts to. */
export function broadcastStrides(layout: Layout, shape: Shape): readonly number[] {
  if (layout.shape === shape) {
    return layout.strides;
  }
  const extra = shape.length - layout.shape.length;
  return shape.map((extent, axis) =>
    axis >= extra && layout.shape[axis - extra] === extent ? layout.strides[axis - extra] : 0,
  );
}

/** A layout alone does not say which bytes are meant: `z` and `z.real` have the same one. */
interface Elements {
  readonly layout: Layout;
  readonly dtype: DType;
}

/** Whether `first`, broadcast to the shape of `second`, names the same elements of one memory in the same order. */
export function inStep(first: Elements, second: Elements): boolean {
  const { shape, strides, offset } = second.layout;
  return (
    first.dtype === second.dtype &&
    (first.layout === second.layout ||
      (first.layout.offset === offset &&
        broadcastStrides(first.layout, shape).every(
          (stride, axis) => shape[axis] === 1 || stride === strides[axis],
        )))
  );
}

/** Whether two results of `byteRange` have a byte in common. */
export function rangesMeet(a: readonly number[], b: readonly number[]): boolean {
  return a[0] < b[1] && b[0] < a[1];
}

/** The first byte that a layout touches, and the one after its last. */
export function byteRange({ shape, strides, offset }: Layout, itemsize: number): [number, number] {
  let low = offset;
  let high = offset + itemsize;
  for (let axis = 0; axis < shape.length; axis++) {
    const reach = strides[axis] * (shape[axis] - 1);
    low += Math.min(reach, 0);
    high += Math.max(reach, 0);
  }
  return [low, high];
}

/** The layout with each repeated axis cut to one element. */
export function withoutRepeats({ shape, strides, offset }: Layout): Layout {
  return {
    shape: shape.map((extent, axis) => (strides[axis] === 0 ? 1 : extent)),
    strides,
    offset,
  };
}

/** The same elements in the same order under another shape, or null if no strides give that. */
export function reshaped(layout: Layout, shape: Shape, itemsize: number): Layout | null {
  if (sameShape(layout.shape, shape)) {
    return layout;
  }
  if (isPacked(layout, itemsize)) {
    return packedLayout(shape, itemsize, layout.offset);
  }
  // Carve the new axes, innermost first, out of runs of evenly spaced elements.
  const strides = shape.slice();
  let source = layout.shape.length - 1;
  let run = 1;
  let stride = itemsize;
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    for (; run % shape[axis] !== 0; source--) {
      if (run === 1) {
        stride = layout.strides[source];
      } else if (layout.shape[source] !== 1 && layout.strides[source] !== stride * run) {
        return null;
      }
      run *= layout.shape[source];
    }
    strides[axis] = stride;
    stride *= shape[axis];
    run /= shape[axis];
  }
  return { shape, strides, offset: layout.offset };
}

/**
 * Layouts of single bytes that cover the rest of a memory of `total` bytes, or null if `layout`
 * is not a box with packed rows.
 */
export function gapsAround(layout: Layout, itemsize: number, total: number): Layout[] | null {
  const axes = layout.shape
    .map((extent, axis) => ({ extent, stride: Math.abs(layout.strides[axis]) }))
    .filter(({ extent }) => extent > 1)
    .sort((a, b) => b.stride - a.stride);
  if (axes.length > 0 && axes[axes.length - 1].stride !== itemsize) {
    return null;
  }
  const [low, high] = byteRange(layout, itemsize);
  const gaps: Layout[] = [packedLayout([low], 1), packedLayout([total - high], 1, high)];
  let covered = itemsize;
  for (let level = axes.length - 1; level >= 0; level--) {
    const { extent, stride } = axes[level];
    if (stride < covered) {
      return null;
    }
    const outer = axes.slice(0, level);
    gaps.push({
      shape: [...outer.map((axis) => axis.extent), extent - 1, stride - covered],
      strides: [...outer.map((axis) => axis.stride), stride, 1],
      offset: low + covered,
    });
    covered += (extent - 1) * stride;
  }
  return gaps.filter(({ shape }) => sizeOf(shape) > 0);
}
