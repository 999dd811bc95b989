/** Unpacks deflated data a piece at a time, so that memory stays small whatever it unpacks to. */

import { constants, createGunzip, createInflateRaw } from "node:zlib";

const PIECE_BYTES = 2 ** 20;

/**
 * Node's public functions either hold the whole result or are async. These are the members that
 * they use themselves.
 */
interface Internals {
  readonly _handle: {
    writeSync(
      flush: number,
      input: Uint8Array,
      inputStart: number,
      inputLength: number,
      output: Uint8Array,
      outputStart: number,
      outputLength: number,
    ): void;
  };
  /** After a write: the room that is left in the output, and the input that is left. */
  readonly _writeState: Uint32Array;
}

/** Each piece is overwritten by the next. The error for bad data is `damaged` of zlib's reason. */
export function* inflated(
  format: "gzip" | "raw",
  packed: Iterable<Uint8Array>,
  damaged: (reason: string) => Error,
): Generator<Buffer> {
  const stream = (format === "gzip" ? createGunzip() : createInflateRaw()).on("error", () => {});
  const { _handle: handle, _writeState: left } = stream as unknown as Internals;
  const output = Buffer.allocUnsafe(PIECE_BYTES);
  function* written(input: Uint8Array, flush: number): Generator<Buffer> {
    let unread = input.length;
    do {
      handle.writeSync(flush, input, input.length - unread, unread, output, 0, output.length);
      if (stream.errored) {
        throw damaged(stream.errored.message);
      }
      unread = left[1];
      yield output.subarray(0, output.length - left[0]);
    } while (left[0] === 0);
  }
  try {
    for (const piece of packed) {
      yield* written(piece, constants.Z_NO_FLUSH);
    }
    yield* written(Buffer.alloc(0), constants.Z_FINISH);
  } finally {
    // After an interrupt, the garbage collector does this.
    stream.close();
  }
}
