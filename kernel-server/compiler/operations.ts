/** Tells which syntax a plan can take over, and what evaluating the rest can do. */

import type TS from "typescript";
import { FUNCTIONS, MATH, METHODS, PROPERTIES } from "../../numeric/entries/syntax.js";
import { involvesArray, isArray, isLibraryFunction, isUnknown } from "./array-types.js";
import { calledName, isNamed, receiverOf } from "./callees.js";
import { isChained } from "./rewrite-edges.js";
import type { Rewriting } from "./rewriting.js";
import { parseKey } from "./slice-text.js";
import {
  arrayOperator,
  isArrayPrefix,
  isCallee,
  isExtent,
  isTemporary,
  keysOf,
  unwrapped,
  wrapped,
  writerOf,
} from "./syntax.js";
import { ts } from "./typescript.js";

export type OperationKind = "operator" | "index" | "call" | "method" | "property" | "math";

export function isText(node: TS.Node): node is TS.StringLiteralLike | TS.TemplateExpression {
  return ts.isStringLiteralLike(node) || ts.isTemplateExpression(node);
}

/** `f` or `a.b.f`. */
function isPath(node: TS.Expression): boolean {
  return ts.isIdentifier(node) || (ts.isPropertyAccessExpression(node) && isPath(node.expression));
}

/** Whether its type lets it be an array. Unlike an operand, the target of brackets or a dot is no array if it says `number`. */
function mayHoldArray({ proof }: Rewriting, node: TS.Expression): boolean {
  const type = proof.typeOf(node);
  return proof.assumed(node) === undefined && (isUnknown(type) || involvesArray(type));
}

export function isIndexing(
  rewriting: Rewriting,
  node: TS.Node,
): node is TS.ElementAccessExpression {
  return (
    ts.isElementAccessExpression(node) &&
    !ts.isOptionalChain(node) &&
    !isExtent(node) &&
    node.expression.kind !== ts.SyntaxKind.SuperKeyword &&
    mayHoldArray(rewriting, node.expression) &&
    keysOf(node).every((key) => !isText(unwrapped(key)) || parseKey(unwrapped(key)) !== undefined)
  );
}

function kindOfCall(rewriting: Rewriting, node: TS.CallExpression): OperationKind | undefined {
  const { names, proof } = rewriting;
  const [name, receiver] = [calledName(node), receiverOf(node)];
  if (ts.isOptionalChain(node) || node.arguments.some(ts.isSpreadElement)) {
    return undefined;
  }
  if (isNamed(receiver, "Math")) {
    const math = receiver as TS.Identifier;
    return MATH.has(name) && names.declarationOf(math) === undefined ? "math" : undefined;
  }
  if (!FUNCTIONS.has(name) && !METHODS.has(name)) {
    return undefined;
  }
  if (
    receiver !== undefined &&
    receiver.kind !== ts.SyntaxKind.SuperKeyword &&
    mayHoldArray(rewriting, receiver)
  ) {
    return METHODS.has(name) && ts.isPropertyAccessExpression(node.expression)
      ? "method"
      : undefined;
  }
  const isOurs =
    FUNCTIONS.has(name) &&
    isPath(node.expression) &&
    isLibraryFunction(proof.typeOf(node.expression));
  return isOurs ? "call" : undefined;
}

/** What a plan would take `node` for, whatever its operands are. */
export function kindOf(rewriting: Rewriting, node: TS.Expression): OperationKind | undefined {
  if (ts.isBinaryExpression(node)) {
    const isPlanned = arrayOperator(node)?.assigns === false && !isChained(node);
    return isPlanned && !isText(unwrapped(node.left)) && !isText(unwrapped(node.right))
      ? "operator"
      : undefined;
  }
  if (ts.isPrefixUnaryExpression(node)) {
    return isArrayPrefix(node) ? "operator" : undefined;
  }
  if (ts.isCallExpression(node)) {
    return kindOfCall(rewriting, node);
  }
  const isMember = ts.isElementAccessExpression(node) || ts.isPropertyAccessExpression(node);
  if (
    !isMember ||
    isCallee(node) ||
    writerOf(node) !== undefined ||
    ts.isDeleteExpression(wrapped(node).parent)
  ) {
    return undefined;
  }
  if (ts.isPropertyAccessExpression(node)) {
    const isView = PROPERTIES.has(node.name.text) && !ts.isOptionalChain(node);
    return isView && mayHoldArray(rewriting, node.expression) ? "property" : undefined;
  }
  return isIndexing(rewriting, node) ? "index" : undefined;
}

export function operandsOf(node: TS.Expression): readonly TS.Expression[] {
  if (ts.isBinaryExpression(node)) {
    return [node.left, node.right];
  }
  return ts.isPrefixUnaryExpression(node) ? [node.operand] : (node as TS.CallExpression).arguments;
}

/** The same, if an array may take part. Arithmetic on what are surely numbers stays where it is. */
export class Operations {
  readonly #rewriting: Rewriting;
  readonly #kinds = new Map<TS.Node, OperationKind | undefined>();

  constructor(rewriting: Rewriting) {
    this.#rewriting = rewriting;
  }

  kindOf(node: TS.Expression): OperationKind | undefined {
    if (!this.#kinds.has(node)) {
      const kind = kindOf(this.#rewriting, node);
      const isOnNumbers =
        (kind === "math" || (kind === "operator" && this.#rewriting.proof.isPrimitive(node))) &&
        operandsOf(node).every((operand) => {
          const inner = this.kindOf(unwrapped(operand));
          return (
            inner === undefined ||
            (inner === "operator" && kind === "math" && !this.#reachesArray(unwrapped(operand)))
          );
        });
      this.#kinds.set(node, isOnNumbers ? undefined : kind);
    }
    return this.#kinds.get(node);
  }

  #reachesArray(node: TS.Expression): boolean {
    const kind = this.kindOf(node);
    return kind === "operator"
      ? operandsOf(node).some((operand) => this.#reachesArray(unwrapped(operand)))
      : kind !== undefined;
  }
}

/**
 * What evaluating a value can do. A `quiet` one can be evaluated again, and a `steady` one early. A `loud`
 * one may run the user's code, so no operation before it can wait.
 */
export type Noise = "quiet" | "steady" | "loud";

const NOISES: readonly Noise[] = ["quiet", "steady", "loud"];

function isDataField({ checker, proof }: Rewriting, node: TS.PropertyAccessExpression): boolean {
  const declarations = checker.getSymbolAtLocation(node)?.declarations ?? [];
  const isOurs = isArray(proof.typeOf(node.expression)) || isNamed(node.expression, "np");
  return isOurs || (declarations.length > 0 && !declarations.some(ts.isAccessor));
}

export function noiseOf(rewriting: Rewriting, outer: TS.Expression): Noise {
  const { proof } = rewriting;
  const node = unwrapped(outer);
  const loudest = (least: Noise, parts: readonly TS.Expression[]): Noise =>
    NOISES[
      Math.max(
        NOISES.indexOf(least),
        ...parts.map((part) => NOISES.indexOf(noiseOf(rewriting, part))),
      )
    ];
  if (
    ts.isIdentifier(node) ||
    ts.isLiteralExpression(node) ||
    /^(?:this|true|false|null)$/.test(ts.tokenToString(node.kind) ?? "")
  ) {
    return "quiet";
  }
  if (isTemporary(node) || (ts.isCallExpression(node) && kindOfCall(rewriting, node) === "math")) {
    const operands = operandsOf(node);
    const least = ts.isCallExpression(node) ? "steady" : "quiet";
    return operands.every((operand) => proof.isPrimitive(operand))
      ? loudest(least, operands)
      : "loud";
  }
  if (ts.isPropertyAccessExpression(node)) {
    return isDataField(rewriting, node) ? loudest("steady", [node.expression]) : "loud";
  }
  if (
    ts.isElementAccessExpression(node) &&
    (isExtent(node) || !mayHoldArray(rewriting, node.expression))
  ) {
    const keys = keysOf(node);
    return keys.every((key) => proof.isNumber(key))
      ? loudest("steady", [node.expression, ...keys])
      : "loud";
  }
  return "loud";
}
