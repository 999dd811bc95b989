/**
 * Float64 arithmetic on a few elements, in JavaScript, since that takes less time than a call into
 * the addon. IEEE 754 fixes each of these results, so they are the native loops' own.
 */

import type { Instruction } from "./backend.js";
import { float64 } from "./dtype.js";
import type { Allocation } from "./graph.js";
import { NDArray } from "./ndarray.js";
import { withoutLiteral } from "./scalar.js";
import { type Shape, sizeOf } from "./shape.js";

const MOST_ELEMENTS = 96;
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

/** One operation, on the operands at two positions. */
export interface TinyLoop {
  readonly operation: number;
  readonly first: number;
  readonly second: number;
}

/** `loads` and `constants` give the operand of each such instruction. Null unless there is one step to do. */
export function tinyLoopFor(
  instructions: readonly Instruction[],
  loads: readonly number[],
  constants: readonly number[],
): TinyLoop | null {
  const [unreadLoads, unreadConstants] = [[...loads], [...constants]];
  const operands = instructions.map(({ operation }) =>
    operation === "constant"
      ? unreadConstants.shift()
      : operation === "load"
        ? unreadLoads.shift()
        : -1,
  );
  const step = instructions[loads.length + constants.length];
  const operation = OPERATIONS.indexOf(step.operation);
  const first = operands[step.arguments[0]] ?? -1;
  const second = operands[step.arguments.at(-1) ?? 0] ?? -1;
  const suits =
    instructions.length <= loads.length + constants.length + 2 &&
    instructions.every(({ dtype }) => dtype === float64) &&
    Math.min(operation, first, second) >= 0;
  return suits ? { operation, first, second } : null;
}

/** Where an operand's elements are, counted in elements. */
class Grid {
  readonly #constant = new Float64Array(1);
  numbers: Float64Array = this.#constant;
  start = 0;
  down = 0;
  across = 0;

  /** False for an array that JavaScript cannot reach. */
  aim(operand: unknown): boolean {
    if (!(operand instanceof NDArray)) {
      this.#constant[0] = Number(withoutLiteral(operand));
      this.numbers = this.#constant;
      this.start = 0;
      this.down = 0;
      this.across = 0;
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

const left = new Grid();
const right = new Grid();
const target = new Grid();

/** The arrays must be computed, and broadcast to `shape`. False, with nothing done, if the loop does not suit them. */
export function runTiny(
  { operation, first, second }: TinyLoop,
  given: readonly unknown[],
  result: NDArray,
  shape: Shape,
): boolean {
  const rank = shape.length;
  if (rank > 2 || sizeOf(shape) > MOST_ELEMENTS) {
    return false;
  }
  if (!left.aim(given[first]) || !right.aim(given[second]) || !target.aim(result)) {
    return false;
  }
  const rows = rank > 1 ? shape[0] : 1;
  const columns = rank > 0 ? shape[rank - 1] : 1;
  const { numbers: xs, across: xStep } = left;
  const { numbers: ys, across: yStep } = right;
  const { numbers: results, across: step } = target;
  for (let row = 0; row < rows; row++) {
    let x = left.start + row * left.down;
    let y = right.start + row * right.down;
    let to = target.start + row * target.down;
    for (let column = 0; column < columns; column++, x += xStep, y += yStep, to += step) {
      results[to] = compute(operation, xs[x], ys[y]);
    }
  }
  return true;
}
