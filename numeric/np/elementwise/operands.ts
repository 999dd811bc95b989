/** Sorts an operation's operands into arrays and weak scalars, and turns them into nodes. */
import { Complex } from "../../base/complex.js";
import { bool, type DType, int32, int64 } from "../../base/dtype.js";
import type { Weak } from "../../base/promotion.js";
import { isScalar, Literal, type Scalar } from "../../base/scalar.js";
import { broadcastShapes, type Shape } from "../../base/shape.js";
import { cast, constant, type Node } from "../../engine/graph.js";
import { NDArray } from "../../engine/ndarray.js";
import { nodesOf } from "../../engine/values.js";
import { toArray } from "../creation/convert.js";

export interface Operands {
  readonly values: readonly (NDArray | Scalar)[];
  readonly types: readonly (DType | Weak)[];
}

/**
 * A bigint counts as a Python int and a number as a Python float. A whole number counts as an int
 * if it was written as one, if it is beside an int32 or int64 array, or if `preferInt` is set.
 * Only the last of those holds for a named float.
 */
export function classify(given: readonly unknown[], preferInt: boolean): Operands {
  const operands = given.map((value) =>
    value instanceof NDArray || value instanceof Literal || isScalar(value)
      ? value
      : toArray(value),
  );
  const wholeIsInt =
    preferInt ||
    operands.some(
      (value) => value instanceof NDArray && (value.dtype === int64 || value.dtype === int32),
    );
  const types = operands.map((value): DType | Weak => {
    if (value instanceof NDArray) {
      return value.dtype;
    }
    if (typeof value === "number") {
      return wholeIsInt && Number.isSafeInteger(value) ? "int" : "float";
    }
    if (value instanceof Literal) {
      return value.kind !== "named float" ? value.kind : preferInt ? "int" : "float";
    }
    return value instanceof Complex ? "complex" : typeof value === "bigint" ? "int" : bool;
  });
  return {
    values: operands.map((value) => (value instanceof Literal ? value.value : value)),
    types,
  };
}

export function shapeOf(values: readonly (NDArray | Scalar)[]): Shape {
  const shapes: Shape[] = [];
  for (const value of values) {
    if (value instanceof NDArray) {
      shapes.push(value.layout.shape);
    }
  }
  return broadcastShapes(shapes);
}

/** Nodes for `values` in a loop over `shape`, each converted to its entry in `dtypes`. */
export function toNodes(
  values: readonly (NDArray | Scalar)[],
  dtypes: readonly DType[],
  shape: Shape,
): Node[] {
  const nodes = nodesOf(
    values.filter((value) => value instanceof NDArray),
    shape,
  );
  let next = 0;
  return values.map((value, at) =>
    value instanceof NDArray ? cast(nodes[next++], dtypes[at]) : constant(value, dtypes[at]),
  );
}
