/** Sound in WAV files. */

import type { DType } from "../../base/dtype.js";
import { float32, float64, int16, int32, int64, isInteger, uint8 } from "../../base/dtype.js";
import { describe } from "../../base/errors.js";
import type { Shape } from "../../base/shape.js";
import { bind, toFlag } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { toArray } from "../creation/convert.js";
import { op } from "../elementwise/op.js";
import { planeOf } from "../indexing/along.js";
import type { Bytes } from "./binary.js";
import { readArray, withFile } from "./binary.js";
import type { Path } from "./paths.js";

export interface Sound {
  /** Samples in a second. */
  readonly sampleRate: number;
  /** A vector, or a column for each channel if there are several. */
  readonly data: NDArray;
}

const [PCM, FLOAT, EXTENSIBLE] = [1, 3, 0xfffe];
/** By the bytes in a sample. */
const SAMPLE_DTYPES: Readonly<
  Record<number, Readonly<Record<number, DType | undefined>> | undefined>
> = {
  [PCM]: { 1: uint8, 2: int16, 3: int32, 4: int32, 8: int64 },
  [FLOAT]: { 4: float32, 8: float64 },
};
/** What a recorder that could not go back, or an RF64 file, leaves as the length. */
const UNKNOWN_LENGTH = 0xffffffff;

class Riff {
  readonly bytes: Bytes;
  readonly isBigEndian: boolean;

  constructor(bytes: Bytes) {
    if (!/^(?:RIFF|RIFX|RF64).{4}WAVE$/s.test(bytes.peek(0, 12))) {
      throw bytes.problem(0, "this is not a WAV file");
    }
    this.bytes = bytes;
    this.isBigEndian = bytes.peek(0, 4) === "RIFX";
  }

  number(position: number, width: number): number {
    return this.bytes
      .read(position, width, "a chunk's header")
      [this.isBigEndian ? "readUIntBE" : "readUIntLE"](0, width);
  }

  chunk(name: string): [start: number, length: number] {
    const { bytes } = this;
    for (let at = 12, seen = 0; at < bytes.size && seen < 10_000; seen++) {
      let length = this.number(at + 4, 4);
      if (length === UNKNOWN_LENGTH && bytes.peek(at, 4) === "data") {
        length = bytes.peek(12, 4) === "ds64" ? this.number(28, 6) : bytes.size - at - 8;
      }
      bytes.need(at + 8, length, `the chunk ${describe(bytes.peek(at, 4))}`);
      if (bytes.peek(at, 4) === name) {
        return [at + 8, length];
      }
      at += 8 + length + (length % 2);
    }
    throw bytes.problem(bytes.size, `the file ends without a ${describe(name)} chunk`);
  }
}

/** Three bytes become the top of an int32. */
function readTriples({ bytes, isBigEndian }: Riff, start: number, shape: Shape): NDArray {
  const parts = readArray(bytes, start, [...shape, 3], uint8);
  return (isBigEndian ? [24n, 16n, 8n] : [8n, 16n, 24n])
    .map((shift, at) => op.left_shift(toArray(planeOf(parts, shape.length, at), int32), shift))
    .reduce((total, part) => op.bitwise_or(total, part));
}

function readSound(riff: Riff): Sound {
  const { bytes } = riff;
  const [format, formatLength] = riff.chunk("fmt ");
  const [tag, channels, frameBytes, bits] = [0, 2, 12, 14].map((field) =>
    riff.number(format + field, 2),
  );
  const encoding = tag === EXTENSIBLE && formatLength >= 40 ? riff.number(format + 24, 4) : tag;
  const width = frameBytes / channels;
  const dtype = SAMPLE_DTYPES[encoding]?.[width];
  if (dtype === undefined) {
    throw bytes.problem(
      format,
      `encoding ${encoding} with ${channels} channels in ${frameBytes} bytes cannot be read; only uncompressed integers and floats can`,
    );
  }
  const [sampleRate, byteRate] = [4, 8].map((field) => riff.number(format + field, 4));
  if (
    formatLength < 16 ||
    sampleRate === 0 ||
    byteRate !== sampleRate * frameBytes ||
    bits > 8 * width
  ) {
    throw bytes.problem(
      format,
      `the format contradicts itself: ${sampleRate} frames of ${frameBytes} bytes, or ${byteRate} bytes, in a second, with ${bits} bits in a sample`,
    );
  }
  const [start, length] = riff.chunk("data");
  if (
    length % frameBytes !== 0 ||
    (length === 0 && start < bytes.size && riff.number(4, 4) + 8 !== bytes.size)
  ) {
    throw bytes.problem(
      start - 4,
      `a length of ${length} bytes does not fit the frames of ${frameBytes} bytes that follow`,
    );
  }
  const shape = channels === 1 ? [length / frameBytes] : [length / frameBytes, channels];
  return {
    sampleRate,
    data:
      width === 3
        ? readTriples(riff, start, shape)
        : readArray(bytes, start, shape, dtype, riff.isBigEndian),
  };
}

/**
 * Reads an uncompressed WAV file. As in SciPy, the samples keep the file's dtype, and 24 bits fill
 * the top of an int32. `normalize` gives float64 from -1 to 1 instead.
 *
 * @example
 * const head = "524946462600000057415645666d74201000000001000100401f0000401f000001000800";
 * np.frombuffer(Buffer.from(`${head}646174610200000080c0`, "hex"), "uint8").tofile("click.wav");
 * const { sampleRate, data } = np.read_wav("click.wav", { normalize: true })
 */
export function read_wav(path: Path, options?: { normalize?: boolean }): Sound {
  const normalizes = toFlag(
    bind("read_wav", [options], [], ["normalize"]).normalize,
    "normalize",
    false,
  );
  const { sampleRate, data } = withFile(path, (bytes) => readSound(new Riff(bytes)));
  if (!normalizes) {
    return { sampleRate, data };
  }
  const scaled = op.divide(
    toArray(data, float64),
    isInteger(data.dtype) ? 2 ** (8 * data.itemsize - 1) : 1,
  );
  return { sampleRate, data: data.dtype === uint8 ? op.subtract(scaled, 1) : scaled };
}
