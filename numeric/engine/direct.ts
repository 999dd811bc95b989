/**
 * Work on small arrays that skips the graph. On ten elements, building and lowering nodes
 * costs several times as much as the launch.
 */

import { DTYPES, type DType, isInteger } from "../base/dtype.js";
import { broadcastStrides, byteRange, inStep, rangesMeet } from "../base/layout.js";
import {
  convertScalar,
  fitsInteger,
  Literal,
  type Scalar,
  withoutLiteral,
} from "../base/scalar.js";
import { broadcastsTo, commonShape, type Shape, sameShape, sizeOf } from "../base/shape.js";
import type { Launch, Operand } from "./backend.js";
import { currentBackend } from "./device.js";
import type { Allocation } from "./graph.js";
import { heap } from "./heap.js";
import { counters } from "./kernel.js";
import { spend } from "./lifetime.js";
import { NDArray } from "./ndarray.js";
import { makeRecipe, type Plan, type Recipe } from "./recipe.js";
import { settings } from "./scheduler.js";
import { runTiny } from "./tiny.js";
import { listeners } from "./trace.js";
import { allocateArray } from "./values.js";

export interface Shortcut {
  /**
   * Is asked once for each form: the dtypes of the arrays, the kinds of the scalars, and the
   * variant. So it must look at nothing else. Null leaves that form to the graph.
   */
  readonly plan: (given: readonly unknown[], out: NDArray | null, variant: number) => Plan | null;
  readonly recipes: Map<number | string, Recipe | null>;
  /** It has several operations. Only the CPU runs those, since a GPU would compile each. */
  readonly isFused?: boolean;
}

/** In a form, these follow the codes of the dtypes. */
const [NOTHING, WHOLE, FRACTION, BIGINT, BOOLEAN] = [16, 17, 18, 19, 20];
const LITERALS: Record<Literal["kind"], number> = { int: 21, float: 22, "named float": 23 };
const CODES = 24;

/** One more code still leaves this a safe integer. */
const LONGEST_FORM = 2 ** 48;

function scalarCode(value: unknown): number {
  switch (typeof value) {
    case "number":
      return Number.isSafeInteger(value) ? WHOLE : FRACTION;
    case "bigint":
      return BIGINT;
    case "boolean":
      return BOOLEAN;
    default:
      return value instanceof Literal ? LITERALS[value.kind] : NOTHING;
  }
}

/** The array's memory, if it is computed, ordinary, on the current device, and nobody needs to see its use. */
export function readyMemory({ storage: { allocation, pending } }: NDArray): Allocation | null {
  return pending === null &&
    allocation?.backend === currentBackend() &&
    allocation.home === null &&
    allocation.spread === null &&
    listeners.recorder === null &&
    heap.holding === null
    ? allocation
    : null;
}

/** A write is never deferred, and a fused shortcut has already got most of what deferral gives. */
function isSmall(shape: Shape, isWrite: boolean, isFused: boolean): boolean {
  const size = sizeOf(shape);
  if (currentBackend().name !== "cpu") {
    return size > 0 && size < settings.deferSize && !isFused;
  }
  return size > 0 && size < (isWrite || isFused ? settings.directSize : settings.deferSize);
}

export function operandFor({ storage, layout }: NDArray, shape: Shape): Operand {
  const { memory } = storage.allocation as Allocation;
  return { memory, offset: layout.offset, strides: broadcastStrides(layout, shape) };
}

/** Null if an integer does not fit, which is an error or a special case. */
function constantsFor(recipe: Recipe, given: readonly unknown[]): Launch["constants"] | null {
  const constants: Launch["constants"][number][] = [];
  for (const own of recipe.constants) {
    const { dtype, position } = own;
    const value = position < 0 ? own.value : (withoutLiteral(given[position]) as Scalar);
    if (
      isInteger(dtype) &&
      !fitsInteger(typeof value === "bigint" ? value : Number(value), dtype)
    ) {
      return null;
    }
    constants.push({ dtype, value: convertScalar(value, dtype) });
  }
  return constants;
}

function launch(
  recipe: Recipe,
  given: readonly unknown[],
  result: NDArray,
  isInPlace: boolean,
): boolean {
  const { shape } = result.layout;
  if (recipe.loop === null || !runTiny(recipe.loop, given, result, shape)) {
    const constants = constantsFor(recipe, given);
    if (constants === null) {
      return false;
    }
    const operands: Operand[] = [];
    for (const position of recipe.loads) {
      operands.push(operandFor(given[position] as NDArray, shape));
    }
    operands.push(operandFor(result, shape));
    const { instructions, key } = recipe;
    currentBackend().run({
      instructions,
      key,
      shape,
      operands,
      constants,
      isInPlace,
      reduction: undefined,
    });
  }
  counters.kernels++;
  return true;
}

/** Whether writing `out` could change an element of `operand` before it is read. */
function isEndangered(operand: unknown, out: NDArray): boolean {
  if (
    !(operand instanceof NDArray) ||
    operand.storage.allocation !== out.storage.allocation ||
    inStep(operand, out)
  ) {
    return false;
  }
  return rangesMeet(
    byteRange(operand.layout, operand.itemsize),
    byteRange(out.layout, out.itemsize),
  );
}

function launchInto(recipe: Recipe, given: readonly unknown[], out: NDArray): boolean {
  out.storage.isBlank = false;
  for (const operand of given) {
    if (isEndangered(operand, out)) {
      const aside = allocateArray(out.layout.shape, out.dtype);
      const isDone = launch(recipe, given, aside, false) && assignDirectly(out, aside);
      spend(aside);
      return isDone;
    }
  }
  return launch(recipe, given, out, true);
}

/**
 * Computes from arrays and scalars into `out`, which must be writeable, or else into a new array.
 * Null, with nothing done, where the graph is needed: also for operands that it will refuse.
 */
export function runDirectly(
  { plan, recipes, isFused = false }: Shortcut,
  given: readonly unknown[],
  out: NDArray | null,
  variant: number,
): NDArray | null {
  let shape = out === null ? null : out.layout.shape;
  let form = variant * CODES + (out === null ? NOTHING : out.dtype.code);
  let overflow = "";
  for (const operand of given) {
    let code: number;
    if (operand instanceof NDArray) {
      const own = operand.layout.shape;
      if (shape === null) {
        shape = own;
      } else if (!sameShape(own, shape) && !broadcastsTo(own, shape)) {
        shape = out === null ? commonShape([shape, own]) : null;
      }
      code = shape === null || readyMemory(operand) === null ? NOTHING : operand.dtype.code;
    } else {
      code = scalarCode(operand);
    }
    if (code === NOTHING) {
      return null;
    }
    if (form > LONGEST_FORM) {
      overflow += `${form} `;
      form = 1;
    }
    form = form * CODES + code;
  }
  if (
    shape === null ||
    !isSmall(shape, out !== null, isFused) ||
    (out !== null && readyMemory(out)?.readers.length !== 0)
  ) {
    return null;
  }
  const key = overflow === "" ? form : overflow + form;
  let recipe = recipes.get(key);
  if (recipe === undefined) {
    const planned = plan(given, out, variant);
    recipe = planned === null ? null : makeRecipe(planned, given);
    recipes.set(key, recipe);
  }
  if (recipe === null) {
    return null;
  }
  if (out !== null) {
    return launchInto(recipe, given, out) ? out : null;
  }
  const result = allocateArray(shape, recipe.output);
  return launch(recipe, given, result, false) ? result : null;
}

const ASSIGNMENT: Shortcut = {
  plan: (_, out) => out && { dtypes: [out.dtype], build: ([value]) => value },
  recipes: new Map(),
};

/** Writes an array or a scalar, converted to the target's dtype. */
export function assignDirectly(target: NDArray, value: NDArray | Scalar): boolean {
  return runDirectly(ASSIGNMENT, [value], target, 0) !== null;
}

/** A new array of one value. */
export function fillDirectly(shape: Shape, value: Scalar, dtype: DType): NDArray | null {
  const result = isSmall(shape, false, false) ? allocateArray(shape, dtype) : null;
  return result !== null && assignDirectly(result, value) ? result : null;
}

const CONVERSION: Shortcut = {
  plan: (_, __, code) => ({
    dtypes: DTYPES.filter((dtype) => dtype.code === code),
    build: ([value]) => value,
  }),
  recipes: new Map(),
};

export function convertDirectly(array: NDArray, dtype: DType): NDArray | null {
  return runDirectly(CONVERSION, [array], null, dtype.code);
}
