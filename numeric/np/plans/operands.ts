/** Turns the values of a statement into what an operation takes, and its result into what a user gets. */

import { Complex } from "../../base/complex.js";
import { type DType, int32, int64, isInexact, toDType } from "../../base/dtype.js";
import { packedLayout } from "../../base/layout.js";
import { Literal } from "../../base/scalar.js";
import { Storage } from "../../engine/graph.js";
import { NDArray } from "../../engine/ndarray.js";
import { FLOAT, handover } from "../../engine/origin.js";
import { codeOfPlain, elementOf } from "../../engine/plans/maps.js";
import { decline, type Planner } from "../../engine/plans/planner.js";
import { arrayResult } from "../../engine/plans/results.js";
import { compacted } from "../../engine/plans/selections.js";
import { type Code, list, literal } from "../../engine/plans/source.js";
import type { Plain, Tensor, Value } from "../../engine/plans/values.js";

export function tensorOf(planner: Planner, value: Value | undefined): Tensor {
  if (value?.kind === "masked") {
    return compacted(planner, value);
  }
  return value?.kind === "tensor" ? value : decline();
}

/** An operation's result, which is a plain value where NumPy gives a scalar. */
export function unwrapped(planner: Planner, tensor: Tensor): Tensor | Plain {
  return tensor.shape.length === 0 ? elementOf(planner, tensor) : tensor;
}

/** The code of what a user gets. A plain value leaves its origin in `handover`, as an element does. */
export function resultOf(planner: Planner, value: Value): Code {
  if (value.kind === "list") {
    return list(value.items.map((item) => arrayResult(planner, tensorOf(planner, item))));
  }
  if (value.kind !== "plain") {
    return arrayResult(planner, tensorOf(planner, value));
  }
  planner.add(`${planner.capture(handover)}.result = ${value.origin};`);
  return codeOfPlain(planner, value);
}

/** A position, a bound or a count. */
export function integerOf(planner: Planner, value: Value | undefined): Code {
  if (value?.kind !== "plain" || value.type !== "number") {
    decline();
  }
  const { known, parts } = value;
  if (known !== undefined) {
    return (known | 0) === known ? literal(known | 0) : decline();
  }
  const integer = planner.name(`${parts[0]} | 0`);
  planner.require(`${integer} === ${parts[0]}`);
  return integer;
}

export function knownNumber(value: Value): number {
  return value.kind === "plain" && Number.isInteger(value.known)
    ? (value.known as number) + 0
    : decline();
}

export function knownAxis(value: Value, rank: number): number {
  const axis = knownNumber(value);
  return axis < -rank || axis >= rank ? decline() : axis < 0 ? axis + rank : axis;
}

/** A list's items, or the one value that stands for a list. */
export function itemsOf(value: Value): readonly Value[] {
  return value.kind === "list" ? value.items : [value];
}

/** Distinct axes, of which there is at least one. */
export function knownAxes(value: Value, rank: number): number[] {
  const axes = itemsOf(value).map((item) => knownAxis(item, rank));
  return axes.length > 0 && new Set(axes).size === axes.length ? axes : decline();
}

export function knownDType(value: Value): DType {
  return value.kind === "fixed" ? toDType(value.value) : decline();
}

/** Names optional arguments, as `bind` does. Those that are null are left out, and any other name declines. */
export function bound<const Name extends string>(
  given: readonly Value[],
  positional: readonly Name[],
  keywordOnly: readonly Name[] = [],
): Partial<Record<Name, Value>> {
  const last = given.at(-1);
  const options = last?.kind === "options" ? last.entries : undefined;
  const values = options === undefined ? given : given.slice(0, -1);
  const entries = [
    ...values.map((value, at) => [positional[at], value] as const),
    ...(options ?? []),
  ];
  const names: readonly string[] = [...positional, ...keywordOnly];
  if (
    new Set(entries.map(([name]) => name)).size < entries.length ||
    entries.some(([name]) => !names.includes(name))
  ) {
    decline();
  }
  return Object.fromEntries(
    entries.filter(([, value]) => value.kind !== "fixed" || value.value !== null),
  ) as Partial<Record<Name, Value>>;
}

export function modelOf(dtype: DType): NDArray {
  const storage = new Storage(packedLayout([1], dtype.itemsize), dtype);
  return new NDArray(storage, dtype, storage.layout, null, true);
}

function modelOfNumber(planner: Planner, value: Plain, mayBeInt: boolean): unknown {
  const { spelling, origin, floats, parts } = value;
  if (spelling !== undefined) {
    return new Literal(1, spelling);
  }
  if (!mayBeInt) {
    return 0.5;
  }
  if (value.isWhole) {
    return 1;
  }
  const isFloat = origin & FLOAT ? "1" : `(floats & ${floats}) !== 0 ? 1 : 0`;
  const choice = planner.choose(`Number.isSafeInteger(${parts[0]}) ? (${isFloat}) : 2`);
  return [1, new Literal(1, "named float"), 0.5][choice];
}

/**
 * Stand-ins that NumPy's rules for dtypes take for these operands. Where it matters whether a number is whole,
 * that becomes a choice of the plan's. `wantsIntegers` says that it matters whatever the arrays are.
 */
export function modelsOf(
  planner: Planner,
  operands: readonly (Tensor | Plain)[],
  wantsIntegers: boolean,
): unknown[] {
  const dtypes = operands.flatMap((operand) => (operand.kind === "tensor" ? operand.dtype : []));
  const mayBeInt =
    wantsIntegers ||
    (!dtypes.some(isInexact) && (dtypes.includes(int64) || dtypes.includes(int32)));
  return operands.map((operand) => {
    if (operand.kind === "tensor") {
      return modelOf(operand.dtype);
    }
    const others = { boolean: true, bigint: 1n, complex: new Complex(1, 1) };
    return operand.type === "number"
      ? modelOfNumber(planner, operand, mayBeInt)
      : others[operand.type];
  });
}
