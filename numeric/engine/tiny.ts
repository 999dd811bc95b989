/**
 * Float64 arithmetic on a few elements, in JavaScript, since that takes less time than a call into
 * the addon. IEEE 754 fixes each of these results, so they are the native loops' own.
 */

import { float64 } from "../base/dtype.js";
import { withoutLiteral } from "../base/scalar.js";
import { type Shape, sizeOf } from "../base/shape.js";
import type { Instruction } from "./backend.js";
import type { Allocation } from "./graph.js";
import { NDArray } from "./ndarray.js";

/** Elements times steps. */
const MOST_WORK = 96;
const MOST_STEPS = 8;
/** In the order of `compute`. */
const OPERATIONS = [
  "store",
  "add",
  "subtract",
  "multiply",
  "divide",
  "negative",
  "absolute",
  "sqrt",
];

function compute(operation: number, x: number, y: number): number {
  switch (operation) {
    case 0:
      return x;
    case 1:
      return x + y;
    case 2:
      return x - y;
    case 3:
      return x * y;
    case 4:
      return x / y;
    case 5:
      return -x;
    case 6:
      return Math.abs(x);
    default:
      return Math.sqrt(x);
  }
}

/** One operation. Each number is the place of a value among the program's instructions. */
interface Step {
  readonly operation: number;
  readonly first: number;
  readonly second: number;
  readonly place: number;
}

export interface TinyLoop {
  /** For each load and constant, its operand's position. */
  readonly inputs: readonly { readonly position: number; readonly place: number }[];
  /** The last gives the result. */
  readonly steps: readonly Step[];
}

/** `loads` and `constants` give the operand of each such instruction. Null for any other kind of program. */
export function tinyLoopFor(
  instructions: readonly Instruction[],
  loads: readonly number[],
  constants: readonly number[],
): TinyLoop | null {
  const unread: Record<string, number[]> = { load: [...loads], constant: [...constants] };
  const inputs: TinyLoop["inputs"][number][] = [];
  const steps: Step[] = [];
  instructions.forEach(({ operation, arguments: [first, second = first] }, place) => {
    if (operation in unread) {
      inputs.push({ position: unread[operation].shift() ?? -1, place });
    } else if (operation !== "store" || steps.length === 0) {
      steps.push({ operation: OPERATIONS.indexOf(operation), first, second, place });
    }
  });
  const suits =
    steps.length <= MOST_STEPS &&
    instructions.every(({ dtype }) => dtype === float64) &&
    inputs.every(({ position }) => position >= 0) &&
    steps.every(({ operation }) => operation >= 0);
  return suits ? { inputs, steps } : null;
}

/** Where an operand's elements are, counted in elements. */
class Grid {
  readonly #own = new Float64Array(MOST_WORK);
  numbers: Float64Array = this.#own;
  start = 0;
  down = 0;
  across = 0;

  useOwn(down: number, across: number): this {
    this.numbers = this.#own;
    this.start = 0;
    this.down = down;
    this.across = across;
    return this;
  }

  /** False for an array that JavaScript cannot reach. */
  aim(operand: unknown): boolean {
    if (!(operand instanceof NDArray)) {
      this.#own[0] = Number(withoutLiteral(operand));
      this.useOwn(0, 0);
      return true;
    }
    const { shape, strides, offset } = operand.layout;
    const { memory } = operand.storage.allocation as Allocation;
    const rank = shape.length;
    const across = rank > 0 && shape[rank - 1] > 1 ? strides[rank - 1] : 0;
    const down = rank > 1 && shape[0] > 1 ? strides[0] : 0;
    if (!(memory instanceof Float64Array) || ((offset | across | down) & 7) !== 0) {
      return false;
    }
    this.numbers = memory;
    this.start = offset >> 3;
    this.down = down >> 3;
    this.across = across >> 3;
    return true;
  }
}

/** One for each step and each input. */
const grids = Array.from({ length: 2 * MOST_STEPS + 1 }, () => new Grid());
const target = new Grid();

function runStep(
  { operation, first, second }: Step,
  into: Grid,
  rows: number,
  columns: number,
): void {
  const left = grids[first];
  const right = grids[second];
  const { numbers: xs, across: xStep } = left;
  const { numbers: ys, across: yStep } = right;
  const { numbers: results, across: step } = into;
  for (let row = 0; row < rows; row++) {
    let x = left.start + row * left.down;
    let y = right.start + row * right.down;
    let to = into.start + row * into.down;
    for (let column = 0; column < columns; column++, x += xStep, y += yStep, to += step) {
      results[to] = compute(operation, xs[x], ys[y]);
    }
  }
}

/** The arrays must be computed, and broadcast to `shape`. False, with nothing done, if the loop does not suit them. */
export function runTiny(
  { inputs, steps }: TinyLoop,
  given: readonly unknown[],
  result: NDArray,
  shape: Shape,
): boolean {
  const rank = shape.length;
  if (rank > 2 || sizeOf(shape) * steps.length > MOST_WORK || !target.aim(result)) {
    return false;
  }
  for (const { position, place } of inputs) {
    if (!grids[place].aim(given[position])) {
      return false;
    }
  }
  const rows = rank > 1 ? shape[0] : 1;
  const columns = rank > 0 ? shape[rank - 1] : 1;
  const last = steps.length - 1;
  for (let at = 0; at < last; at++) {
    runStep(steps[at], grids[steps[at].place].useOwn(columns, 1), rows, columns);
  }
  runStep(steps[last], target, rows, columns);
  return true;
}
