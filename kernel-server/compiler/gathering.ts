/** Takes a statement apart into the term that a plan is written from, and the values that it is given. */

import type TS from "typescript";
import {
  type Bound,
  type Indexing,
  type Key,
  type Term,
  UFUNCS,
} from "../../numeric/entries/syntax.js";
import { involvesArray } from "./array-types.js";
import { calledName, receiverOf } from "./callees.js";
import { isText, type Noise, noiseOf, Operations, operandsOf } from "./operations.js";
import type { Rewriting } from "./rewriting.js";
import { parseKey, type WrittenBound } from "./slice-text.js";
import { arrayOperator, isTemporary, keysOf, spellingOf, unwrapped } from "./syntax.js";
import { ts } from "./typescript.js";

const K = ts.SyntaxKind;

/** Each value has a bit in a plan's `floats`. What is past these bounds becomes a statement of its own. */
const MOST_VALUES = 30;
const MOST_OPERATIONS = 64;
const MOST_ITEMS = 16;

/** An `operand` may be a number that meets an array. A `holder` must be an array for the plan to apply. */
export type Role = "operand" | "holder" | "other";

export interface Leaf {
  readonly node: TS.Expression;
  readonly roles: Set<Role>;
  /** It is evaluated once, before the plan runs. Any other is evaluated again if the plan gives up. */
  readonly isHeld: boolean;
}

function numberTerm(value: number, isInteger: boolean): Term {
  return ["number", Object.is(value, -0) ? "-0" : String(value), isInteger ? "int" : "float"];
}

function writtenValue(node: TS.Expression): number {
  const inner = unwrapped(node);
  if (!ts.isPrefixUnaryExpression(inner)) {
    return Number((inner as TS.NumericLiteral).text);
  }
  return inner.operator === K.MinusToken
    ? -writtenValue(inner.operand)
    : writtenValue(inner.operand);
}

/** The `np.add` of `np.add.outer(…)`. */
function ufuncBefore(node: TS.CallExpression): TS.PropertyAccessExpression | undefined {
  const receiver = receiverOf(node);
  return receiver && ts.isPropertyAccessExpression(receiver) && UFUNCS.has(receiver.name.text)
    ? receiver
    : undefined;
}

/**
 * It goes from the last value that is evaluated to the first. Once it has met a loud one, whatever comes
 * before that is a value too, since an operation there could not wait for it.
 */
export class Gathering {
  /** The last comes first. */
  readonly leaves: Leaf[] = [];
  /** The syntax that the plan takes over. */
  readonly inner: TS.Node[] = [];
  operations = 0;
  /** The types show that an array takes part, or a function of the library's does. */
  isCertain = false;
  readonly #rewriting: Rewriting;
  readonly #kinds: Operations;
  #loudest: Noise = "quiet";
  /** How many values those parts may need that are not yet gathered. */
  #waiting = 0;

  constructor(rewriting: Rewriting) {
    this.#rewriting = rewriting;
    this.#kinds = new Operations(rewriting);
  }

  get hasLoudValue(): boolean {
    return this.#loudest === "loud";
  }

  get isTooLarge(): boolean {
    return this.leaves.length > MOST_VALUES;
  }

  isOperation(node: TS.Expression): boolean {
    return this.#kinds.kindOf(node) !== undefined;
  }

  leaf(node: TS.Expression, role: Role, noise = noiseOf(this.#rewriting, node)): number {
    const { proof } = this.#rewriting;
    const isHeld = noise !== "quiet" || this.hasLoudValue;
    this.#loudest = noise === "quiet" || this.hasLoudValue ? this.#loudest : noise;
    this.isCertain ||=
      role === "holder"
        ? involvesArray(proof.typeOf(node))
        : role === "operand" && proof.isArray(node);
    const isSame = (other: Leaf): boolean =>
      !other.isHeld && other.node.getText() === node.getText();
    const known = isHeld ? -1 : this.leaves.findIndex(isSame);
    const position = known >= 0 ? known : this.leaves.push({ node, roles: new Set(), isHeld }) - 1;
    this.leaves[position].roles.add(role);
    return position;
  }

  /** Gathers parts that are evaluated in this order. */
  #each<Part, Result>(parts: readonly Part[], gather: (part: Part) => Result): Result[] {
    this.#waiting += parts.length;
    return [...parts]
      .reverse()
      .map((part) => {
        this.#waiting--;
        return gather(part);
      })
      .reverse();
  }

  term(outer: TS.Expression, role: Role): Term {
    const node = unwrapped(outer);
    const spelling = spellingOf(node);
    if (spelling !== "-") {
      return numberTerm(writtenValue(node), spelling === "i");
    }
    if (!this.#canTake(node)) {
      const position = this.leaf(outer, role);
      const isSpent =
        isTemporary(node) && role === "operand" && !this.#rewriting.proof.isPrimitive(node);
      return isSpent ? ["temporary", position] : position;
    }
    for (
      let wrapper = outer;
      wrapper !== node;
      wrapper = (wrapper as TS.ParenthesizedExpression).expression
    ) {
      this.inner.push(wrapper);
    }
    this.inner.push(node);
    return this.operation(node);
  }

  #canTake(node: TS.Expression): boolean {
    const kind = this.#kinds.kindOf(node);
    if (kind === undefined || this.hasLoudValue || this.#rewriting.origins.kept.has(node)) {
      return false;
    }
    // On what is not an array, a member is the user's own code, which must run before a later field is read.
    const receiver = kind === "method" ? receiverOf(node as TS.CallExpression) : undefined;
    const mayBeForeign =
      receiver !== undefined && !involvesArray(this.#rewriting.proof.typeOf(receiver));
    return (
      !(mayBeForeign && this.#loudest === "steady") &&
      this.operations < MOST_OPERATIONS &&
      this.leaves.length + this.#waiting < MOST_VALUES - 6
    );
  }

  operation(node: TS.Expression): Term {
    this.operations++;
    const kind = this.#kinds.kindOf(node);
    if (ts.isElementAccessExpression(node)) {
      return this.indexing(node);
    }
    if (ts.isPropertyAccessExpression(node)) {
      return ["method", node.name.text, this.term(node.expression, "holder"), []];
    }
    if (!ts.isCallExpression(node)) {
      const sign = ts.isBinaryExpression(node)
        ? arrayOperator(node)?.sign
        : ts.tokenToString((node as TS.PrefixUnaryExpression).operator);
      return [
        "operator",
        sign as string,
        this.#each(operandsOf(node), (each) => this.term(each, "operand")),
      ];
    }
    const name = calledName(node);
    this.#waiting++;
    const given = this.#each(node.arguments, (each) => this.#argument(each));
    this.#waiting--;
    if (kind === "method") {
      return ["method", name, this.term(receiverOf(node) as TS.Expression, "holder"), given];
    }
    if (kind === "math") {
      return ["math", name, given];
    }
    this.isCertain = true;
    const ufunc = name === "outer" ? ufuncBefore(node) : undefined;
    const callee =
      this.leaves.push({ node: ufunc ?? node.expression, roles: new Set(), isHeld: false }) - 1;
    return ["call", ufunc ? `${ufunc.name.text}.${name}` : name, callee, given];
  }

  /** Besides values, an argument or a key may be a list, options, or a word such as a dtype's name. */
  #argument(outer: TS.Expression, role: Role = "operand"): Term {
    const node = unwrapped(outer);
    if (
      ts.isStringLiteralLike(node) ||
      [K.NullKeyword, K.TrueKeyword, K.FalseKeyword].includes(node.kind)
    ) {
      const word = ts.isStringLiteralLike(node) ? node.text : JSON.parse(node.getText());
      return ["fixed", word];
    }
    const fits = (count: number): boolean =>
      !this.hasLoudValue &&
      count <= MOST_ITEMS &&
      this.leaves.length + this.#waiting + count < MOST_VALUES;
    if (ts.isArrayLiteralExpression(node) && fits(node.elements.length)) {
      const isOrdinary = node.elements.every(
        (item) => !ts.isSpreadElement(item) && !ts.isOmittedExpression(item),
      );
      if (isOrdinary) {
        return ["list", this.#each(node.elements, (item) => this.#argument(item, "other"))];
      }
    }
    if (ts.isObjectLiteralExpression(node) && fits(node.properties.length)) {
      const fields = node.properties
        .filter(ts.isPropertyAssignment)
        .filter(({ name }) => ts.isIdentifier(name));
      const names = fields.map(({ name }) => name.getText());
      if (new Set(names).size === node.properties.length) {
        const terms = this.#each(fields, ({ initializer }) => this.#argument(initializer, "other"));
        return ["options", Object.fromEntries(names.map((name, at) => [name, terms[at]]))];
      }
    }
    return this.term(outer, role);
  }

  indexing(node: TS.ElementAccessExpression): Indexing {
    this.#waiting++;
    const keys = this.#each(keysOf(node), (key) => this.#keys(key)).flat();
    this.#waiting--;
    return ["index", this.term(node.expression, "holder"), keys];
  }

  #keys(outer: TS.Expression): Key[] {
    const node = unwrapped(outer);
    const items = isText(node) ? parseKey(node) : undefined;
    if (items === undefined) {
      return [this.#argument(outer, "other")];
    }
    return this.#each(items, (item): Key => {
      switch (item.kind) {
        case "slice": {
          const [start, stop, step = null] = this.#each(item.bounds, (bound) => this.#bound(bound));
          return ["slice", start, stop, step];
        }
        case "position":
          return ["position", this.#bound(item.bound)];
        default:
          return item.kind === "ellipsis" ? ["ellipsis"] : ["fixed", null];
      }
    });
  }

  #bound(bound: WrittenBound): Bound {
    if (bound === null || typeof bound === "number") {
      return bound === null ? null : numberTerm(bound, true);
    }
    const term = this.term(bound.value, "other");
    return bound.isNegated ? ["minus", term] : term;
  }
}
