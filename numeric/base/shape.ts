import { ValueError } from "./errors.js";

export type Shape = readonly number[];

export const MAX_RANK = 64;

export function sizeOf(shape: Shape): number {
  let size = 1;
  for (const extent of shape) {
    if (extent === 0) {
      return 0;
    }
    size *= extent;
  }
  return size;
}

export function sameShape(a: Shape, b: Shape): boolean {
  if (a.length !== b.length) {
    return false;
  }
  for (let axis = 0; axis < a.length; axis++) {
    if (a[axis] !== b[axis]) {
      return false;
    }
  }
  return true;
}

/** Python's spelling, as in NumPy's messages: `(3,)` or `(3, 4)`. */
export function formatShape(shape: Shape): string {
  return `(${shape.join(", ")}${shape.length === 1 ? "," : ""})`;
}

export function checkRank(rank: number): void {
  if (rank > MAX_RANK) {
    throw new ValueError(`an array can have at most ${MAX_RANK} dimensions, not ${rank}`);
  }
}

/** The shape that all of `shapes` broadcast to, or null if there is none. */
export function commonShape(shapes: readonly Shape[]): Shape | null {
  let result: Shape = [];
  for (const shape of shapes) {
    if (result.length === 0) {
      result = shape;
    } else if (shape.length > 0 && !sameShape(shape, result)) {
      const [long, short] = shape.length > result.length ? [shape, result] : [result, shape];
      const merged = [...long];
      for (let back = 1; back <= short.length; back++) {
        const axis = long.length - back;
        const extent = short[short.length - back];
        if (merged[axis] === 1) {
          merged[axis] = extent;
        } else if (extent !== 1 && extent !== merged[axis]) {
          return null;
        }
      }
      result = merged;
    }
  }
  return result;
}

export function broadcastShapes(shapes: readonly Shape[]): Shape {
  const shape = commonShape(shapes);
  if (shape === null) {
    const listed = shapes.map(formatShape).join(" ");
    throw new ValueError(`operands could not be broadcast together with shapes ${listed}`);
  }
  return shape;
}

export function broadcastsTo(from: Shape, to: Shape): boolean {
  const extra = to.length - from.length;
  return extra >= 0 && from.every((extent, axis) => extent === 1 || extent === to[axis + extra]);
}

export function allAxes(rank: number): number[] {
  const axes: number[] = [];
  for (let axis = 0; axis < rank; axis++) {
    axes.push(axis);
  }
  return axes;
}

/** A copy of `values` with one entry replaced. */
export function replaced(values: Shape, position: number, value: number): number[] {
  return values.map((old, at) => (at === position ? value : old));
}
