/**
 * Speaks up where an element, a total, a shape or a list gets JavaScript's meaning and NumPy's was
 * wanted. compiler/rewrite-edges.ts decides where to ask.
 */
import {
  FLOAT,
  FROM_ARRAY,
  handover,
  isTypedArray,
  misses,
  NDArray,
  type Origin,
  UNSIGNED,
} from "../../numeric/entries/cells.js";
import { canWarn, type Site, warnOnce } from "./warnings.js";

const WIDE: Readonly<Record<string, [string, (a: bigint, b: bigint) => bigint]>> = {
  "&": ["bitwise_and", (a, b) => a & b],
  "|": ["bitwise_or", (a, b) => a | b],
  "^": ["bitwise_xor", (a, b) => a ^ b],
  "<<": ["left_shift", (a, b) => (b < 0 || b > 63 ? 0n : BigInt.asIntN(64, a << b))],
  ">>": ["right_shift", (a, b) => a >> (b < 0 ? 64n : b)],
};

const EXACT: Readonly<Record<string, (a: bigint, b: bigint) => bigint>> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "**": (a, b) => a ** b,
};

function isPastExact(value: number): boolean {
  return Math.abs(value) > Number.MAX_SAFE_INTEGER;
}

function lostDigits(example: string): string {
  const mend = "use BigInt(x) to keep them, or 1.0 * x if a float will do";
  return `a plain number loses digits past 2⁵³, so ${example}; ${mend}`;
}

/** Wraps a call of the user's function to which an element was passed. */
export function judged(value: unknown, site: Site): unknown {
  const isInteger = (handover.result & (FLOAT | FROM_ARRAY)) === FROM_ARRAY;
  if (isInteger && typeof value === "number" && isPastExact(value)) {
    warnOnce(site, lostDigits(`${value} may not be exact`));
  }
  return value;
}

/** `result` is JavaScript's for `a sign b`, and `origin` that of both operands together. */
export function doubt(
  sign: string,
  a: number,
  b: number,
  result: number,
  origin: Origin,
  site: Site,
): void {
  if (!(origin & FROM_ARRAY) || (origin & FLOAT && sign !== "%") || !canWarn(site)) {
    return;
  }
  const sum = `${a} ${sign} ${b} is ${result}`;
  if (sign === "%") {
    if (!(origin & FLOAT) && isPastExact(a)) {
      warnOnce(site, lostDigits(`${a} may not be exact`));
    } else if (result < 0 !== b < 0 && Math.abs(result) > 0) {
      warnOnce(site, `on a plain number, ${sum}; for NumPy's ${result + b}, use np.mod(x, y)`);
    }
  } else if (!Number.isInteger(a) || !Number.isInteger(b)) {
    return;
  } else if (sign in WIDE) {
    const [name, operate] = WIDE[sign];
    const wanted = operate(BigInt(a), BigInt(b));
    if (wanted !== BigInt(result)) {
      const mend = `for NumPy's ${wanted}, use np.${name}(x, y)`;
      warnOnce(site, `on a plain number, ${sign} keeps 32 bits, so ${sum}; ${mend}`);
    }
  } else if (sign in EXACT && isPastExact(result)) {
    if (!Number.isFinite(result) || EXACT[sign](BigInt(a), BigInt(b)) !== BigInt(result)) {
      warnOnce(site, lostDigits(sum));
    }
  }
}

/** For `~x` on a plain value. */
export function doubtInversion(x: unknown, origin: Origin, site: Site): void {
  if (typeof x === "boolean") {
    warnOnce(site, `~${x} is ${~Number(x)}, which counts as true; the opposite of one bool is !x`);
  } else if (typeof x === "number" && (origin & (FLOAT | FROM_ARRAY)) === FROM_ARRAY) {
    if (origin & UNSIGNED || (x | 0) !== x) {
      const mend = "for NumPy's value, apply ~ to the array before taking the element";
      warnOnce(site, `a plain number is a signed 32-bit integer to ~, so ~${x} is ${~x}; ${mend}`);
    }
  }
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return typeof value === "object" && (Array.isArray(value) || isTypedArray(value));
}

function areEqual(a: unknown, b: unknown): boolean {
  return Array.isArray(a) && Array.isArray(b)
    ? a.length === b.length && a.every((item, at) => areEqual(item, b[at]))
    : a === b;
}

/** The result of an operator that has a list on one side and no array on the other. `result` is JavaScript's. */
export function onLists(
  sign: string,
  [a, b]: readonly unknown[],
  result: unknown,
  origin: Origin,
  site: Site,
): unknown {
  if (sign === "==" || sign === "!=") {
    const isShape = origin & FROM_ARRAY && Array.isArray(a) && Array.isArray(b);
    return isShape ? areEqual(a, b) === (sign === "==") : result;
  }
  if (typeof a === "string" || typeof b === "string") {
    return result;
  }
  const fault = `${sign} does not work on a plain list; make it an array with np.array(list)`;
  if (Number.isNaN(result)) {
    throw new TypeError(fault);
  }
  if (sign === "+") {
    warnOnce(
      site,
      "+ turns a plain list into text; add with np.array(list), or join with [...a, ...b]",
    );
  } else if ([a, b].some((side) => isList(side) && side.length > 1)) {
    warnOnce(site, fault);
  }
  return result;
}

/** For brackets on a list or a text, which know none of NumPy's indices. */
export function doubtIndex(target: ArrayLike<unknown>, keys: readonly unknown[], site: Site): void {
  const [key] = keys;
  const kind = typeof target === "string" ? "a text" : "a plain list";
  if (keys.length > 1) {
    warnOnce(site, `${kind} takes only the last of [i, j]; write [i][j], or use np.array(list)`);
  } else if (typeof key === "string" && key.includes(":")) {
    warnOnce(site, `${kind} has no slices; use .slice(start, stop) or np.array(list)`);
  } else if (typeof key === "object" && (key instanceof NDArray || isList(key))) {
    const count = key instanceof NDArray ? key.size : key.length;
    if (count !== 1 || key instanceof NDArray) {
      warnOnce(site, `${kind} takes no mask or array of indices; use np.array(list)`);
    }
  }
}

/** For a negative index on a list or a text. */
export function doubtNegative(target: ArrayLike<unknown>, key: number, site: Site): void {
  if (!Object.hasOwn(Object(target), key)) {
    warnOnce(
      site,
      `[${key}] does not count from the end of a plain list or a text; use .at(${key})`,
    );
  }
}

/** Wraps the `a < b` of `a < b < c`. */
export function chained(first: unknown, site: Site): unknown {
  if (first instanceof NDArray) {
    throw new TypeError(
      "comparisons do not chain: a < x < b compares a mask with b. Write (a < x) & (x < b)",
    );
  }
  warnOnce(site, "a < x < b compares true or false with b; write a < x && x < b, or & for arrays");
  return first;
}

/** `a === b`, where a mask or a comparison of shapes seems to be wanted. */
export function identical(a: unknown, b: unknown, site: Site): boolean {
  const isComparable = (x: unknown, y: unknown): boolean =>
    x instanceof NDArray &&
    (y instanceof NDArray || typeof y === "number" || typeof y === "boolean");
  if (a !== b && (isComparable(a, b) || isComparable(b, a) || (isList(a) && isList(b)))) {
    warnOnce(site, "=== and !== ask for the same object; compare arrays and shapes with == and !=");
  }
  return a === b;
}

/** Wraps a parameter that is the second argument of a plot. Left out, it stands for no options. */
export function optional(value: unknown, site: Site): unknown {
  if (value !== undefined || misses.last !== null) {
    return value;
  }
  warnOnce(
    site,
    "the plot's second argument is undefined, so the first is drawn alone; for options, give it the default {}",
  );
  return {};
}
