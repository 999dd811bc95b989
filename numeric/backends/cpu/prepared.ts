/** A request to the addon that is laid out once, so that a plan only fills in the numbers that change. */

import type { Primitive } from "../../base/addon.js";
import { type DType, float32, float64, int64, isInteger, realOf } from "../../base/dtype.js";
import { writeScalar } from "../../base/scalar.js";
import { type Constant, scalarOf, type Window } from "../../engine/plans/executor.js";
import {
  CHANGING,
  type Code,
  knownInteger,
  type Source,
  tierOf,
} from "../../engine/plans/source.js";
import { TO_THE_END } from "./request.js";

/** In the place of an argument's number, for the memory that was named last. */
const AS_BEFORE = -1;

function writeConstant(
  view: DataView,
  offset: number,
  dtype: DType,
  re: number,
  im?: number,
): void {
  writeScalar(view, offset, dtype, scalarOf(dtype, re, im));
}

/** It has the format of request.ts. */
export class PreparedRequest {
  readonly #source: Source;
  readonly #numbers: Code[] = [];
  readonly #constants: [position: number, Constant][] = [];
  readonly #memories: Code[] = [];
  #latest = 0;

  constructor(source: Source) {
    this.#source = source;
  }

  numbers(...values: (Code | number)[]): this {
    this.#numbers.push(...values.map(String));
    return this;
  }

  constant(constant: Constant): this {
    this.#constants.push([this.#numbers.length, constant]);
    return this.numbers(0, 0);
  }

  /** A loop may read on to the end of a shared buffer, which spares it a copy of its last few elements. */
  memory(memory: Code | null): this {
    if (memory === null) {
      return this.numbers(0, 0, 0);
    }
    const known = this.#memories.indexOf(memory) + 1;
    return known > 0 && known === this.#latest
      ? this.numbers(AS_BEFORE, 0, 0)
      : this.#anew(memory, `${memory}.start`);
  }

  #anew(memory: Code, start: Code): this {
    this.#latest = this.#memories.indexOf(memory) + 1 || this.#memories.push(memory);
    return this.numbers(this.#latest, start, TO_THE_END);
  }

  /** For a primitive that takes no offset. */
  memoryFrom({ memory, offset }: Window): this {
    this.#anew(memory as Code, `${memory}.start + ${offset}`);
    this.#latest = 0;
    return this;
  }

  operand({ memory, offset, strides }: Window): this {
    return this.memory(memory).numbers(offset, ...strides);
  }

  /** An expression that fills the request in and sends it. */
  send(primitive: Primitive): Code {
    const source = this.#source;
    const request = Float64Array.from(this.#numbers, (code) => knownInteger(code) ?? 0);
    const name = source.capture(request);
    const writes = [
      ...this.#numbers.flatMap((code, at) =>
        knownInteger(code) === undefined ? `${name}[${at}] = ${code}` : [],
      ),
      ...this.#constants.flatMap(([at, constant]) => this.#writing(request, at, constant)),
    ];
    const steps = writes.filter((write) => tierOf(write) === CHANGING);
    for (const write of writes.filter((each) => tierOf(each) !== CHANGING)) {
      source.add(`${write};`, tierOf(write));
    }
    const memories = this.#memories.map((memory) => source.held(`${memory}.pages.source`));
    return `(${[...steps, source.call(primitive, source.capture(request.buffer), ...memories)].join(", ")})`;
  }

  #writing(request: Float64Array, at: number, { dtype, value, parts }: Constant): Code[] {
    const source = this.#source;
    const view = new DataView(request.buffer);
    if (value !== undefined) {
      writeScalar(view, 8 * at, dtype, value);
      return [];
    }
    const part = realOf(dtype);
    if (part === float64) {
      return parts.map((code, step) => `${source.capture(request)}[${at + step}] = ${code}`);
    }
    const bytes = source.capture(view);
    if (part === float32) {
      return parts.map((code, step) => `${bytes}.setFloat32(${8 * at + 4 * step}, ${code}, true)`);
    }
    if (dtype.kind !== "b" && !isInteger(dtype)) {
      return [source.call(writeConstant, bytes, `${8 * at}`, source.capture(dtype), ...parts)];
    }
    const high = `${bytes}.setInt32(${8 * at + 4}, Math.floor(${parts[0]} / 4294967296), true)`;
    const low = `${bytes}.setInt32(${8 * at}, ${parts[0]}, true)`;
    return dtype.itemsize === int64.itemsize ? [low, high] : [low];
  }
}
