/**
 * Runs a short loop as generated JavaScript, which starts sooner than a call into the addon does. The
 * function gives false, with no array changed, where JavaScript's numbers would not do.
 */

import { type DType, float32, int32, int64 } from "../../base/dtype.js";
import { allAxes } from "../../base/shape.js";
import type { Instruction } from "../../engine/backend.js";
import type { Loop } from "../../engine/plans/executor.js";
import { CHANGING, type Code, compiled, PADDING, Source } from "../../engine/plans/source.js";
import {
  combinedCode,
  computationOf,
  hasScriptTypes,
  isSafe,
  loadCode,
  narrowed,
  shiftOf,
  storeCode,
  viewNameOf,
} from "./elements.js";
import { journal, staging } from "./journal.js";

/** It takes the shape; a typed array, an offset and strides for each operand and a reduction's result; and the constants. */
export type Script = (...given: never[]) => boolean;

const MOST_AXES = 4;
const MOST_SCRIPTS = 1024;
/** From this length on, a row of native/cpu/kernels/reductions.cpp has more than `LANES` running totals. */
export const LONG_ROW = 128;
const LANES = 8;

const TOUCHING = new Set(["load", "index", "gather", "store"]);

/** A copy goes as integers, since a float32 NaN would not pass through a JavaScript number unchanged. */
export function carriedTypes({ instructions }: Loop): readonly Instruction[] {
  const isCopy = instructions.every(
    ({ operation, dtype }) => dtype === float32 && /^(?:load|cast|store)$/.test(operation),
  );
  return isCopy ? instructions.map((step) => ({ ...step, dtype: int32 })) : instructions;
}

/** The instruction that each operand belongs to. */
export function operandSteps(instructions: readonly Instruction[]): Instruction[] {
  return instructions.filter(({ operation }) => TOUCHING.has(operation));
}

class ScriptWriter extends Source {
  readonly #loop: Loop;
  readonly #steps: readonly Instruction[];
  readonly #operands: readonly Instruction[];
  readonly #last: Instruction;
  readonly #axes: readonly number[];
  readonly #staging: Code;

  constructor(loop: Loop) {
    super();
    this.#loop = loop;
    this.#steps = carriedTypes(loop);
    this.#operands = operandSteps(this.#steps);
    this.#last = this.#steps[this.#steps.length - 1];
    this.#axes = allAxes(loop.shape.length);
    const name = viewNameOf(this.#last.dtype) ?? "u8";
    this.#staging = this.capture(staging[name] ?? staging.open(name));
  }

  write(): Script | null {
    const { reduction, isInPlace, constants } = this.#loop;
    const isStaged = isInPlace || reduction !== undefined;
    const body = this.#body();
    if (body === null) {
      return null;
    }
    const { dtype, arguments: positions } = this.#last;
    const value = `x${positions[0]}`;
    const all = allAxes(this.#operands.length);
    const output = all.length - 1;
    this.#prepare();
    if (reduction !== undefined) {
      const { first, last } = reduction;
      const order = [
        ...this.#axes.toSpliced(first, last - first),
        ...this.#axes.slice(first, last),
      ];
      this.add(this.#nest(order, all, `${body} ${this.capture(totals)}[next++] = ${value};`));
      this.#fold(this.#axes.slice(first, last).map((axis) => `n${axis}`));
    } else if (isStaged) {
      const step = `${storeCode(this.#staging, "next", dtype, value)} next += ${wordsOf(dtype)};`;
      this.add(this.#nest(this.#axes, all.slice(0, -1), `${body} ${step}`));
      this.#commit(output);
    } else {
      const step = storeCode(`m${output}`, `p${output}`, dtype, value);
      this.add(this.#nest(this.#axes, all, `${body} ${step}`));
    }
    const parameters = [
      ...this.#axes.map((axis) => `n${axis}`),
      ...all.flatMap((at) => [`m${at}`, `o${at}`, ...this.#axes.map((axis) => `s${at}_${axis}`)]),
      ...(reduction === undefined ? [] : ["result", "place"]),
      ...constants.map((_, at) => `k${at}`),
    ];
    const text = `return (function loop(${parameters}) {\n${PADDING}\n${this.parts().texts[CHANGING]}\nreturn true;\n});`;
    return compiled("loop.js", text, this.captured);
  }

  /** Turns bytes into positions in the typed arrays, and rounds the constants. */
  #prepare(): void {
    this.#operands.forEach(({ operation, dtype }, at) => {
      const shift = operation === "index" || operation === "gather" ? 0 : shiftOf(dtype);
      for (const name of [`o${at}`, ...this.#axes.map((axis) => `s${at}_${axis}`)]) {
        this.add(operation === "index" ? "" : `${name} >>= ${shift};`);
      }
    });
    this.#loop.constants.forEach(({ dtype }, at) => {
      this.add(`k${at} = ${narrowed(`+k${at}`, dtype)};`);
    });
    this.add("let next = 0;");
  }

  /** Loops over the axes in this order, inside which `pN` is the position of operand N. */
  #nest(order: readonly number[], operands: readonly number[], body: string): string {
    const position = (at: number, level: number): Code =>
      level < 0 ? `o${at}` : level === order.length - 1 ? `p${at}` : `p${at}_${level}`;
    const heads = order.map((axis, level) => {
      const starts = operands.map((at) => `${position(at, level)} = ${position(at, level - 1)}`);
      const steps = operands.map((at) => `${position(at, level)} += s${at}_${axis}`);
      return `for (let ${[`i${level} = n${axis}`, ...starts]}; i${level} > 0; ${[`i${level}--`, ...steps]})`;
    });
    const fixed = order.length > 0 ? [] : operands.map((at) => `const p${at} = o${at};`);
    return `${heads.join("\n")} {\n${fixed.join("")}${body}\n}`;
  }

  /** All the steps but the last. Step N's value is `xN`. */
  #body(): string | null {
    const lines: string[] = [];
    let [operand, constant] = [0, 0];
    for (const [position, step] of this.#steps.slice(0, -1).entries()) {
      const { operation, dtype } = step;
      const given = step.arguments.map((at) => `x${at}`);
      const at = TOUCHING.has(operation) ? operand++ : -1;
      const mayOverflow = dtype === int64;
      const computation =
        operation === "constant"
          ? { value: `k${constant++}` }
          : operation === "index"
            ? { value: `p${at}` }
            : operation === "load"
              ? { value: loadCode(`m${at}`, `p${at}`, dtype), mayOverflow }
              : operation === "gather"
                ? {
                    value: loadCode(
                      `m${at}`,
                      `((o${at} + ${given[0]}) >> ${shiftOf(dtype)})`,
                      dtype,
                    ),
                    mayOverflow,
                  }
                : computationOf(step, given, this.#steps[step.arguments.at(-1) as number].dtype);
      if (computation === null) {
        return null;
      }
      lines.push(
        "needs" in computation && computation.needs
          ? `if (!(${computation.needs})) return false;`
          : "",
        `const x${position} = ${computation.value};`,
        computation.mayOverflow ? `if (!(${isSafe(`x${position}`)})) return false;` : "",
      );
    }
    return lines.join("\n");
  }

  /** Copies the staged elements to their array; see journal.ts. */
  #commit(output: number): void {
    const words = wordsOf(this.#last.dtype);
    const note = this.capture(journal);
    const layout = [
      `o${output}`,
      words,
      this.#axes.length,
      ...this.#axes.flatMap((axis) => [`n${axis}`, `s${output}_${axis}`]),
    ];
    const copies = allAxes(words).map(
      (word) => `m${output}[p${output} + ${word}] = ${this.#staging}[next++];`,
    );
    this.add(
      layout.map((value, at) => `${this.capture(journal.layout)}[${at}] = ${value};`).join(" "),
    );
    this.add(`${note}.source = ${this.#staging}; ${note}.target = m${output}; next = 0;`);
    this.add(this.#nest(this.#axes, [output], copies.join(" ")));
    this.add(`${note}.target = null;`);
  }

  /** Combines each row of `totals` in the order that the native loops take. */
  #fold(extents: readonly Code[]): void {
    const { operation, dtype } = this.#last;
    const combiner = operation.slice("reduce_".length);
    const values = this.capture(totals);
    const join = (into: Code, value: Code): string =>
      `other = ${value}; ${into} = ${combinedCode(combiner, into, "other", dtype)};` +
      (dtype === int64 ? `if (!(${isSafe(into)})) return false;` : "");
    const lanes = allAxes(LANES);
    const halves = [4, 2, 1].flatMap((half) =>
      lanes.slice(0, half).map((lane) => join(`t${lane}`, `t${lane + half}`)),
    );
    this.add(`const length = ${["1", ...extents].join(" * ")};
      place >>= ${shiftOf(dtype)};
      for (let start = 0; start < next; start += length, place += ${wordsOf(dtype)}) {
        const end = start + length;
        let at = start + 1, t0 = ${values}[start], other = t0;
        if (length >= ${LANES}) {
          let ${lanes.slice(1).map((lane) => `t${lane} = ${values}[start + ${lane}]`)};
          for (at = start + ${LANES}; at + ${LANES} <= end; at += ${LANES}) {
            ${lanes.map((lane) => join(`t${lane}`, `${values}[at + ${lane}]`)).join("\n")}
          }
          ${halves.join("\n")}
        }
        for (; at < end; at++) { ${join("t0", `${values}[at]`)} }
        ${combiner === "add" ? "t0 += 0;" : ""}
        ${storeCode("result", "place", dtype, "t0")}
      }`);
  }
}

const totals = new Float64Array(LONG_ROW);

function wordsOf(dtype: DType): number {
  return dtype === int64 ? 2 : 1;
}

const scripts = new Map<string, Script | null>();

/** Null for a loop that only the addon can run. */
export function scriptFor(loop: Loop): Script | null {
  const { instructions, shape, isInPlace, reduction } = loop;
  const isScatter = instructions[instructions.length - 1].operation === "scatter";
  if (shape.length > MOST_AXES || isScatter || !hasScriptTypes(instructions)) {
    return null;
  }
  const key = [shape.length, isInPlace, reduction?.first, reduction?.last, loop.key].join();
  if (!scripts.has(key)) {
    if (scripts.size === MOST_SCRIPTS) {
      scripts.clear();
    }
    scripts.set(key, new ScriptWriter(loop).write());
  }
  return scripts.get(key) ?? null;
}
