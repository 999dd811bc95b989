/** Checks a launch's arguments against the kernel's signature, and packs them. */

import { Complex } from "../../base/complex.js";
import { DTYPES, type DType, float128, isInteger } from "../../base/dtype.js";
import { describe, OverflowError, ValueError } from "../../base/errors.js";
import { isPacked } from "../../base/layout.js";
import { convertScalar, fitsInteger, writeScalar } from "../../base/scalar.js";
import { formatShape } from "../../base/shape.js";
import { NDArray } from "../../engine/ndarray.js";
import { copyOf, readBytes } from "../../engine/transfer.js";
import { Buffer } from "../memory/buffer.js";
import { type CType, classify } from "./c-types.js";
import type { Entry, Parameter } from "./signature.js";

export interface ArrayArgument {
  readonly array: NDArray;
  /** Where its pointer belongs among the parameters. */
  readonly position: number;
  readonly name: string;
  readonly isWritten: boolean;
}

export interface Bound {
  readonly entry: Entry;
  /** With the pointers still to fill in. */
  readonly parameters: Uint8Array<ArrayBuffer>;
  readonly arrays: readonly ArrayArgument[];
}

function spelled({ type, name }: Parameter): string {
  return type.replace(/^([^*]*?) const\b/, "const $1") + (name === undefined ? "" : ` ${name}`);
}

export function signatureOf({ name, parameters }: Entry): string {
  return `${name}(${parameters.map(spelled).join(", ")})`;
}

function given(value: unknown): string {
  return value instanceof NDArray ? `an array of ${value.dtype}` : describe(value);
}

/** `label` starts each message, and names the kernel and the parameter. */
function checkArray(value: unknown, type: CType & { kind: "pointer" }, label: string): NDArray {
  if (!(value instanceof NDArray)) {
    throw new TypeError(
      `${label} takes an array, not ${given(value)}; make one with np.array or np.zeros`,
    );
  }
  if (type.dtypes !== null && !type.dtypes.includes(value.dtype)) {
    throw new TypeError(
      `${label} takes an array of ${type.dtypes.join(" or ")}, not of ${value.dtype}; convert it with .astype("${type.dtypes[0]}")`,
    );
  }
  if (!isPacked(value.layout, value.itemsize)) {
    throw new ValueError(
      `${label} needs its elements side by side, but this view of shape ${formatShape(value.shape)} is transposed, stepped or broadcast; pass a .copy() of it`,
    );
  }
  if (!value.writeable && !type.isConstant) {
    throw new ValueError(
      `${label} may be written, but the array is read-only; make the parameter const, or pass a .copy() of it`,
    );
  }
  return value;
}

function writeNumber(
  view: DataView,
  offset: number,
  dtype: DType,
  value: unknown,
  label: string,
): void {
  if (dtype === float128 && value instanceof NDArray && value.ndim === 0) {
    new Uint8Array(view.buffer).set(new Uint8Array(readBytes(copyOf(value, dtype))), offset);
    return;
  }
  if (typeof value !== "number" && typeof value !== "bigint" && typeof value !== "boolean") {
    throw new TypeError(`${label} takes a number, not ${given(value)}`);
  }
  if (dtype.kind !== "f" && typeof value === "number" && !Number.isInteger(value)) {
    throw new TypeError(`${label} takes a whole number, not ${value}`);
  }
  if (isInteger(dtype) && typeof value !== "boolean" && !fitsInteger(value, dtype)) {
    throw new OverflowError(`${label} cannot hold ${value}`);
  }
  writeScalar(view, offset, dtype, convertScalar(value, dtype));
}

/** A whole number for an enumeration, or the bytes of a structure. */
function writeOther(
  view: DataView,
  { offset, bytes }: Parameter,
  value: unknown,
  label: string,
): void {
  const dtype = DTYPES.find(
    ({ kind, itemsize }) =>
      kind ===
        ((typeof value === "number" || typeof value === "bigint") && value < 0 ? "i" : "u") &&
      itemsize === bytes,
  );
  if (ArrayBuffer.isView(value) && value.byteLength === bytes) {
    new Uint8Array(view.buffer).set(new Uint8Array(value.buffer, value.byteOffset, bytes), offset);
  } else if (dtype !== undefined && (typeof value === "number" || typeof value === "bigint")) {
    writeNumber(view, offset, dtype, value, label);
  } else {
    throw new TypeError(
      `${label} takes a typed array or DataView of ${bytes} bytes, not ${given(value)}`,
    );
  }
}

function writeValue(
  view: DataView,
  parameter: Parameter,
  type: CType,
  value: unknown,
  label: string,
): void {
  const { offset } = parameter;
  if (type.kind === "scalar") {
    writeNumber(view, offset, type.dtype, value, label);
  } else if (type.kind === "vector") {
    const parts = value instanceof Complex ? [value.re, value.im] : value;
    if (!Array.isArray(parts) || parts.length !== type.count) {
      throw new TypeError(`${label} takes a list of ${type.count} numbers, not ${given(value)}`);
    }
    for (const [at, part] of parts.entries()) {
      writeNumber(view, offset + at * type.dtype.itemsize, type.dtype, part, label);
    }
  } else if (type.kind === "unknown" && !ArrayBuffer.isView(value)) {
    throw new TypeError(
      `${label} needs a typed array that shows the type, such as Float32Array.of(2)`,
    );
  } else {
    writeOther(view, parameter, value, label);
  }
}

export function bindArguments(entry: Entry, values: readonly unknown[]): Bound {
  if (values.length !== entry.parameters.length) {
    const count = entry.parameters.length;
    throw new TypeError(
      `${signatureOf(entry)} takes ${count} argument${count === 1 ? "" : "s"} after the launch's configuration, not ${values.length}`,
    );
  }
  const parameters = new Uint8Array(entry.parameterBytes);
  const view = new DataView(parameters.buffer);
  const arrays: ArrayArgument[] = [];
  entry.parameters.forEach((parameter, at) => {
    const value = values[at];
    const declared = classify(parameter.type);
    const isMemory = value instanceof NDArray || value instanceof Buffer || value === null;
    const mayPoint = parameter.bytes === 8 && /^an (?:unknown|integer)/.test(parameter.type);
    const type = isMemory && mayPoint ? classify("void*") : declared;
    const label = `${entry.name}(): argument ${at + 1} (${spelled(parameter)})`;
    if (type.kind !== "pointer") {
      writeValue(view, parameter, type, value, label);
    } else if (value !== null) {
      const name = parameter.name === undefined ? `argument ${at + 1}` : `\`${parameter.name}\``;
      arrays.push({
        array: value instanceof Buffer ? value.bytes : checkArray(value, type, label),
        position: parameter.offset,
        name,
        isWritten: !type.isConstant,
      });
    }
  });
  return { entry, parameters, arrays };
}
