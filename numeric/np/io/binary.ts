/** Arrays to and from the bytes of a file, a piece at a time. */

import { fstatSync, readSync } from "node:fs";
import { PIECE_BYTES } from "../../base/bytes.js";
import type { DType } from "../../base/dtype.js";
import { bool, realOf, uint8 } from "../../base/dtype.js";
import { ValueError } from "../../base/errors.js";
import type { Shape } from "../../base/shape.js";
import { formatShape, sizeOf } from "../../base/shape.js";
import type { NDArray } from "../../engine/ndarray.js";
import { packedAs, readBytes, writeBytes } from "../../engine/transfer.js";
import { allocateArray } from "../../engine/values.js";
import { toArray } from "../creation/convert.js";
import { flattened, sliceOf } from "../indexing/along.js";
import { withDescriptor } from "./descriptors.js";
import { failureTo, toPath } from "./paths.js";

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

  /**
   * Content that can only be produced in order, by a function that gives `size` bytes or throws.
   * Reading backwards starts it again.
   */
  static ofPieces(name: string, size: number, produce: () => Iterator<Buffer>): Bytes {
    let pieces = produce();
    let piece: Buffer = Buffer.alloc(0);
    let start = 0;
    return new Bytes(name, size, (position, length) => {
      if (position < start) {
        [pieces, piece, start] = [produce(), Buffer.alloc(0), 0];
      }
      const content = Buffer.allocUnsafe(length);
      for (let done = 0; done < length; ) {
        if (position + done < start + piece.length) {
          done += piece.copy(content, done, position + done - start);
        } else {
          start += piece.length;
          piece = pieces.next().value;
        }
      }
      return content;
    });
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

function bytesOf(path: string, file: number): Bytes {
  const status = fstatSync(file);
  if (status.isFIFO()) {
    throw new ValueError(`${path} is a pipe, and only text can be read from one`);
  }
  return new Bytes(path, status.size, (position, length) => {
    const piece = Buffer.allocUnsafe(length);
    for (let done = 0; done < length; ) {
      const count = readSync(
        file,
        piece,
        done,
        Math.min(length - done, PIECE_BYTES),
        position + done,
      );
      if (count === 0) {
        throw new ValueError(`${path}, byte ${position + done}: the file shrank while it was read`);
      }
      done += count;
    }
    return piece;
  });
}

export function withFile<T>(target: unknown, work: (bytes: Bytes) => T): T {
  const path = toPath(target);
  try {
    return withDescriptor(path, "r", (file) => work(bytesOf(path, file)));
  } catch (error) {
    throw failureTo("read", path, error);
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
