/** What one call of a library function asked of the addon, ready to be asked again of other arrays. */

import type { AddonMemory, Primitive } from "../../../base/addon.js";
import type { DType } from "../../../base/dtype.js";
import type { Layout } from "../../../base/layout.js";
import { readScalar } from "../../../base/scalar.js";
import { counters } from "../../../engine/lowering.js";
import type { NDArray } from "../../../engine/ndarray.js";
import { handover, type Origin } from "../../../engine/origin.js";
import { allocated, memoryOf } from "../../../engine/plans/access.js";
import { settings } from "../../../engine/settings.js";
import { listeners, type Work } from "../../../engine/trace.js";
import type { CpuBackend } from "../backend.js";
import { type HostBlock, VIEW_OF } from "../memory.js";

/** Some bytes into one of a tape's blocks, which are its inputs, then its outputs, and then one for all else. */
export interface Spot {
  block: number;
  shift: number;
}

/** One shape for all three kinds keeps the loop over them quick. */
export interface Step {
  /** A `check` is of bytes that the function read. If they differ, it might have done something else. */
  readonly kind: "request" | "write" | "check";
  readonly spots: readonly Spot[];
  readonly primitive: Primitive | null;
  readonly request: Float64Array | null;
  /** The primitive's arguments: the request's buffer, and then a memory for each spot. */
  readonly given: AddonMemory[];
  /** Where in the request each spot's start goes. */
  readonly starts: readonly number[];
  readonly bytes: Uint8Array | null;
  readonly work: Work | null;
}

/** Makes the function's result from the new arrays. */
export type Outcome = (outputs: readonly NDArray[]) => unknown;

export interface Recording {
  readonly steps: readonly Step[];
  /** For each input, the distance from its lowest byte to its first element. */
  readonly leads: readonly number[];
  readonly outputs: readonly {
    readonly layout: Layout;
    readonly dtype: DType;
    readonly bytes: number;
  }[];
  readonly scratchBytes: number;
  /** Either an outcome, or the element that is the result. */
  readonly result: Outcome | { readonly spot: Spot; readonly dtype: DType };
  readonly origin: Origin | null;
  readonly kernels: number;
  /** The programs that the requests name, which last as long as this does. */
  readonly programs: readonly unknown[];
  /** Of the back end's programs, which belong to one SIMD level. */
  readonly generation: number;
}

/** What `replay` gives, with nothing changed, where the function must be called after all. */
export const UNPLAYED = Symbol("not replayed");

const element = new Uint8Array(16);
const elementView = new DataView(element.buffer);

function send(step: Step, blocks: readonly HostBlock[], starts: readonly number[]): void {
  const request = step.request as Float64Array;
  const { given } = step;
  for (let at = 0; at < step.spots.length; at++) {
    const { block, shift } = step.spots[at];
    request[step.starts[at]] = starts[block] + shift;
    given[at + 1] = blocks[block].pages.source;
  }
  Reflect.apply(step.primitive as Primitive, undefined, given);
  for (let at = 1; at < given.length; at++) {
    given[at] = 0;
  }
}

/** False if a check fails. */
function take(step: Step, blocks: readonly HostBlock[], starts: readonly number[]): boolean {
  if (step.kind === "request") {
    send(step, blocks, starts);
    return true;
  }
  const bytes = step.bytes as Uint8Array;
  const { block, shift } = step.spots[0];
  const memory = VIEW_OF.u8(blocks[block]);
  const start = starts[block] + shift;
  if (step.kind === "write") {
    memory.set(bytes, start);
    return true;
  }
  let at = 0;
  while (at < bytes.length && memory[start + at] === bytes[at]) {
    at++;
  }
  return at === bytes.length;
}

function takeInProfile(backend: CpuBackend, ...given: Parameters<typeof take>): boolean {
  const [{ work }] = given;
  let isSound = true;
  const run = (): void => {
    isSound = take(...given);
  };
  work === null ? run() : listeners.recorder?.record(backend, work, run);
  return isSound;
}

export function replay(tape: Recording, backend: CpuBackend, inputs: readonly NDArray[]): unknown {
  const blocks: HostBlock[] = [];
  const starts: number[] = [];
  for (let at = 0; at < inputs.length; at++) {
    const block = memoryOf(inputs[at], backend, settings.tapeSize) as HostBlock | undefined;
    if (block === undefined) {
      return UNPLAYED;
    }
    blocks.push(block);
    starts.push(block.start + inputs[at].layout.offset - tape.leads[at]);
  }
  const outputs: NDArray[] = [];
  for (let at = 0; at < tape.outputs.length; at++) {
    const { layout, dtype, bytes } = tape.outputs[at];
    const output = allocated(layout, dtype, bytes, backend);
    const block = memoryOf(output, backend, 0) as HostBlock;
    outputs.push(output);
    blocks.push(block);
    starts.push(block.start);
  }
  const scratch = backend.executor.scratch(0, tape.scratchBytes);
  if (scratch === undefined) {
    return UNPLAYED;
  }
  blocks.push(scratch);
  starts.push(scratch.start);
  const { steps, result, origin } = tape;
  const isRecorded = listeners.recorder !== null;
  for (let at = 0; at < steps.length; at++) {
    if (
      !(isRecorded
        ? takeInProfile(backend, steps[at], blocks, starts)
        : take(steps[at], blocks, starts))
    ) {
      return UNPLAYED;
    }
  }
  counters.kernels += tape.kernels;
  handover.result = origin ?? handover.result;
  if (typeof result === "function") {
    return result(outputs);
  }
  const { block, shift } = result.spot;
  const memory = VIEW_OF.u8(blocks[block]);
  for (let at = 0; at < result.dtype.itemsize; at++) {
    element[at] = memory[starts[block] + shift + at];
  }
  return readScalar(elementView, 0, result.dtype);
}
