/** Makes a tape, by calling a function on read-only stand-ins for its arrays. */

import { type DType, uint8 } from "../../../base/dtype.js";
import { byteRange, packedLayout } from "../../../base/layout.js";
import { isScalar, type Scalar } from "../../../base/scalar.js";
import { sizeOf } from "../../../base/shape.js";
import { withArrays } from "../../../engine/calls.js";
import { onBackend } from "../../../engine/device.js";
import { Allocation, Storage } from "../../../engine/graph.js";
import { heap } from "../../../engine/heap.js";
import { scope } from "../../../engine/lifetime.js";
import { counters } from "../../../engine/lowering.js";
import { NDArray } from "../../../engine/ndarray.js";
import { handover } from "../../../engine/origin.js";
import { memoryOf } from "../../../engine/plans/access.js";
import { materializeAll } from "../../../engine/scheduler.js";
import { changeSettings, settings } from "../../../engine/settings.js";
import { listeners } from "../../../engine/trace.js";
import { readElement } from "../../../engine/transfer.js";
import { withUndo } from "../../../engine/undo.js";
import type { CpuBackend } from "../backend.js";
import { HostBlock } from "../memory.js";
import type { Outcome, Recording } from "./tape.js";
import { Taper } from "./taper.js";

export type Pure = (...given: unknown[]) => unknown;

/** Is given in the place of a last number. If it comes back, the function only passes that number on. */
const SEALED = Symbol("a number that no code may look at");
const NO_ORIGIN = -1;

class Take {
  readonly #cpu: CpuBackend;
  readonly #taper: Taper;
  readonly #leads: number[] = [];
  readonly #outputs: Storage[] = [];
  /** The arrays of no axes that have become plain values, with the number of steps until then. */
  readonly unwrapped: { readonly dtype: DType; readonly value: Scalar; readonly steps: number }[] =
    [];

  constructor(cpu: CpuBackend) {
    this.#cpu = cpu;
    this.#taper = new Taper(cpu);
  }

  /** It begins at the array's lowest byte, so that the tape serves for any offset. */
  #standIn(array: NDArray): NDArray {
    const { layout, dtype, size } = array;
    const block = memoryOf(array, this.#cpu, settings.tapeSize) as HostBlock | undefined;
    if (block === undefined || size === 0) {
      this.#taper.refuse();
    }
    const [low, high] = byteRange(layout, dtype.itemsize);
    const part = new HostBlock(block.pages, block.start + low, high - low);
    const storage = new Storage(packedLayout([part.bytes], 1), uint8);
    storage.allocation = new Allocation(this.#taper, part, part.bytes);
    this.#taper.blocks.push(part);
    this.#leads.push(layout.offset - low);
    const owner = new NDArray(storage, uint8, storage.layout, null, false);
    return owner.viewAs({ ...layout, offset: layout.offset - low }, dtype);
  }

  /** `sealed` is the number of the plain value that is to stay unseen, if any. */
  run(target: Pure, given: readonly unknown[], sealed: number): Recording {
    const taper = this.#taper;
    const standIns = withArrays(given, (array) => this.#standIn(array)) as unknown[];
    const unwrap = (array: NDArray): Scalar => {
      const value = readElement(array);
      const count = this.unwrapped.push({ dtype: array.dtype, value, steps: taper.steps.length });
      return count - 1 === sealed ? (SEALED as unknown as Scalar) : value;
    };
    const before = {
      listeners: { recorder: listeners.recorder, onDeferred: listeners.onDeferred },
      settings: { ...settings },
      ...counters,
      origin: handover.result,
    };
    const restore = (): void => {
      Object.assign(listeners, before.listeners, { taping: null });
      changeSettings(before.settings);
      heap.forgetBackend(taper);
      counters.kernels = before.kernels;
      handover.result = before.origin;
    };
    let recording: Recording | undefined;
    withUndo(restore, () => {
      Object.assign(listeners, {
        recorder: taper,
        onDeferred: null,
        taping: { unwrap, refuse: () => taper.refuse() },
      });
      changeSettings({ deferSize: 1, tapeSize: 0 });
      handover.result = NO_ORIGIN;
      onBackend(taper, () =>
        scope(() => {
          const result = target(...standIns);
          const origin = handover.result === NO_ORIGIN ? null : handover.result;
          const laidOut = this.#finish(result, sealed, before.settings.tapeSize);
          recording = { ...laidOut, origin, kernels: counters.kernels - before.kernels };
        }),
      );
    });
    return taper.isSpoilt || recording === undefined ? taper.refuse() : recording;
  }

  #outcomeOf(result: unknown): Outcome {
    if (result instanceof NDArray) {
      const { storage, layout, dtype, writeable, base } = result;
      const at = this.#outputs.includes(storage)
        ? this.#outputs.indexOf(storage)
        : this.#outputs.push(storage) - 1;
      if (base === null && !writeable) {
        this.#taper.refuse();
      }
      return base === null
        ? (outputs) => outputs[at]
        : (outputs) => outputs[at].viewAs(layout, dtype, writeable);
    }
    if (!Array.isArray(result)) {
      return isScalar(result) || result === undefined ? () => result : this.#taper.refuse();
    }
    const items = result.map((item) => this.#outcomeOf(item));
    // A named tuple has its items again under their names.
    const names = Object.getOwnPropertyNames(result)
      .slice(result.length + 1)
      .map((name) => [name, result.indexOf(Reflect.get(result, name))] as const);
    if (names.some(([, at]) => at < 0)) {
      this.#taper.refuse();
    }
    return (outputs) => {
      const list = items.map((item) => item(outputs));
      for (const [name, at] of names) {
        Object.defineProperty(list, name, { value: list[at] });
      }
      return list;
    };
  }

  #finish(
    given: unknown,
    sealed: number,
    mostElements: number,
  ): Omit<Recording, "origin" | "kernels"> {
    const taper = this.#taper;
    const { steps, programs } = taper;
    const last = this.unwrapped.at(-1);
    if (sealed >= 0 && (given !== SEALED || last?.steps !== steps.length)) {
      taper.refuse();
    }
    const result =
      sealed >= 0 && last
        ? { spot: (steps.pop() ?? taper.refuse()).spots[0], dtype: last.dtype }
        : this.#outcomeOf(given);
    if (this.#outputs.some(({ layout }) => sizeOf(layout.shape) >= mostElements)) {
      taper.refuse();
    }
    materializeAll(this.#outputs);
    return {
      steps,
      programs,
      result,
      leads: this.#leads,
      outputs: this.#outputs.map(({ layout, dtype, bytes }) => ({ layout, dtype, bytes })),
      scratchBytes: this.#layOut(),
      generation: this.#cpu.programs.generation,
    };
  }

  /** Gives each spot its block in the tape, and returns the size of the last one. */
  #layOut(): number {
    const { blocks, spots } = this.#taper;
    const inputs = this.#leads.length;
    const outputs = this.#outputs.map(({ allocation }) =>
      blocks.indexOf(allocation?.memory as HostBlock),
    );
    // A view of an input is left to the function, which has little to do for it.
    if (outputs.some((block, at) => block < inputs || outputs.indexOf(block) !== at)) {
      this.#taper.refuse();
    }
    let end = 0;
    const places = blocks.map(({ bytes }, block) => {
      if (block < inputs || outputs.includes(block)) {
        return [block < inputs ? block : inputs + outputs.indexOf(block), 0];
      }
      const start = end;
      end += (bytes + 63) & -64;
      return [inputs + outputs.length, start];
    });
    for (const spot of spots) {
      const [block, start] = places[spot.block];
      spot.block = block;
      spot.shift += start;
    }
    return end + 512;
  }
}

function attempt(take: Take, ...given: Parameters<Take["run"]>): Recording | null {
  try {
    return take.run(...given);
  } catch (error) {
    if (error instanceof Error && error.name === "KeyboardInterrupt") {
      throw error;
    }
    // Any error of the user's comes again from the real call.
    return null;
  }
}

/** Null for a call that writes its arguments, warns, fails, gives a view or is too large. */
export function record(cpu: CpuBackend, target: Pure, given: readonly unknown[]): Recording | null {
  const first = new Take(cpu);
  const tape = attempt(first, target, given, -1);
  const last = first.unwrapped.at(-1);
  // Code can branch on a symbol as on a boolean, so a boolean is always checked.
  const mayBeResult =
    tape?.outputs.length === 0 &&
    last?.steps === tape.steps.length &&
    typeof last.value !== "boolean";
  return (
    (mayBeResult ? attempt(new Take(cpu), target, given, first.unwrapped.length - 1) : null) ?? tape
  );
}
