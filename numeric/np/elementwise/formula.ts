/** Several operations on small arrays as one launch, with the result that they give one by one. */

import type { DType } from "../../base/dtype.js";
import { runDirectly, type Shortcut } from "../../engine/direct.js";
import { cast, type Node, Storage } from "../../engine/graph.js";
import { NDArray } from "../../engine/ndarray.js";
import { OPERATIONS, type OperationName, SHORT_POWERS } from "../../engine/operations.js";
import type { Plan } from "../../engine/recipe.js";
import { planFor, variantFor } from "./ufunc.js";

/** A number stands for the input at that position. Each input is used once. */
export interface Step {
  readonly name: OperationName;
  readonly operands: readonly (Step | number)[];
}

interface Part {
  /** Has the dtype of the value, or is the value. */
  readonly model: unknown;
  readonly build: (inputs: Node[]) => Node;
}

/** The variants of more powers would not fit in one number. */
const MOST_POWERS = 12;

function modelOf(dtype: DType): NDArray {
  const storage = new Storage([1], dtype);
  return new NDArray(storage, dtype, storage.layout, null, true);
}

function planFormula(root: Step, given: readonly unknown[], out: NDArray | null): Plan | null {
  const dtypes: DType[] = [];
  const planPart = (term: Step | number, target: NDArray | null): Part | null => {
    if (typeof term === "number") {
      return { model: given[term], build: (inputs) => inputs[term] };
    }
    const parts = term.operands.flatMap((operand) => planPart(operand, null) ?? []);
    const models = parts.map(({ model }) => model);
    const plan =
      parts.length === term.operands.length
        ? planFor(term.name, models, target, variantFor(term.name, models[1]))
        : null;
    if (plan === null) {
      return null;
    }
    term.operands.forEach((operand, at) => {
      if (typeof operand === "number") {
        dtypes[operand] = plan.dtypes[at];
      }
    });
    return {
      model: modelOf(OPERATIONS[term.name].output(plan.dtypes[0])),
      build: (inputs) =>
        plan.build(parts.map(({ build }, at) => cast(build(inputs), plan.dtypes[at]))),
    };
  };
  try {
    const whole = planPart(root, out);
    return whole && { dtypes, build: whole.build };
  } catch {
    // Taken one by one, the steps throw for the first fault, which may be another than this.
    return null;
  }
}

function stepsOf(term: Step | number): Step[] {
  return typeof term === "number" ? [] : [term, ...term.operands.flatMap(stepsOf)];
}

function isBroadcast(given: readonly unknown[]): boolean {
  const arrays = given.filter((value) => value instanceof NDArray);
  return arrays.some(({ size }) => size !== arrays[0].size);
}

/** Each step must have an array with axes among its operands, since a 0-d result would become a weak scalar. */
export class Formula {
  readonly #shortcut: Shortcut;
  readonly #exponents: readonly (Step | number)[];
  readonly #hasRemainder: boolean;

  constructor(root: Step) {
    const steps = stepsOf(root);
    this.#shortcut = { plan: planFormula.bind(null, root), recipes: new Map(), isFused: true };
    this.#exponents = steps
      .filter(({ name }) => name === "power")
      .map(({ operands }) => operands[1]);
    this.#hasRemainder = steps.some(({ name }) => name === "remainder");
  }

  /** Null, with nothing done, where the steps should be taken one by one. */
  run(given: readonly unknown[], out: NDArray | null): NDArray | null {
    let variant = 0;
    let isCostly = this.#hasRemainder;
    for (const exponent of this.#exponents) {
      const own = typeof exponent === "number" ? variantFor("power", given[exponent]) : 0;
      variant = variant * (SHORT_POWERS.length + 1) + own;
      isCostly ||= own === 0;
    }
    // A step on a row would be repeated for every row of the result.
    const isWasteful = isCostly && isBroadcast(given);
    return isWasteful || this.#exponents.length > MOST_POWERS || out?.writeable === false
      ? null
      : runDirectly(this.#shortcut, given, out, variant);
  }
}
