/** What operators and brackets do in a cell when an operand may be an array. */

import { Complex } from "../../numeric/core/complex.js";
import { bool } from "../../numeric/core/dtype.js";
import { ValueError } from "../../numeric/core/errors.js";
import { spend } from "../../numeric/core/lifetime.js";
import { NDArray } from "../../numeric/core/ndarray.js";
import type { OperationName } from "../../numeric/core/operations.js";
import { Literal, takesLiterals } from "../../numeric/core/scalar.js";
import { formatShape } from "../../numeric/core/shape.js";
import { readElement, unwrap } from "../../numeric/core/transfer.js";
import { isArrayLike } from "../../numeric/creation/convert.js";
import { isGrid } from "../../numeric/creation/grids.js";
import { applyUfunc } from "../../numeric/elementwise/ufunc.js";
import { getItem, setItem } from "../../numeric/indexing/access.js";

/**
 * One letter for each operand: `i` for an integer literal, `f` for a float one, `t` for another
 * operator's result that nothing else can see, and `-` otherwise.
 */
type Spelling = string;
type Native = (a: number, b: number) => unknown;
type Operator = (a: unknown, b: unknown, spelling?: Spelling) => unknown;

export function spelt(values: unknown[], spelling: Spelling | undefined): unknown[] {
  return spelling === undefined
    ? values
    : values.map((value, at) =>
        spelling[at] === "i" || spelling[at] === "f"
          ? new Literal(value as number, spelling[at] === "i" ? "int" : "float")
          : value,
      );
}

export function spendIfTemporary(value: unknown, letter: string | undefined): void {
  if (letter === "t" && value instanceof NDArray) {
    spend(value);
  }
}

function operate(
  name: OperationName,
  operands: unknown[],
  spelling: Spelling | undefined,
  settings?: { out: NDArray },
): NDArray {
  const result = applyUfunc(name, spelt(operands, spelling), settings);
  if (spelling !== undefined) {
    spendIfTemporary(operands[0], spelling[0]);
    spendIfTemporary(operands[1], spelling[1]);
  }
  return result;
}

function isNumeric(value: unknown): value is NDArray | Complex {
  return typeof value === "object" && (value instanceof NDArray || value instanceof Complex);
}

function binaryOperator(name: OperationName, native: Native): Operator {
  const compares = name === "equal" || name === "not_equal";
  return (a, b, spelling) => {
    if (!isNumeric(a) && !isNumeric(b)) {
      return native(a as number, b as number);
    }
    if (name === "add" && (typeof a === "string" || typeof b === "string")) {
      return String(a) + String(b);
    }
    if (compares && !(isArrayLike(a) && isArrayLike(b))) {
      return name === "not_equal";
    }
    return unwrap(operate(name, [a, b], spelling));
  };
}

const BINARY: Record<string, [OperationName, Native]> = {
  "+": ["add", (a, b) => a + b],
  "-": ["subtract", (a, b) => a - b],
  "*": ["multiply", (a, b) => a * b],
  "/": ["divide", (a, b) => a / b],
  "%": ["remainder", (a, b) => a % b],
  "**": ["power", (a, b) => a ** b],
  "&": ["bitwise_and", (a, b) => a & b],
  "|": ["bitwise_or", (a, b) => a | b],
  "^": ["bitwise_xor", (a, b) => a ^ b],
  "<<": ["left_shift", (a, b) => a << b],
  ">>": ["right_shift", (a, b) => a >> b],
  "<": ["less", (a, b) => a < b],
  "<=": ["less_equal", (a, b) => a <= b],
  ">": ["greater", (a, b) => a > b],
  ">=": ["greater_equal", (a, b) => a >= b],
  // biome-ignore lint/suspicious/noDoubleEquals: this is the user's own operator
  "==": ["equal", (a, b) => a == b],
  // biome-ignore lint/suspicious/noDoubleEquals: this is the user's own operator
  "!=": ["not_equal", (a, b) => a != b],
};

function mapOperators(
  make: (name: OperationName, native: Native) => Operator,
): Record<string, Operator> {
  return Object.fromEntries(Object.entries(BINARY).map(([sign, row]) => [sign, make(...row)]));
}

export const binary = mapOperators(binaryOperator);

/** `a += b` and the like, keyed by the sign without its `=`. An array is changed in place. */
export const compound = mapOperators((name, native) => {
  const otherwise = binaryOperator(name, native);
  return (a, b, spelling) =>
    a instanceof NDArray ? operate(name, [a, b], spelling, { out: a }) : otherwise(a, b, spelling);
});

type Prefix = (x: unknown, spelling?: Spelling) => unknown;

function unaryOperator(name: OperationName, native: (x: number) => number): Prefix {
  return (x, spelling) =>
    isNumeric(x) ? unwrap(operate(name, [x], spelling)) : native(x as number);
}

const UNARY: Record<string, [OperationName, (x: number) => number]> = {
  "-": ["negative", (x) => -x],
  "+": ["positive", (x) => +x],
  "~": ["invert", (x) => ~x],
};

export const unary: Record<string, Prefix> = Object.fromEntries(
  Object.entries(UNARY).map(([sign, row]) => [sign, unaryOperator(...row)]),
);

export function operationOf(sign: string, operands: number): OperationName {
  return (operands === 1 ? UNARY : BINARY)[sign][0];
}

function assignConstant(name: string): never {
  throw new TypeError(
    `Assignment to constant variable ${name}; declare it with let, or declare it again`,
  );
}

/** Stands in for the box of a top-level constant that is being assigned. */
export function constant(value: unknown, name: string): { value: unknown } {
  return {
    get value(): unknown {
      return value;
    },
    set value(_: unknown) {
      assignConstant(name);
    },
  };
}

/** The left side of a compound assignment to a constant, which only an array can take. */
export function inPlace(value: unknown, name: string): unknown {
  return value instanceof NDArray ? value : assignConstant(name);
}

function truthOfObject(value: object | null): unknown {
  if (!(value instanceof NDArray) || value.dtype !== bool) {
    return value;
  }
  if (value.size !== 1) {
    throw new ValueError(
      `the truth value of a bool array of shape ${formatShape(value.shape)} is ambiguous; use ` +
        ".any() or .all(), or the elementwise operators ~, & and |",
    );
  }
  return readElement(value);
}

/** A value in a condition, or under `!`, `&&` or `||`. */
export function truth(value: unknown): unknown {
  return typeof value === "object" ? truthOfObject(value) : value;
}

type Indexable = Record<PropertyKey, unknown>;

function isIndexed(target: unknown, keys: readonly unknown[]): target is NDArray {
  if (!(target instanceof NDArray)) {
    return false;
  }
  const key = keys[0];
  if (keys.length > 1 || typeof key !== "string") {
    return keys.length > 1 || typeof key !== "symbol";
  }
  // Looking a name up is slow, and no member's begins with a digit, a colon, a dot or a sign.
  const first = key.charCodeAt(0);
  return (first >= 0x2b && first <= 0x3a) || !(key in target);
}

/** `target[keys]`. On anything but an array or `np.mgrid`, several keys are JavaScript's comma operator. */
export function get(target: unknown, keys: readonly unknown[]): unknown {
  return isIndexed(target, keys)
    ? getItem(target, keys)
    : (target as Indexable)[
        keys.length > 1 && isGrid(target) ? keys.join() : (keys[keys.length - 1] as PropertyKey)
      ];
}

export function set(
  target: unknown,
  keys: readonly unknown[],
  value: unknown,
  spelling?: Spelling,
): unknown {
  if (isIndexed(target, keys)) {
    setItem(target, keys, value);
    spendIfTemporary(value, spelling);
  } else {
    (target as Indexable)[keys[keys.length - 1] as PropertyKey] = value;
  }
  return value;
}

/** `target[keys]` as a property, for destructuring, `++` and the other kinds of assignment. */
export function place(target: unknown, keys: readonly unknown[]): { value: unknown } {
  return {
    get value(): unknown {
      return get(target, keys);
    },
    set value(value: unknown) {
      set(target, keys, value);
    },
  };
}

/** The function to call in place of `callee`, so that `np.add(a, 2)` and `a + 2` agree. */
export function spelling(callee: unknown, letters: Spelling, receiver?: unknown): unknown {
  if (typeof callee !== "function") {
    return callee;
  }
  return (...values: unknown[]) =>
    callee.apply(receiver, takesLiterals(callee) ? spelt(values, letters) : values);
}

export function methodSpelling(receiver: unknown, name: string, letters: Spelling): unknown {
  const method = (receiver as Indexable)[name];
  if (typeof method !== "function") {
    throw new TypeError(`${name} is not a function`);
  }
  return spelling(method, letters, receiver);
}
