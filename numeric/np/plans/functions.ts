/** The table of the functions and members that plans know. terms.ts lists their names for the compiler. */

import { realOf } from "../../base/dtype.js";
import type { OperationName } from "../../engine/operations.js";
import { copied } from "../../engine/plans/maps.js";
import { decline, type Planner } from "../../engine/plans/planner.js";
import type { Tensor, Value } from "../../engine/plans/values.js";
import { reinterpreted, transposed } from "../../engine/plans/views.js";
import { np } from "../namespace.js";
import * as creation from "./creation.js";
import { appliedUnderMask, clipped, where } from "./elementwise.js";
import { cumulative, fourier, inv, solve } from "./libraries.js";
import { derived } from "./numbers.js";
import { tensorOf, unwrapped } from "./operands.js";
import { outer, product } from "./products.js";
import { concatenate, diff, roll, stack } from "./rearranging.js";
import { REDUCER_NAMES, reduction } from "./reductions.js";
import { UFUNCS, UFUNCS_KEEPING } from "./terms.js";

/** A method's receiver is its first argument. */
export type Rule = (planner: Planner, given: readonly Value[]) => Value;

/** The library's function that a rule stands for. */
export function functionNamed(name: string): unknown {
  return Reflect.get(/^i?fft$/.test(name) ? np.fft : name in np ? np : np.linalg, name);
}

function ufunc(name: string): Rule {
  const { name: operation, nin } = functionNamed(name) as { name: OperationName; nin: number };
  return (planner, given) => {
    const result = given.length === nin ? appliedUnderMask(planner, operation, given) : decline();
    const value = result.kind === "masked" ? result : unwrapped(planner, result);
    if (value.kind !== "plain" || !UFUNCS_KEEPING.has(name)) {
      return value;
    }
    const { origin, floats } = derived(
      "",
      given.filter((each) => each.kind === "plain"),
    );
    return given.every(({ kind }) => kind === "plain")
      ? { ...value, origin, floats, isWhole: false }
      : decline();
  };
}

function alone(rule: (planner: Planner, tensor: Tensor) => Tensor): Rule {
  return (planner, given) =>
    given.length === 1 ? rule(planner, tensorOf(planner, given[0])) : decline();
}

function part(position: number): Rule {
  return alone((planner, tensor) => {
    const dtype = realOf(tensor.dtype);
    return dtype === tensor.dtype
      ? decline()
      : reinterpreted(planner, tensor, dtype, position * dtype.itemsize);
  });
}

export const RULES: ReadonlyMap<string, Rule> = new Map<string, Rule>([
  ...[...UFUNCS].map((name) => [name, ufunc(name)] as const),
  ...REDUCER_NAMES.map((name) => [name, reduction(name)] as const),
  ...Object.entries<Rule>({
    where,
    clip: (planner, given) => unwrapped(planner, clipped(planner, given)),
    dot: product,
    matmul: product,
    outer,
    roll,
    diff,
    concatenate,
    stack,
    cumsum: cumulative("add"),
    cumprod: cumulative("multiply"),
    fft: fourier(true),
    ifft: fourier(false),
    solve,
    inv,
    copy: alone(copied),
    astype: creation.astype,
    array: creation.array,
    zeros: creation.filler(0),
    ones: creation.filler(1),
    zeros_like: creation.likeFiller(0),
    ones_like: creation.likeFiller(1),
    eye: creation.eye,
    arange: creation.arange,
    complex: creation.complex,
    T: alone(transposed),
    real: part(0),
    imag: part(1),
  }),
]);
