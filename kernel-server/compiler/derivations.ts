/** Says what an expression's origin is made of: bits that the code shows, and sources to ask when it runs. */

import type TS from "typescript";
import {
  FLOAT,
  FROM_ARRAY,
  MATH_KEEPING,
  MATH_ROUNDINGS,
  type Origin,
  UFUNCS_KEEPING,
} from "../../numeric/entries/syntax.js";
import { involvesArray, isArray } from "./array-types.js";
import { authorOf, calledName, isNamed, receiverOf } from "./callees.js";
import type { Proof } from "./proof.js";
import {
  arrayOperator,
  hasRoomForTemporaries,
  isIncrement,
  isInsideChain,
  resultsOf,
  signOf,
  spellingOf,
  unwrapped,
  writerOf,
} from "./syntax.js";
import { ts } from "./typescript.js";

const K = ts.SyntaxKind;

export type Member = TS.PropertyAccessExpression | TS.ElementAccessExpression;

export type Source =
  | { readonly kind: "variable"; readonly node: TS.Identifier }
  /** What the caller said of this parameter's value. */
  | { readonly kind: "argument"; readonly node: TS.ParameterDeclaration }
  /** A field or an element, which its container knows about. */
  | { readonly kind: "member"; readonly node: Member }
  /** Any element of `node`, if that is an array. */
  | { readonly kind: "container"; readonly node: TS.Expression }
  /** All the items of `node`, which is spread into a call. */
  | { readonly kind: "spread"; readonly node: TS.Expression }
  /** What a call, or a read from an array, left in `handover`. It counts only if `subject` is an array. */
  | { readonly kind: "result"; readonly node: TS.Expression; readonly subject?: TS.Expression }
  /** The origin of whichever of the `options` was evaluated last. */
  | { readonly kind: "kept"; readonly node: TS.Node; readonly options: Option[] }
  /** What a pattern takes out of `node`, or else its default. */
  | { readonly kind: "part"; readonly node: TS.Node; readonly path: Path; readonly or: Origin }
  /** `value` is one of the items of the list or array `node`. */
  | { readonly kind: "item"; readonly node: TS.Expression; readonly value: TS.Expression };

export type Option = readonly [TS.Expression, Derivation];
export type Path = readonly (string | number)[];

export interface Derivation<From = Source> {
  readonly bits: Origin;
  readonly sources: readonly From[];
}

export const UNKNOWN: Derivation<never> = { bits: 0, sources: [] };
/** The value is no number, and has no origin. */
export const NO_NUMBER: Derivation<never> = { bits: 0, sources: [] };
export const SHOWN_FLOAT: Derivation<never> = { bits: FLOAT, sources: [] };
export const SHAPE: Derivation<never> = { bits: FROM_ARRAY, sources: [] };

/** Past this, a long sum keeps its origin so far, so that the code does not grow with the square of its length. */
const MOST_SOURCES = 40;

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));
/** These give an int for a list of ints, of which the library makes floats. */
const TOTALS_KEEPING = words("sum prod min max amin amax ptp dot inner trace choice");
const COUNTS = words("length size ndim itemsize nbytes");

export function from(source: Source): Derivation {
  return { bits: 0, sources: [source] };
}

export function joined<From>(...parts: Derivation<From>[]): Derivation<From> {
  return {
    bits: parts.reduce((bits, part) => bits | part.bits, 0),
    sources: parts.flatMap(({ sources }) => sources),
  };
}

function isSurelyNoNumber(node: TS.Expression): boolean {
  return (
    ts.isStringLiteralLike(node) ||
    ts.isTemplateExpression(node) ||
    ts.isObjectLiteralExpression(node) ||
    ts.isArrayLiteralExpression(node) ||
    ts.isFunctionLike(node) ||
    ts.isClassExpression(node) ||
    ts.isNewExpression(node) ||
    [K.TrueKeyword, K.FalseKeyword, K.NullKeyword, K.ThisKeyword].includes(node.kind)
  );
}

/** Whether a value of this type could be a number or a shape. */
function mayHaveOrigin(type: TS.Type): boolean {
  const F = ts.TypeFlags;
  if (type.isUnionOrIntersection()) {
    return type.types.some(mayHaveOrigin);
  }
  return (type.flags & (F.Any | F.Unknown | F.NumberLike | F.Instantiable | F.Never)) !== 0;
}

export class Derivations {
  readonly #checker: TS.TypeChecker;
  readonly #proof: Proof;
  readonly #known = new Map<TS.Node, Derivation>();

  constructor(checker: TS.TypeChecker, proof: Proof) {
    this.#checker = checker;
    this.#proof = proof;
  }

  of(outer: TS.Expression): Derivation {
    const node = unwrapped(outer);
    let known = this.#known.get(node);
    if (known === undefined) {
      this.#known.set(node, UNKNOWN);
      known = this.#derive(node);
      if (known.sources.some(({ kind }) => kind !== "variable") && !hasRoomForTemporaries(node)) {
        known = { ...known, sources: known.sources.filter(({ kind }) => kind === "variable") };
      }
      this.#known.set(node, known);
    }
    return known;
  }

  /** The bits that the declaration of a name or a field shows, in whatever file it stands. */
  declared(node: TS.Node, depth = 0): Origin {
    const found = this.#checker.getSymbolAtLocation(node);
    const symbol =
      found && found.flags & ts.SymbolFlags.Alias ? this.#checker.getAliasedSymbol(found) : found;
    const declaration = symbol?.valueDeclaration;
    const hasValue =
      declaration &&
      (ts.isVariableDeclaration(declaration) ||
        ts.isPropertyAssignment(declaration) ||
        ts.isEnumMember(declaration));
    if (!hasValue || declaration.initializer === undefined || depth > MOST_SOURCES) {
      return 0;
    }
    const { bits, sources } = this.of(declaration.initializer);
    const isFloat = (source: Source): boolean =>
      (source.kind === "variable" || source.kind === "member") &&
      this.declared(source.node, depth + 1) !== 0;
    return bits & FLOAT || sources.some(isFloat) ? FLOAT : 0;
  }

  #derive(node: TS.Expression): Derivation {
    if (ts.isNumericLiteral(node)) {
      return spellingOf(node) === "f" ? SHOWN_FLOAT : UNKNOWN;
    }
    if (ts.isIdentifier(node)) {
      return isArray(this.#proof.typeOf(node)) ? NO_NUMBER : from({ kind: "variable", node });
    }
    if (ts.isBinaryExpression(node)) {
      return this.#binary(node);
    }
    if (ts.isConditionalExpression(node)) {
      return this.#either(node, node.whenTrue, node.whenFalse);
    }
    if (isIncrement(node)) {
      return this.of(node.operand);
    }
    if (ts.isPrefixUnaryExpression(node)) {
      const isSign = node.operator === K.MinusToken || node.operator === K.PlusToken;
      return isSign ? this.of(node.operand) : node.operator === K.TildeToken ? UNKNOWN : NO_NUMBER;
    }
    if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
      return this.#member(node);
    }
    if (ts.isCallExpression(node)) {
      return this.#call(node);
    }
    if (ts.isAwaitExpression(node)) {
      return this.#awaited(unwrapped(node.expression));
    }
    return isSurelyNoNumber(node) ? NO_NUMBER : UNKNOWN;
  }

  #binary(node: TS.BinaryExpression): Derivation {
    const { kind } = node.operatorToken;
    if (kind === K.EqualsToken || kind === K.CommaToken) {
      return this.of(node.right);
    }
    if (/^(?:&&|\|\||\?\?)=?$/.test(signOf(node))) {
      const isAssigning = writerOf(node.left) === node;
      return isAssigning
        ? joined(this.of(node.left), this.of(node.right))
        : this.#either(node, node.left, node.right);
    }
    const sign = arrayOperator(node)?.sign ?? "";
    if (!["+", "-", "*", "/", "%", "**"].includes(sign)) {
      return /^(?:[&|^]|<<|>>>?)=?$/.test(signOf(node)) ? UNKNOWN : NO_NUMBER;
    }
    const sides = [node.left, node.right];
    if (sides.some((side) => this.of(side) === NO_NUMBER && !this.#isTruth(unwrapped(side)))) {
      return NO_NUMBER;
    }
    const both = joined(
      ...sides.map((side) => this.of(side)),
      sign === "/" ? SHOWN_FLOAT : UNKNOWN,
    );
    return both.sources.length > MOST_SOURCES
      ? { bits: both.bits, sources: [{ kind: "kept", node, options: [[node, both]] }] }
      : both;
  }

  /** A bool has no origin, but is a number to arithmetic. */
  #isTruth(node: TS.Expression): boolean {
    const isArithmetic =
      ts.isBinaryExpression(node) && (arrayOperator(node)?.rule ?? "bool") !== "bool";
    const type = isArithmetic ? undefined : this.#proof.typeOf(node);
    return type !== undefined && !isArray(type) && !(type.flags & ts.TypeFlags.StringLike);
  }

  #either(node: TS.Expression, ...branches: [TS.Expression, TS.Expression]): Derivation {
    const options = branches.map((branch): Option => [branch, this.of(branch)]);
    const [[, first], [, second]] = options;
    if (first === NO_NUMBER || second === NO_NUMBER) {
      return first === NO_NUMBER ? second : first;
    }
    const isSettled = first.bits === second.bits && joined(first, second).sources.length === 0;
    return isSettled
      ? first
      : { bits: first.bits & second.bits, sources: [{ kind: "kept", node, options }] };
  }

  #member(node: Member): Derivation {
    const { expression: container } = node;
    const name = ts.isPropertyAccessExpression(node) ? node.name.text : "";
    if (COUNTS.has(name)) {
      return UNKNOWN;
    }
    if ((name === "shape" || name === "strides") && this.#proof.mayBeArray(container)) {
      return SHAPE;
    }
    const type = this.#proof.typeOf(node);
    if (!mayHaveOrigin(type)) {
      return NO_NUMBER;
    }
    if (isNamed(container, "Math") || isNamed(container, "np")) {
      return SHOWN_FLOAT;
    }
    if (type.flags & ts.TypeFlags.EnumLike) {
      return { bits: this.declared(node), sources: [] };
    }
    if (isInsideChain(node)) {
      return UNKNOWN;
    }
    const held = this.#proof.typeOf(container);
    if (/^Float\d+Array$/.test(held.getSymbol()?.name ?? "")) {
      return name === "" ? SHOWN_FLOAT : UNKNOWN;
    }
    if ((held.getSymbol()?.flags ?? 0) & ts.SymbolFlags.ValueModule) {
      return { bits: this.declared(node), sources: [] };
    }
    if (name === "" && involvesArray(held) && writerOf(node) === undefined) {
      return from({ kind: "result", node });
    }
    const own = from({ kind: "member", node });
    const getter = this.#checker.getSymbolAtLocation(node)?.declarations?.find(ts.isGetAccessor);
    if (getter?.body !== undefined && writerOf(node) === undefined) {
      return joined(own, from({ kind: "result", node }));
    }
    const isItself = (name === "real" || name === "T") && !isInsideChain(container);
    return isItself ? joined(own, this.of(container)) : own;
  }

  #ofAll(values: readonly TS.Expression[]): Derivation {
    const parts = values.map((value) =>
      ts.isArrayLiteralExpression(value)
        ? this.#ofAll(value.elements)
        : ts.isSpreadElement(value)
          ? from({ kind: "spread", node: value.expression })
          : this.of(value),
    );
    return joined(...parts);
  }

  #call(node: TS.CallExpression): Derivation {
    const [name, receiver] = [calledName(node), receiverOf(node)];
    const [first] = node.arguments;
    if (isNamed(receiver, "Math")) {
      const isKeeping = MATH_KEEPING.has(name);
      return isKeeping
        ? this.#ofAll(node.arguments)
        : MATH_ROUNDINGS.has(name)
          ? UNKNOWN
          : SHOWN_FLOAT;
    }
    if (isNamed(node.expression, "Number") && first !== undefined) {
      return joined(this.of(first));
    }
    const author = authorOf(this.#proof, node);
    if (author === "library" && (name === "tolist" || name === "shape")) {
      return SHAPE;
    }
    if (/^(?:slice|concat|toReversed)$/.test(name) && receiver && !isInsideChain(receiver)) {
      // A part of a shape is a shape.
      return this.of(receiver);
    }
    if (!mayHaveOrigin(this.#proof.typeOf(node))) {
      return NO_NUMBER;
    }
    if (isInsideChain(node)) {
      return UNKNOWN;
    }
    if (author === "foreign") {
      const isItem = receiver !== undefined && name === "at" && !ts.isOptionalChain(node);
      return isItem ? from({ kind: "item", node: receiver, value: node }) : UNKNOWN;
    }
    if (author === "library" && isNamed(receiver, "np") && UFUNCS_KEEPING.has(name)) {
      const isRounding = name === "round" || name === "around";
      return this.#ofAll(isRounding ? node.arguments.slice(0, 1) : node.arguments);
    }
    if (author === "library" && TOTALS_KEEPING.has(name) && first !== undefined) {
      if (ts.isArrayLiteralExpression(first)) {
        return this.#ofAll([first]);
      }
      if (!ts.isSpreadElement(first) && (isNamed(receiver, "np") || name === "choice")) {
        return from({ kind: "result", node, subject: first });
      }
    }
    return from({ kind: "result", node });
  }

  /** A promise carries no origin, so only an async function whose every result is shown to be a float counts. */
  #awaited(node: TS.Expression): Derivation {
    if (!ts.isCallExpression(node)) {
      return this.of(node);
    }
    const [signature] = this.#proof.typeOf(node.expression).getCallSignatures();
    const results = signature?.declaration ? resultsOf(signature.declaration) : [];
    const isFloat = results.length > 0 && results.every((result) => this.of(result).bits & FLOAT);
    return isFloat ? SHOWN_FLOAT : UNKNOWN;
  }
}
