/** Elements without a header, as bare bytes or as text. */

import { types } from "node:util";
import type { DType, DTypeLike, DTypeSpelling } from "../../base/dtype.js";
import { float64, float128, optionalDType } from "../../base/dtype.js";
import { describe, ValueError } from "../../base/errors.js";
import type { NumberLike, Rest } from "../../engine/arguments.js";
import { bind, toCount, toInteger, toText } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import type { Or } from "../../engine/types.js";
import { reshapeTo } from "../manipulation/reshape.js";
import { compileFormat } from "../printing/printf.js";
import { writeAtomically } from "./atomic.js";
import { Bytes, piecesOf, readArray, withFile } from "./binary.js";
import { Elements } from "./elements.js";
import { parseField } from "./fields.js";
import type { Path } from "./paths.js";
import { toPath } from "./paths.js";
import { rowsInBatches } from "./savetxt.js";
import { linesIn, readText } from "./text.js";

interface RawOptions<D extends DTypeSpelling> {
  /** float64 by default. A short name such as ">i2" also gives the byte order. */
  dtype?: DTypeLike<D> | `${"<" | ">"}${string}`;
  /** How many elements to read; all by default. */
  count?: NumberLike;
  /** How many bytes to pass over first. */
  offset?: NumberLike;
}
type RawDType<D extends DTypeSpelling> = NonNullable<RawOptions<D>["dtype"]>;

function readRaw(bytes: Bytes, given: Partial<Record<keyof RawOptions<never>, unknown>>): NDArray {
  const isBigEndian = typeof given.dtype === "string" && given.dtype.startsWith(">");
  const dtype = optionalDType(isBigEndian ? String(given.dtype).slice(1) : given.dtype, float64);
  const offset = toCount(given.offset ?? 0, "offset");
  bytes.need(0, offset, "the offset");
  const asked = toInteger(given.count ?? -1, "count");
  const count = asked < 0 ? (bytes.size - offset) / dtype.itemsize : asked;
  if (!Number.isInteger(count)) {
    throw bytes.problem(
      offset + Math.floor(count) * dtype.itemsize,
      `the last ${dtype} is incomplete; give count to read the others`,
    );
  }
  return readArray(bytes, offset, [count], dtype, isBigEndian);
}

/**
 * A vector with a copy of some bytes, read as a dtype.
 *
 * @example
 * np.frombuffer(new Uint8Array([1, 0, 2, 0]), "int16")
 */
export function frombuffer<D extends DTypeSpelling = never>(
  buffer: ArrayBufferLike | ArrayBufferView,
  ...rest: Rest<[dtype: RawDType<D>, count: NumberLike, offset: NumberLike], RawOptions<D>>
): NDArray<Or<D, "float64">>;
export function frombuffer(buffer: unknown, ...rest: unknown[]): NDArray {
  if (!ArrayBuffer.isView(buffer) && !types.isAnyArrayBuffer(buffer)) {
    throw new TypeError(
      `frombuffer() takes an ArrayBuffer or a typed array, not ${describe(buffer)}`,
    );
  }
  const content = ArrayBuffer.isView(buffer)
    ? new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.byteLength)
    : new Uint8Array(buffer);
  return readRaw(
    Bytes.of("the buffer", content),
    bind("frombuffer", rest, ["dtype", "count", "offset"]),
  );
}

function readSeparated(path: string, separator: string, dtype: DType, count: number): NDArray {
  const values = new Elements(dtype);
  let number = 0;
  for (const line of linesIn(readText(path, null))) {
    number++;
    const fields = line.trim().split(separator.trim() || /\s+/);
    for (const field of fields.at(-1) === "" ? fields.slice(0, -1) : fields) {
      if (values.count === count) {
        return values.toArray([count]);
      }
      const value = parseField(field, dtype);
      if (value === null) {
        throw new ValueError(
          `${path}, line ${number}: could not convert ${describe(field)} to ${dtype}`,
        );
      }
      values.add(dtype === float128 ? field.trim() : value);
    }
  }
  if (values.count < count) {
    throw new ValueError(
      `${path}, line ${number}: the file ends after ${values.count} of ${count} numbers`,
    );
  }
  return values.toArray([values.count]);
}

/**
 * A vector from a file of bare bytes, or of text if there is a `sep` between the numbers.
 *
 * @example
 * np.arange(3).tofile("numbers.bin");
 * np.fromfile("numbers.bin", "int64")
 */
export function fromfile<D extends DTypeSpelling = never>(
  file: Path,
  ...rest: Rest<
    [dtype: RawDType<D>, count: NumberLike, sep: string, offset: NumberLike],
    RawOptions<D> & { sep?: string }
  >
): NDArray<Or<D, "float64">>;
export function fromfile(file: unknown, ...rest: unknown[]): NDArray {
  const given = bind("fromfile", rest, ["dtype", "count", "sep", "offset"]);
  const separator = toText(given.sep ?? "", "sep");
  if (separator === "") {
    return withFile(file, (bytes) => readRaw(bytes, given));
  }
  if (given.offset) {
    throw new TypeError("fromfile() takes an offset only for a binary file");
  }
  return readSeparated(
    toPath(file),
    separator,
    optionalDType(given.dtype, float64),
    toInteger(given.count ?? -1, "count"),
  );
}

export type TofileRest = Rest<[sep: string, format: string], { sep?: string; format?: string }>;

/** The elements as text, a batch at a time. */
function* spelled(array: NDArray, template: string): Generator<string[]> {
  const format = compileFormat(template, 1, array.dtype);
  if (array.dtype === float128) {
    const { itemsize } = array;
    for (const piece of piecesOf(array)) {
      yield Array.from({ length: piece.length / itemsize }, (_, at) =>
        format([new DataView(piece.buffer, piece.byteOffset + at * itemsize, itemsize)]),
      );
    }
    return;
  }
  for (const rows of rowsInBatches(reshapeTo(array, [array.size, 1]))) {
    yield rows.map(format);
  }
}

export function tofile(array: NDArray, path: unknown, ...rest: unknown[]): void {
  const given = bind("tofile", rest, ["sep", "format"]);
  const separator = toText(given.sep ?? "", "sep");
  const template = toText(given.format ?? "%s", "format");
  writeAtomically(path, (write) => {
    if (separator === "") {
      for (const piece of piecesOf(array)) {
        write(piece);
      }
    } else {
      let before = "";
      for (const texts of spelled(array, template)) {
        write(before + texts.join(separator));
        before = separator;
      }
    }
  });
}
