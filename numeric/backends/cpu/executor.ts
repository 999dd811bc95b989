/** The CPU's side of plans: each loop runs as JavaScript if it is short, and otherwise in one call into the addon. */

import { type AddonMemory, addon, type Primitive } from "../../base/addon.js";
import { type DType, float64, int64 } from "../../base/dtype.js";
import { type Allocator, type Instruction, type Launch, programOf } from "../../engine/backend.js";
import type {
  Executor,
  HostExecutor,
  Loop,
  MatrixProduct,
  Window,
} from "../../engine/plans/executor.js";
import { apart, type Code, literal, type Source } from "../../engine/plans/source.js";
import { epoch, settings } from "../../engine/settings.js";
import {
  type Computation,
  computationOf,
  hasScriptTypes,
  isSafe,
  loadCode,
  narrowed,
  shiftOf,
  startCode,
  storeCode,
  viewCode,
  viewNameOf,
} from "./elements.js";
import { MOST_SCRIPTED } from "./journal.js";
import type { HostBlock, HostMemory } from "./memory.js";
import { PreparedRequest } from "./prepared.js";
import type { Programs } from "./programs.js";
import { carriedTypes, LONG_ROW, operandSteps, scriptFor } from "./scripts.js";
import { locateInRows, multiplyTiny, TINY_PRODUCT } from "./short-primitives.js";

const LEAST_SCRATCH = 1024;

const [multiplyApart, locateApart] = [apart(multiplyTiny), apart(locateInRows)];

function runLoop(request: Float64Array, ...memories: AddonMemory[]): boolean {
  try {
    addon().run(request, ...memories);
    return true;
  } catch (error) {
    if (error instanceof Error && error.message.startsWith("an index reaches outside")) {
      return false;
    }
    throw error;
  }
}

/** The condition under which JavaScript does `size` elements of `work` steps each. It can do `most`. */
function isShort(source: Source, size: Code, most: number, work = 1): Code {
  const limit = source.name(
    `Math.min(${most}, Math.floor(${source.capture(settings)}.scriptWork / ${work}))`,
  );
  return source.name(`${size} <= ${limit}`);
}

/** The typed array of a window, and its offset in that in bytes. */
function placeCode(source: Source, { memory, offset }: Window, dtype: DType): [Code, Code] {
  return memory === null
    ? ["null", offset]
    : [viewCode(source, memory, dtype), startCode(source, memory, offset)];
}

/** A constant as the number that JavaScript computes with, if there is one. */
function constantCode({ value, parts }: Loop["constants"][number]): Code | null {
  if (value === undefined) {
    return parts[0];
  }
  const isNumber =
    typeof value === "bigint" ? Number.isSafeInteger(Number(value)) : typeof value !== "object";
  return isNumber ? literal(Number(value)) : null;
}

export class CpuExecutor implements Executor, HostExecutor {
  readonly host = this;
  readonly #allocator: Allocator<HostMemory>;
  readonly #programs: Programs;
  readonly #slots: (HostBlock | undefined)[] = [];

  constructor(allocator: Allocator<HostMemory>, programs: Programs) {
    this.#allocator = allocator;
    this.#programs = programs;
  }

  scratch(slot: number, bytes: number): HostBlock | undefined {
    const block = this.#slots[slot];
    return block !== undefined && block.bytes >= bytes ? block : this.#grow(slot, bytes);
  }

  #grow(slot: number, bytes: number): HostBlock | undefined {
    this.#release(slot);
    const block = this.#allocator.allocate(Math.max(bytes, LEAST_SCRATCH)) as HostBlock | null;
    this.#slots[slot] = block ?? undefined;
    return this.#slots[slot];
  }

  #release(slot: number): void {
    const block = this.#slots[slot];
    epoch.moves++;
    this.#slots[slot] = undefined;
    if (block !== undefined) {
      this.#allocator.release(block, block.bytes);
    }
  }

  /** Gives the scratch memory back. No plan may be running. */
  rest(): void {
    for (const slot of this.#slots.keys()) {
      this.#release(slot);
    }
  }

  loop(source: Source, loop: Loop): Code {
    const native = this.#native(source, loop);
    const script = this.#script(source, loop);
    return script === null ? native : `(${script} || ${native})`;
  }

  #native(source: Source, loop: Loop): Code {
    const { instructions, key, shape, reduction } = loop;
    const program: Pick<Launch, "instructions" | "key"> = { instructions, key };
    const request = new PreparedRequest(source).numbers(
      `${source.capture(this.#programs.keep(program))}.handle`,
      Number(!loop.isInPlace),
    );
    loop.constants.forEach(request.constant, request);
    request.numbers(shape.length, ...shape);
    loop.operands.forEach(request.operand, request);
    if (reduction !== undefined) {
      request.numbers(reduction.first, reduction.last).memory(reduction.result);
    }
    const canFail = instructions.some(({ operation }) => operation === "gather");
    return canFail ? request.send(runLoop as Primitive) : `(${request.send(addon().run)}, true)`;
  }

  #script(source: Source, loop: Loop): Code | null {
    const { size, shape, reduction, instructions } = loop;
    const constants = loop.constants.map(constantCode);
    if (constants.includes(null) || !hasScriptTypes(instructions)) {
      return null;
    }
    const steps = carriedTypes(loop);
    const given = [
      ...shape,
      ...operandSteps(steps).flatMap(({ dtype }, at) => [
        ...placeCode(source, loop.operands[at], dtype),
        ...loop.operands[at].strides,
      ]),
      ...(reduction === undefined
        ? []
        : placeCode(
            source,
            { memory: reduction.result, offset: "0", strides: [] },
            steps[steps.length - 1].dtype,
          )),
      ...constants,
    ];
    // It is written when a short loop first turns up, since most statements never have one.
    const holder = {
      run(...values: never[]): boolean {
        holder.run = scriptFor(loop) ?? (() => false);
        return holder.run(...values);
      },
    };
    const most = reduction === undefined ? MOST_SCRIPTED : LONG_ROW - 1;
    const work = instructions.filter(({ operation }) => operation !== "constant").length;
    return `${isShort(source, size, most, work)} && ${source.capture(holder)}.run(${given})`;
  }

  #element(source: Source, window: Window, dtype: DType): [view: Code, at: Code] {
    const { memory, offset } = window;
    const place = startCode(source, memory as Code, offset);
    return [
      source.name(viewCode(source, memory as Code, dtype)),
      source.name(source.held(`(${place}) >> ${shiftOf(dtype)}`)),
    ];
  }

  read(source: Source, element: Window, dtype: DType): Code[] | null {
    if (viewNameOf(dtype) === undefined) {
      return null;
    }
    const [view, at] = this.#element(source, element, dtype);
    const places = dtype.kind === "c" ? [at, `${at} + 1`] : [at];
    const parts = places.map((place) => source.name(loadCode(view, place, dtype)));
    if (dtype === int64) {
      source.require(isSafe(parts[0]));
    }
    return parts;
  }

  write(source: Source, element: Window, dtype: DType, parts: readonly Code[]): string | null {
    if (viewNameOf(dtype) === undefined) {
      return null;
    }
    const [view, at] = this.#element(source, element, dtype);
    return parts
      .map((part, step) => storeCode(view, step === 0 ? at : `${at} + 1`, dtype, part))
      .join(" ");
  }

  evaluate(source: Source, loop: Loop): Code | null {
    const { instructions } = loop;
    const constants = loop.constants.map(constantCode);
    if (constants.includes(null) || !hasScriptTypes(instructions)) {
      return null;
    }
    const operands = [...loop.operands];
    const values: Code[] = [];
    for (const step of instructions.slice(0, -1)) {
      const { operation, dtype, arguments: positions } = step;
      const given = positions.map((at) => values[at]);
      const computation =
        operation === "constant"
          ? { value: narrowed(constants.shift() as Code, dtype) }
          : operation === "load"
            ? { value: (this.read(source, operands.shift() as Window, dtype) as Code[])[0] }
            : (computationOf(step, given, instructions[positions.at(-1) ?? 0].dtype) ??
              this.#nativeStep(source, step, given, instructions));
      if (computation === null || "needs" in computation) {
        return null;
      }
      values.push(source.name(computation.value));
      if ("mayOverflow" in computation && computation.mayOverflow) {
        source.require(isSafe(values[values.length - 1]));
      }
    }
    return values[instructions[instructions.length - 1].arguments[0]];
  }

  /** A function such as `exp` on float64 numbers. JavaScript's own would differ from the arrays' in the last digit. */
  #nativeStep(
    source: Source,
    step: Instruction,
    given: readonly Code[],
    all: readonly Instruction[],
  ): Computation | null {
    if (
      given.length > 2 ||
      [step, ...step.arguments.map((at) => all[at])].some(({ dtype }) => dtype !== float64)
    ) {
      return null;
    }
    const loads = given.map((): [string, DType] => ["constant", float64]);
    const program = this.#programs.keep(
      programOf(...loads, [step.operation, float64, ...given.keys()]),
    );
    return {
      value: source.call(
        addon().applyToNumbers,
        source.name(`${source.capture(program)}.handle`),
        ...given,
      ),
    };
  }

  multiply(source: Source, { dtype, sizes, a, b, result }: MatrixProduct): Code {
    const request = new PreparedRequest(source).numbers(dtype.code, 0, ...sizes);
    const native = request.operand(a).operand(b).memory(result).send(addon().matmul);
    if (dtype !== float64) {
      return native;
    }
    const given = [a, b, { memory: result, offset: "0", strides: [] }].flatMap((window) => [
      ...placeCode(source, window, dtype),
      ...window.strides,
    ]);
    return `(${isShort(source, source.product(...sizes), TINY_PRODUCT)} ? ${source.call(multiplyApart, ...sizes, ...given)} : ${native})`;
  }

  count(source: Source, mask: Window, length: Code): Code {
    return new PreparedRequest(source).numbers(length).memoryFrom(mask).send(addon().count);
  }

  compact(
    source: Source,
    dtype: DType,
    windows: readonly (Window | null)[],
    counts: readonly Code[],
  ): Code {
    const request = new PreparedRequest(source).numbers(
      dtype.code,
      ...counts,
      Number(windows[1] === null),
    );
    for (const window of windows) {
      window === null ? request.memory(null) : request.memoryFrom(window);
    }
    return request.send(addon().compact);
  }

  tally(
    source: Source,
    [positions, totals, weights]: readonly (Window | undefined)[],
    [length, bins]: readonly Code[],
  ): Code {
    const request = new PreparedRequest(source).memoryFrom(positions as Window).numbers(length);
    request.memoryFrom(totals as Window).numbers(bins, Number(weights !== undefined));
    return (weights ? request.memoryFrom(weights) : request.memory(null)).send(addon().tally);
  }

  locate(
    source: Source,
    dtype: DType,
    isMaximum: boolean,
    [input, result]: readonly Window[],
    sizes: readonly Code[],
  ): Code {
    const native = new PreparedRequest(source)
      .numbers(dtype.code, Number(isMaximum), ...sizes)
      .operand({ ...input, strides: [`${dtype.itemsize}`] })
      .memoryFrom(result)
      .send(addon().locate);
    if (dtype !== float64) {
      return native;
    }
    const given = [
      `${isMaximum}`,
      ...sizes,
      ...placeCode(source, input, dtype),
      ...placeCode(source, result, int64),
    ];
    return `(${isShort(source, source.product(...sizes), MOST_SCRIPTED, 3)} ? ${source.call(locateApart, ...given)} : ${native})`;
  }
}
