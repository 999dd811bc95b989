/** Writes and launches the kernel of a user's ufunc. Its text depends on dtypes and rank alone. */

import { toQueue } from "../../backends/cuda/streams/queue.js";
import type { Stream } from "../../backends/cuda/streams/stream.js";
import { type DType, realOf, uint8 } from "../../base/dtype.js";
import { describe, ValueError } from "../../base/errors.js";
import { byteRange, inStep, packedLayout } from "../../base/layout.js";
import type { Shape } from "../../base/shape.js";
import { toText } from "../../engine/arguments.js";
import { onBackend } from "../../engine/device.js";
import type { NDArray } from "../../engine/ndarray.js";
import { copyOf } from "../../engine/transfer.js";
import { allocateArray } from "../../engine/values.js";
import { cTypeOf } from "../kernels/c-types.js";
import { compile } from "../kernels/compile.js";
import type { Kernel, KernelArgument } from "../kernels/kernel.js";
import { isPlaceholder, type Slot } from "./signature.js";

export const BLOCK = 256;
const MOST_BLOCKS = 4096;

const HEADERS: readonly [RegExp, string][] = [
  [/__half/, "cuda_fp16.h"],
  [/__nv_bfloat16/, "cuda_bf16.h"],
  [/::complex/, "cuda/std/complex"],
  [/__float128/, "device_fp128_functions.h"],
];

export function spelledType(dtype: DType): string {
  return dtype.kind === "c" ? `cuda::std::complex<${cTypeOf(realOf(dtype))}>` : cTypeOf(dtype);
}

/** Collects the arguments of one launch, with the parameters that take them. */
export class Call {
  readonly #parameters: string[] = [];
  readonly #values: KernelArgument[] = [];
  readonly #types = new Set<string>();

  /** Returns the name of a new parameter. */
  number(value: number): string {
    const name = `_n${this.#values.length}`;
    this.#parameters.push(`long long ${name}`);
    this.#values.push(value);
    return name;
  }

  /** Declares the coordinates of position `index` in `shape`, and returns their names. */
  coordinates(index: string, shape: Shape): [statements: string, names: string[]] {
    const rest = `_rest${index}`;
    const names = shape.map((_, axis) => `${rest}${axis}`);
    const steps = shape.map((extent, axis) => {
      const length = axis === 0 ? "" : this.number(extent);
      return `const long long ${names[axis]} = ${rest}${length && ` % ${length}; ${rest} /= ${length}`};`;
    });
    return [`long long ${rest} = ${index}; ${steps.reverse().join(" ")}`, names];
  }

  /** Declares a slot's variable: an element at the coordinates, or a pointer if it is raw. */
  variable(
    { name, type, isRaw }: Slot,
    array: NDArray,
    isOutput: boolean,
    strides: readonly number[],
    coordinates: readonly string[],
  ): string {
    const [low, high] = array.size === 0 ? [0, 0] : byteRange(array.layout, array.itemsize);
    const constness = isOutput ? "" : "const ";
    this.#types.add(isPlaceholder(type) ? `typedef ${spelledType(array.dtype)} ${type};` : "");
    // The prefix keeps a slot called `size` or `total` apart from the kernel's own variables.
    const pointer = `_data_${name}`;
    this.#parameters.push(`${constness}unsigned char* ${pointer}`);
    this.#values.push(array.viewAs(packedLayout([high - low], 1, low), uint8));
    const terms = [
      pointer,
      this.number(array.layout.offset - low),
      ...coordinates.map((at, axis) => `${at} * ${this.number(strides[axis])}`),
    ];
    const element = constness + spelledType(array.dtype);
    return `${element}${isRaw ? "*" : isOutput ? "&" : ""} ${name} = ${isRaw ? "" : "*"}(${element}*)(${terms.join(" + ")});`;
  }

  launch(
    kernels: Map<string, Kernel>,
    { name, preamble }: Naming,
    body: string,
    threads: number,
    stream: unknown,
  ): void {
    const text = `${[...this.#types].join("\n")}\n${preamble}\n__global__ void ${name}(${this.#parameters.join(", ")}) {\n${body}\n}`;
    const includes = HEADERS.filter(([pattern]) => pattern.test(text)).map(
      ([, file]) => `#include <${file}>\n`,
    );
    const kernel =
      kernels.get(text) ??
      compile(includes.join("") + text, { options: ["--disable-warnings"] })[name];
    kernels.set(text, kernel);
    if (threads > 0) {
      kernel.launch(
        {
          grid: Math.min(Math.ceil(threads / BLOCK), MOST_BLOCKS),
          block: BLOCK,
          stream: stream as Stream,
        },
        ...this.#values,
      );
    }
  }
}

export interface Naming {
  /** What profiles and errors call it. */
  name: string;
  /** CUDA C++ to put before the kernel, such as `__device__` functions. */
  preamble: string;
}

export function toNaming(given: { name?: unknown; preamble?: unknown }, fallback: string): Naming {
  const name = toText(given.name ?? fallback, "name");
  if (!/^[A-Za-z]\w*$/.test(name)) {
    throw new ValueError(`name must be an identifier, not ${describe(name)}`);
  }
  return { name, preamble: toText(given.preamble ?? "", "preamble") };
}

/** An input that the kernel can read while it writes `outputs`. */
export function apartFrom(
  outputs: readonly NDArray[],
  input: NDArray,
  mayCoincide: boolean,
): NDArray {
  const collides = (output: NDArray): boolean =>
    output.storage === input.storage && !(mayCoincide && inStep(input, output));
  return outputs.some(collides) ? copyOf(input) : input;
}

/** A new array on the device where the stream's work runs. */
export function newOutput(shape: Shape, dtype: DType, stream: unknown): NDArray {
  const { backend } = toQueue(stream);
  return onBackend(backend, () => backend.immediately(() => allocateArray(shape, dtype)));
}
