/** Values that go between the notebook and ranks: plain data, local arrays and dtypes. */

import { types } from "node:util";
import { Complex } from "../../base/complex.js";
import type { DTypeName } from "../../base/dtype.js";
import { DType, toDType } from "../../base/dtype.js";
import { describe, ValueError } from "../../base/errors.js";
import type { Shape } from "../../base/shape.js";
import { isOptions } from "../../engine/arguments.js";
import { NDArray } from "../../engine/ndarray.js";
import { arrayFromBytes, readBytes } from "../../engine/transfer.js";

export type Portable =
  | readonly ["plain", unknown]
  | readonly ["list", Portable[]]
  | readonly ["object", [string, Portable][]]
  | readonly ["dtype", DTypeName]
  | readonly ["complex", number, number]
  | readonly ["array", ArrayBuffer, Shape, DTypeName]
  | readonly ["function", string];

const MOST_DEPTH = 64;

/** `onFunction` gives the source of a function, where those are allowed. */
export function toPortable(
  value: unknown,
  what: string,
  onFunction?: (found: object) => string,
  depth = 0,
): Portable {
  const inner = (member: unknown): Portable => toPortable(member, what, onFunction, depth + 1);
  if (depth > MOST_DEPTH) {
    throw new ValueError(`${what} contains itself, or is nested more than ${MOST_DEPTH} deep`);
  }
  if (Array.isArray(value)) {
    return ["list", Array.from(value, inner)];
  }
  if (isOptions(value) && !types.isModuleNamespaceObject(value)) {
    return ["object", Object.entries(value).map(([key, member]) => [key, inner(member)])];
  }
  if (value instanceof DType) {
    return ["dtype", value.name];
  }
  if (value instanceof Complex) {
    return ["complex", value.re, value.im];
  }
  if (value instanceof NDArray) {
    if (value.storage.cluster !== null) {
      throw new TypeError(
        `${what} is a distributed array; list it in reads or writes, and use the piece that the task is given`,
      );
    }
    return ["array", readBytes(value), value.shape, value.dtype.name];
  }
  if (typeof value === "function" && onFunction !== undefined) {
    return ["function", onFunction(value)];
  }
  if (
    typeof value === "symbol" ||
    (Object(value) === value &&
      !ArrayBuffer.isView(value) &&
      !types.isDate(value) &&
      !types.isRegExp(value))
  ) {
    throw new TypeError(
      `${what} holds ${describe(value)}, which cannot go between the notebook and a rank`,
    );
  }
  return ["plain", value];
}

export function fromPortable(
  portable: Portable,
  toFunction?: (source: string) => unknown,
): unknown {
  switch (portable[0]) {
    case "plain":
      return portable[1];
    case "list":
      return portable[1].map((member) => fromPortable(member, toFunction));
    case "object":
      return Object.fromEntries(
        portable[1].map(([key, member]) => [key, fromPortable(member, toFunction)]),
      );
    case "dtype":
      return toDType(portable[1]);
    case "complex":
      return new Complex(portable[1], portable[2]);
    case "array":
      return arrayFromBytes(new Uint8Array(portable[1]), portable[2], toDType(portable[3]));
    case "function":
      return toFunction?.(portable[1]);
  }
}
