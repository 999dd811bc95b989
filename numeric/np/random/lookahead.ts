/**
 * A sample depends only on its counter. So a loop that asks for a few at a time can be served from one
 * long batch, with the very numbers that it would have got.
 */

import { type DType, float64 } from "../../base/dtype.js";
import { readScalar, type Scalar } from "../../base/scalar.js";
import { type Shape, sizeOf } from "../../base/shape.js";
import { isOptions } from "../../engine/arguments.js";
import type { Backend } from "../../engine/backend.js";
import { Call, Calls } from "../../engine/calls.js";
import { currentBackend } from "../../engine/device.js";
import { NDArray } from "../../engine/ndarray.js";
import { noteElement } from "../../engine/origin.js";
import { settings } from "../../engine/settings.js";
import { arrayFromBytes, readBytes } from "../../engine/transfer.js";
import { allocateArray } from "../../engine/values.js";
import type { Recipe } from "./recipes.js";
import type { Source } from "./source.js";
import type { Stream } from "./stream.js";

type Sampler = (source: Source) => NDArray;

const MOST_SAMPLES = 2 ** 15;
/** A batch has room for at least this many draws, with the counters that others take between them. */
const LEAST_DRAWS = 8;
/** Up to this many samples cost no more than one. */
const FREE_SAMPLES = 256;

const NO_BYTES = new DataView(new ArrayBuffer(0));

/** Samples of one kind, for the counters from `first` on. */
class Batch {
  bytes = NO_BYTES;
  dtype: DType = float64;
  /** What one draw is. Null stands for a plain value. */
  shape: Shape | null = null;
  count = 0;
  #first = 0;
  #length = 0;
  #draws = 0;
  /** The position of the latest draw, and its distance from the one before. */
  #latest = 0;
  #pace = 0;
  #backend: Backend | null = null;

  holds({ position }: Stream): boolean {
    return (
      position >= this.#first &&
      position + this.count <= this.#first + this.#length &&
      this.#backend === currentBackend()
    );
  }

  /** Whether the draws have come often and closely enough for a new batch. Each call counts as one. */
  isDue({ position }: Stream): boolean {
    this.#pace = position - this.#latest;
    this.#latest = position;
    return (
      this.#draws++ >= settings.callsBeforeTape &&
      LEAST_DRAWS * this.#pace <= MOST_SAMPLES &&
      settings.tapeSize > 0 &&
      currentBackend().executor !== undefined
    );
  }

  fill(stream: Stream, sample: Sampler): boolean {
    const wanted = Math.max(2 * this.#length, FREE_SAMPLES, LEAST_DRAWS * this.#pace, this.count);
    const length = Math.min(wanted, MOST_SAMPLES);
    this.#length = 0;
    if (this.count === 0 || this.count > length) {
      this.#draws = Number.NEGATIVE_INFINITY;
      return false;
    }
    let samples: NDArray;
    try {
      samples = sample(stream.peek(length));
    } catch (error) {
      if (error instanceof Error && error.name === "KeyboardInterrupt") {
        throw error;
      }
      // The draw that a failure belongs to will meet it again.
      this.#draws = Number.NEGATIVE_INFINITY;
      return false;
    }
    this.bytes = new DataView(readBytes(samples));
    this.dtype = samples.dtype;
    this.#backend = currentBackend();
    this.#first = stream.position;
    this.#length = length;
    return true;
  }

  serve(stream: Stream): NDArray | Scalar {
    const { bytes, dtype, shape, count } = this;
    const start = (stream.position - this.#first) * dtype.itemsize;
    this.#latest = stream.position;
    stream.skip(count);
    if (shape !== null) {
      return arrayFromBytes(
        new Uint8Array(bytes.buffer, start, count * dtype.itemsize),
        shape,
        dtype,
      );
    }
    noteElement(dtype.kind);
    return readScalar(bytes, start, dtype);
  }
}

/** The batches of one stream. */
export class Lookahead {
  readonly #stream: Stream;
  readonly #batches = new Map<unknown, Calls<Batch>>();

  constructor(stream: Stream) {
    this.#stream = stream;
  }

  #batchFor(kind: unknown, given: readonly unknown[]): Batch | undefined {
    const call = new Call();
    if (!call.add(given) || call.arrays.length > 0) {
      return undefined;
    }
    if (!this.#batches.has(kind)) {
      this.#batches.set(kind, new Calls(() => new Batch()));
    }
    return this.#batches.get(kind)?.noteOn(call);
  }

  /** The result of a call that has been made before with the same single numbers, or undefined. */
  repeat(prepare: (rest: unknown[]) => Recipe, rest: unknown[]): NDArray | Scalar | undefined {
    const stream = this.#stream;
    const batch = this.#batchFor(prepare, rest);
    if (batch === undefined || batch.holds(stream)) {
      return batch?.serve(stream);
    }
    const options = rest.at(-1);
    if (!batch.isDue(stream) || (isOptions(options) && "distribution" in options)) {
      return undefined;
    }
    const { shape, varying, sample, finish } = prepare(rest);
    const isSingle =
      shape.length === 0 && !(finish(allocateArray([1], float64)) instanceof NDArray);
    batch.shape = isSingle ? null : shape;
    batch.count = varying.length === 0 ? sizeOf(shape) : 0;
    return batch.fill(stream, sample) ? batch.serve(stream) : undefined;
  }

  #drawn(batch: Batch, shape: Shape | null, sample: Sampler): NDArray | Scalar | undefined {
    const stream = this.#stream;
    batch.shape = shape;
    batch.count = shape?.[0] ?? 1;
    return batch.holds(stream) || (batch.isDue(stream) && batch.fill(stream, sample))
      ? batch.serve(stream)
      : undefined;
  }

  /** The next sample, or undefined if none is ready. */
  next(sample: Sampler): Scalar | undefined {
    return this.#drawn(this.#batchFor(sample, []) as Batch, null, sample) as Scalar | undefined;
  }

  /** The next samples. */
  vector<Given extends number[]>(
    sample: (source: Source, ...given: Given) => NDArray,
    count: number,
    ...given: Given
  ): NDArray {
    const sampler: Sampler = (source) => sample(source, ...given);
    const early = this.#drawn(this.#batchFor(sample, [count, ...given]) as Batch, [count], sampler);
    return (early as NDArray | undefined) ?? sampler(this.#stream.take([count]));
  }
}
