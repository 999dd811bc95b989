/** Plans JavaScript's own operators and `Math` on plain values. Where a cell would warn, the plan gives up. */

import { FLOAT, UNSIGNED } from "../../engine/origin.js";
import { decline, type Planner } from "../../engine/plans/planner.js";
import { type Code, literal } from "../../engine/plans/source.js";
import { type Plain, plain, type Value } from "../../engine/plans/values.js";
import { MATH, MATH_KEEPING, MATH_ROUNDINGS } from "./terms.js";

export function isReal(value: Value): value is Plain {
  return value.kind === "plain" && (value.type === "number" || value.type === "boolean");
}

export function writtenNumber(known: number, spelling: "int" | "float"): Plain {
  return { ...plain("number", literal(known), spelling === "float" ? FLOAT : 0), known, spelling };
}

/** A number with the origins of all the operands. */
export function derived(code: Code, operands: readonly Plain[], own = 0): Plain {
  const origin = operands.reduce((bits, operand) => bits | operand.origin, own);
  const floats = operands.reduce((bits, operand) => bits | operand.floats, 0);
  return plain("number", code, origin, floats);
}

function fitsWord(code: Code): Code {
  return `(${code} | 0) === ${code}`;
}

export function operated(planner: Planner, sign: string, operands: readonly Plain[]): Plain {
  const [a, b] = operands.map(({ parts }) => parts[0]);
  const value = planner.name(b === undefined ? `${sign}(${a})` : `(${a}) ${sign} (${b})`);
  if (/^(?:[<>]=?|[=!]=)$/.test(sign)) {
    return plain("boolean", value);
  }
  if (/^(?:[&|^~]|<<|>>)$/.test(sign)) {
    const [{ type, origin }] = operands;
    if (sign === "~" && (type === "boolean" || origin & UNSIGNED)) {
      decline();
    }
    for (const { type, parts } of operands) {
      planner.require(type === "number" ? fitsWord(parts[0]) : "true");
    }
    planner.require(/[<>]/.test(sign) ? `${b} >= 0 && ${b} < 32` : "true");
    planner.require(sign === "<<" ? `${value} >> ${b} === ${a}` : "true");
    return plain("number", value);
  }
  const result = derived(value, operands, sign === "/" ? FLOAT : 0);
  const isExact = (code: Code): Code =>
    result.origin & FLOAT
      ? "true"
      : `!(${code} > ${Number.MAX_SAFE_INTEGER} || ${code} < -${Number.MAX_SAFE_INTEGER}) || (floats & ${result.floats}) !== 0`;
  if (b !== undefined) {
    planner.require(sign === "%" ? `${a} >= 0 && ${b} > 0 && (${isExact(a)})` : isExact(value));
  }
  return result;
}

export function mathCalled(planner: Planner, name: string, given: readonly Value[]): Plain {
  if (!MATH.has(name) || !given.every(isReal)) {
    decline();
  }
  const value = planner.name(`Math.${name}(${given.map(({ parts }) => parts[0])})`);
  return MATH_KEEPING.has(name)
    ? derived(value, given)
    : plain("number", value, MATH_ROUNDINGS.has(name) ? 0 : FLOAT);
}
