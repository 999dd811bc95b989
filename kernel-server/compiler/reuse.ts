/** Finds the statements whose last result is surely dead when they next run, so that its memory can be used again. */

import type TS from "typescript";
import { VIEWS } from "../../numeric/entries/syntax.js";
import { isArray, isLibraryFunction } from "./array-types.js";
import { calledName, isNamed } from "./callees.js";
import { kindOf } from "./operations.js";
import type { Rewriting } from "./rewriting.js";
import {
  arrayOperator,
  isAssignment,
  isComma,
  isReference,
  scopeOf,
  unwrapped,
  walk,
  wrapped,
} from "./syntax.js";
import { ts } from "./typescript.js";

/** What an array tells of itself without giving itself away. */
const FACTS = /^(?:shape|length|size|ndim|dtype)$/;

/** Whether an array, or a view of it, that stands here is used and then let go. */
function isConsumed(rewriting: Rewriting, node: TS.Node): boolean {
  const outer = wrapped(node);
  const { parent } = outer;
  if (ts.isElementAccessExpression(parent)) {
    const writer = wrapped(parent).parent;
    const isWritten = isAssignment(writer) && unwrapped(writer.left) === parent;
    return parent.expression !== outer || isWritten || isConsumed(rewriting, parent);
  }
  if (ts.isPropertyAccessExpression(parent)) {
    const call = parent.parent;
    if (ts.isCallExpression(call) && call.expression === parent) {
      return (
        kindOf(rewriting, call) === "method" &&
        call.arguments.every((each) => isSetting(each)) &&
        (!VIEWS.has(parent.name.text) || isConsumed(rewriting, call))
      );
    }
    return (
      FACTS.test(parent.name.text) ||
      (kindOf(rewriting, parent) === "property" && isConsumed(rewriting, parent))
    );
  }
  if (ts.isCallExpression(parent)) {
    const isView = VIEWS.has(calledName(parent)) && kindOf(rewriting, parent) === "call";
    return (
      parent.expression !== outer &&
      (isView ? isConsumed(rewriting, parent) : givesNewArray(rewriting, parent))
    );
  }
  if (ts.isArrayLiteralExpression(parent)) {
    const call = parent.parent;
    return (
      ts.isCallExpression(call) && JOINING.test(calledName(call)) && givesNewArray(rewriting, call)
    );
  }
  if (!ts.isBinaryExpression(parent)) {
    const isText =
      ts.isTemplateSpan(parent) && !ts.isTaggedTemplateExpression(parent.parent.parent);
    return isText || ts.isPrefixUnaryExpression(parent);
  }
  if (isComma(parent)) {
    const list = ts.findAncestor(parent, (each) => !isComma(each));
    return list !== undefined && ts.isElementAccessExpression(list);
  }
  if (!isAssignment(parent)) {
    return arrayOperator(parent) !== undefined;
  }
  const target = unwrapped(parent.left);
  const isCopied =
    arrayOperator(parent) !== undefined ||
    parent.left === outer ||
    isOwnView(target, outer) ||
    (ts.isElementAccessExpression(target) && isArray(rewriting.proof.typeOf(target.expression)));
  return isCopied && ts.isExpressionStatement(parent.parent);
}

/** `x = x[mask]`. If that gives a view, the statement hands nothing on for reuse. */
function isOwnView(target: TS.Expression, value: TS.Node): boolean {
  const inner = unwrapped(value as TS.Expression);
  return (
    ts.isIdentifier(target) &&
    ts.isElementAccessExpression(inner) &&
    isNamed(inner.expression, target.text)
  );
}

/** An argument that is neither `out` nor `copy`, with either of which a call may return an array that exists. */
function isSetting(node: TS.Expression): boolean {
  if (ts.isObjectLiteralExpression(node)) {
    return node.properties.every(
      (field) =>
        ts.isPropertyAssignment(field) &&
        /^(?:axis|keepdims|minlength|ddof|bins)$/.test(field.name.getText()),
    );
  }
  return (
    ts.isLiteralExpression(node) ||
    ts.isPrefixUnaryExpression(node) ||
    /^(?:true|false|null)$/.test(node.getText())
  );
}

/** A call returns its `out`, which comes after two operands at most, or after a ufunc's only one. */
function givesNewArray(rewriting: Rewriting, call: TS.CallExpression): boolean {
  const kind = kindOf(rewriting, call);
  const callee = call.expression.getText();
  if (/\bdiff$/.test(callee)) {
    return kind === "call" && call.arguments.length === 1;
  }
  if (KEEPING_NOTHING.test(callee) && isLibraryFunction(rewriting.proof.typeOf(call.expression))) {
    return call.arguments.slice(1).every(isSetting);
  }
  const operands = /\b(?:where|clip)$/.test(callee) ? 3 : TAKING_TWO.test(callee) ? 2 : 1;
  return kind === "math" || (kind === "call" && call.arguments.slice(operands).every(isSetting));
}

/** Besides those that plans know. */
const KEEPING_NOTHING =
  /\b(?:fill_diagonal|histogram|sort|argsort|median|ptp|trace|det|rfft|irfft|i?fft2)$/;

const JOINING = /^(?:concatenate|[hv]?stack)$/;

const TAKING_TWO =
  /\b(?:append|less|greater|dot|matmul|outer|solve|m(?:ax|in)imum|mod|power|hypot|arctan2|add|subtract|multiply|divide)$/;

/** The variable that is given the value of `node`, and nothing else is. */
function variableOf({ names }: Rewriting, node: TS.Expression): TS.Declaration | undefined {
  const { parent } = wrapped(node);
  const isPlain = isAssignment(parent) && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  const name = ts.isVariableDeclaration(parent)
    ? parent.name
    : isPlain && ts.isExpressionStatement(parent.parent)
      ? parent.left
      : undefined;
  if (name === undefined || !ts.isIdentifier(name)) {
    return undefined;
  }
  const declaration = names.declarationOf(name);
  if (declaration === undefined || scopeOf(declaration) !== scopeOf(node)) {
    return undefined;
  }
  // A module may export it, and a function of any cell may name it.
  const isSeen =
    ts.isSourceFile(scopeOf(node)) && names.cell?.usedInFunctions.has(name.text) !== false;
  const isInBlock =
    !names.isSessionVariable(name) &&
    ts.isBlock(declaration.parent.parent.parent ?? node) &&
    (declaration.parent.flags & ts.NodeFlags.BlockScoped) !== 0;
  return isSeen && !isInBlock ? undefined : declaration;
}

/** Whether the value of `node` goes to a variable that nothing in the loops around it gives away. */
export function endsLastValue(rewriting: Rewriting, node: TS.Expression): boolean {
  const scope = scopeOf(node);
  let loop: TS.Node | undefined;
  for (let outer: TS.Node = node; outer !== scope; outer = outer.parent) {
    loop = ts.isIterationStatement(outer, false) ? outer : loop;
  }
  const declaration = loop && variableOf(rewriting, node);
  if (loop === undefined || declaration === undefined) {
    return false;
  }
  const { pos, end } = loop;
  const name = (ts.getNameOfDeclaration(declaration) as TS.Identifier).text;
  let isPrivate = true;
  walk(scope, (each) => {
    if (
      ts.isIdentifier(each) &&
      each.text === name &&
      isReference(each) &&
      rewriting.names.declarationOf(each) === declaration
    ) {
      const isInLoop = each.pos >= pos && each.end <= end;
      isPrivate &&= scopeOf(each) === scope && (!isInLoop || isConsumed(rewriting, each));
    }
    isPrivate &&= !isNamed(each, "eval");
    // Other cells can run while this one waits.
    isPrivate &&= !(ts.isAwaitExpression(each) && ts.isSourceFile(scope));
    return isPrivate;
  });
  return isPrivate;
}
