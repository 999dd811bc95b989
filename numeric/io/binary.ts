/** Arrays to and from the bytes of a file, a piece at a time. */

import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import type { DType } from "../core/dtype.js";
import { bool, realOf, uint8 } from "../core/dtype.js";
import { ValueError } from "../core/errors.js";
import type { NDArray } from "../core/ndarray.js";
import type { Shape } from "../core/shape.js";
import { formatShape, sizeOf } from "../core/shape.js";
import { packedAs, readBytes, writeBytes } from "../core/transfer.js";
import { allocateArray } from "../core/values.js";
import { toArray } from "../creation/convert.js";
import { flattened, sliceOf } from "../indexing/along.js";
import { failureTo, toPath } from "./paths.js";

export const PIECE_BYTES = 2 ** 24;

/** A file, or a part of one, whose reads are all checked against its size. */
export class Bytes {
  readonly name: string;
  readonly size: number;
  readonly #read: (position: number, length: number) => Buffer;

  constructor(name: string, size: number, read: (position: number, length: number) => Buffer) {
    this.name = name;
    this.size = size;
    this.#read = read;
  }

  static of(name: string, content: Uint8Array): Bytes {
    return new Bytes(name, content.length, (position, length) =>
      Buffer.from(content.subarray(position, position + length)),
    );
  }

  problem(position: number, text: string): Error {
    return new ValueError(`${this.name}, byte ${position}: ${text}`);
  }

  need(position: number, length: number, what: string): void {
    if (!(position >= 0 && position + length <= this.size)) {
      throw this.problem(
        position,
        `${what} needs ${length} bytes, but the file ends at byte ${this.size}; it is truncated or damaged`,
      );
    }
  }

  /** The caller may change what it gets. */
  read(position: number, length: number, what: string): Buffer {
    this.need(position, length, what);
    return this.#read(position, length);
  }

  /** Up to `length` bytes as text, for looking at a signature. */
  peek(position: number, length: number): string {
    return this.#read(position, Math.max(Math.min(length, this.size - position), 0)).toString(
      "latin1",
    );
  }
}

export function withFile<T>(target: unknown, work: (bytes: Bytes) => T): T {
  const path = toPath(target);
  let file: number | undefined;
  try {
    const opened = openSync(path, "r");
    file = opened;
    const status = fstatSync(opened);
    if (status.isFIFO()) {
      throw new ValueError(`${path} is a pipe, and only text can be read from one`);
    }
    return work(
      new Bytes(path, status.size, (position, length) => {
        const piece = Buffer.allocUnsafe(length);
        for (let done = 0; done < length; ) {
          const count = readSync(
            opened,
            piece,
            done,
            Math.min(length - done, PIECE_BYTES),
            position + done,
          );
          if (count === 0) {
            throw new ValueError(
              `${path}, byte ${position + done}: the file shrank while it was read`,
            );
          }
          done += count;
        }
        return piece;
      }),
    );
  } catch (error) {
    throw failureTo("read", path, error);
  } finally {
    if (file !== undefined) {
      closeSync(file);
    }
  }
}

export function readArray(
  bytes: Bytes,
  start: number,
  shape: Shape,
  dtype: DType,
  isBigEndian = false,
): NDArray {
  const total = sizeOf(shape) * dtype.itemsize;
  bytes.need(start, total, `an array of shape ${formatShape(shape)} and dtype ${dtype}`);
  // Any byte but 0 is true, and the engine's bools must be 0 or 1.
  const array = allocateArray(shape, dtype === bool ? uint8 : dtype);
  const word = realOf(dtype).itemsize;
  for (let done = 0; done < total; done += PIECE_BYTES) {
    const piece = bytes.read(start + done, Math.min(total - done, PIECE_BYTES), "the array");
    if (isBigEndian && word > 1) {
      piece[word === 2 ? "swap16" : word === 4 ? "swap32" : "swap64"]();
    }
    writeBytes(array, done, piece as Uint8Array<ArrayBuffer>);
  }
  return toArray(array, dtype);
}

/** The elements in row-major order. */
export function* piecesOf(array: NDArray): Generator<Uint8Array> {
  const vector = flattened(packedAs(array));
  const step = PIECE_BYTES / array.itemsize;
  for (let start = 0; start < vector.size; start += step) {
    yield new Uint8Array(readBytes(sliceOf(vector, 0, start, start + step)));
  }
}
