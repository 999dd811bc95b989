/** Evaluates an expression of several operators, in one launch where its arrays are small. */
import { NDArray } from "../../numeric/engine/ndarray.js";
import { FLOAT, type Origin } from "../../numeric/engine/origin.js";
import { Formula, type Step } from "../../numeric/np/elementwise/formula.js";
import { binary, compound, operationOf, unary } from "./operators.js";
import { spelt, spendIfTemporary } from "./spelling.js";
import type { Site } from "./warnings.js";

/** As the compiler writes it, in JSON. A string is the next value, and gives its spelling. */
export type WrittenTerm = string | readonly [Table, sign: string, ...operands: WrittenTerm[]];
export type Table = keyof typeof TABLES;

interface Value {
  readonly position: number;
  readonly letter: string;
}
interface Application {
  readonly table: Table;
  readonly sign: string;
  readonly operands: readonly Term[];
  readonly spelling: string;
  /** Whether a number that it gives has the origins of its operands. */
  readonly isArithmetic: boolean;
}
type Term = Value | Application;

/** An expression once it is known which of its values are arrays. */
interface Division {
  /** The arrays, and the largest parts that have none. */
  readonly inputs: readonly Term[];
  readonly spelling: string;
  /** What remains, over those inputs. */
  readonly rest: Term;
  readonly formula: Formula | null;
}

const TABLES = { binary, compound, unary };
const MOST_REMEMBERED = 4096;
/** By text, and then by a bit for each value that is an array. */
const divisions = new Map<string, Map<number, Division>>();

function letterOf(term: Term): string {
  return "letter" in term ? term.letter : "t";
}

function parse(text: string): Term {
  let position = 0;
  const read = (written: WrittenTerm): Term => {
    if (typeof written === "string") {
      return { position: position++, letter: written };
    }
    const [table, sign, ...rest] = written;
    const operands = rest.map(read);
    return {
      table,
      sign,
      operands,
      spelling: operands.map(letterOf).join(""),
      isArithmetic: /^[-+*/%]/.test(sign),
    };
  };
  return read(JSON.parse(text));
}

function stepOf(term: Term): Step | number {
  return "position" in term
    ? term.position
    : { name: operationOf(term.sign, term.operands.length), operands: term.operands.map(stepOf) };
}

function divide(root: Term, arrays: number): Division {
  const inputs: Term[] = [];
  const hasArray = (term: Term): boolean =>
    "position" in term ? ((arrays >> term.position) & 1) === 1 : term.operands.some(hasArray);
  const remainder = (term: Term): Term =>
    "position" in term || !hasArray(term)
      ? { position: inputs.push(term) - 1, letter: letterOf(term) }
      : { ...term, operands: term.operands.map(remainder) };
  const rest = remainder(root);
  const step = stepOf(rest);
  return {
    inputs,
    spelling: inputs.map(letterOf).join(""),
    rest,
    formula: typeof step === "number" ? null : new Formula(step),
  };
}

function divisionFor(text: string, values: readonly unknown[]): Division {
  let arrays = 0;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    arrays |= value instanceof NDArray && value.ndim > 0 ? 1 << at : 0;
  }
  let division = divisions.get(text)?.get(arrays);
  if (division === undefined) {
    if (divisions.size === MOST_REMEMBERED) {
      divisions.clear();
    }
    division = divide(parse(text), arrays);
    divisions.set(text, (divisions.get(text) ?? new Map()).set(arrays, division));
  }
  return division;
}

/** Numbers' origins, by position. Those left out are 0. */
type Origins = readonly Origin[];

function originOf(term: Term, origins: Origins): Origin {
  if ("position" in term) {
    return term.letter === "f" ? FLOAT : (origins[term.position] ?? 0);
  }
  const own = term.sign === "/" ? FLOAT : 0;
  return term.isArithmetic
    ? term.operands.reduce((all, operand) => all | originOf(operand, origins), own)
    : 0;
}

/** An array that an operator gave has none, which spares a walk over its terms. */
function originOfOperand(value: unknown, term: Term, origins: Origins): Origin {
  return typeof value === "object" && "table" in term ? 0 : originOf(term, origins);
}

function oneByOne(term: Term, values: readonly unknown[], site: Site, origins: Origins): unknown {
  if ("position" in term) {
    return values[term.position];
  }
  const { table, sign, operands, spelling } = term;
  const a = oneByOne(operands[0], values, site, origins);
  const first = originOfOperand(a, operands[0], origins);
  if (table === "unary") {
    return unary[sign](a, spelling, site, first);
  }
  const b = oneByOne(operands[1], values, site, origins);
  return TABLES[table][sign](a, b, spelling, site, first, originOfOperand(b, operands[1], origins));
}

/** `values` are at most 31, in the order in which `text` mentions them. */
export function formula(
  text: string,
  values: readonly unknown[],
  site: Site = "",
  origins: Origins = [],
): unknown {
  const { inputs, spelling, rest, formula } = divisionFor(text, values);
  const given: unknown[] = [];
  const told: unknown[] = [];
  for (let at = 0; at < inputs.length; at++) {
    const value = oneByOne(inputs[at], values, site, origins);
    given.push(value);
    told.push(
      typeof value === "number" ? spelt(value, spelling[at], originOf(inputs[at], origins)) : value,
    );
  }
  const [first] = given;
  const isInPlace = "table" in rest && rest.table === "compound" && first instanceof NDArray;
  const result = formula?.run(told, isInPlace ? first : null) ?? null;
  if (result === null) {
    const ofInputs = inputs.map((input) => originOf(input, origins));
    return oneByOne(rest, given, site, ofInputs);
  }
  for (let at = 0; at < given.length; at++) {
    spendIfTemporary(given[at], spelling[at]);
  }
  return result;
}
