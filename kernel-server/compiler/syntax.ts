/** Questions about syntax alone. */
import type TS from "typescript";
import type { Rule } from "../../numeric/entries/syntax.js";
import { ts } from "./typescript.js";

const K = ts.SyntaxKind;

export interface BinaryOperator {
  /** The operator without any `=` of assignment. */
  readonly token: TS.BinaryOperator;
  readonly sign: string;
  readonly rule: Rule;
  readonly assigns: boolean;
}

const ROWS: readonly [Rule, TS.BinaryOperator, TS.CompoundAssignmentOperator?][] = [
  ["same", K.PlusToken, K.PlusEqualsToken],
  ["same", K.MinusToken, K.MinusEqualsToken],
  ["same", K.AsteriskToken, K.AsteriskEqualsToken],
  ["inexact", K.SlashToken, K.SlashEqualsToken],
  ["arithmetic", K.PercentToken, K.PercentEqualsToken],
  ["arithmetic", K.AsteriskAsteriskToken, K.AsteriskAsteriskEqualsToken],
  ["same", K.AmpersandToken, K.AmpersandEqualsToken],
  ["same", K.BarToken, K.BarEqualsToken],
  ["same", K.CaretToken, K.CaretEqualsToken],
  ["arithmetic", K.LessThanLessThanToken, K.LessThanLessThanEqualsToken],
  ["arithmetic", K.GreaterThanGreaterThanToken, K.GreaterThanGreaterThanEqualsToken],
  ["bool", K.LessThanToken],
  ["bool", K.LessThanEqualsToken],
  ["bool", K.GreaterThanToken],
  ["bool", K.GreaterThanEqualsToken],
  ["bool", K.EqualsEqualsToken],
  ["bool", K.ExclamationEqualsToken],
];

const OPERATORS = new Map<TS.SyntaxKind, BinaryOperator>();
for (const [rule, token, compound] of ROWS) {
  const operator = { token, sign: ts.tokenToString(token) ?? "", rule };
  OPERATORS.set(token, { ...operator, assigns: false });
  if (compound !== undefined) {
    OPERATORS.set(compound, { ...operator, assigns: true });
  }
}

export function isNullish(node: TS.Expression): boolean {
  const inner = unwrapped(node);
  return inner.kind === K.NullKeyword || (ts.isIdentifier(inner) && inner.text === "undefined");
}

/** A binary operator as it is written, and nothing for other syntax. */
export function signOf(node: TS.Node): string {
  return ts.isBinaryExpression(node) ? (ts.tokenToString(node.operatorToken.kind) ?? "") : "";
}

/** Whether the code asks if `node` is there at all: with `typeof`, `??`, or beside `undefined`. */
export function isAskedFor(node: TS.Node): boolean {
  const outer = wrapped(node);
  const { parent } = outer;
  if (!ts.isBinaryExpression(parent)) {
    return ts.isTypeOfExpression(parent);
  }
  const sign = signOf(parent);
  return sign === "??"
    ? parent.left === outer
    : /^[=!]==?$/.test(sign) && (isNullish(parent.left) || isNullish(parent.right));
}

/** The operator, if arrays give it a meaning. `== null` keeps JavaScript's. */
export function arrayOperator(node: TS.BinaryExpression): BinaryOperator | undefined {
  const operator = OPERATORS.get(node.operatorToken.kind);
  const isEquality = operator?.sign === "==" || operator?.sign === "!=";
  return isEquality && (isNullish(node.left) || isNullish(node.right)) ? undefined : operator;
}

export function isArrayPrefix({ operator }: TS.PrefixUnaryExpression): boolean {
  return operator === K.MinusToken || operator === K.PlusToken || operator === K.TildeToken;
}

export function isAssignment(
  node: TS.Node,
): node is TS.AssignmentExpression<TS.AssignmentOperatorToken> {
  return (
    ts.isBinaryExpression(node) &&
    node.operatorToken.kind >= K.FirstAssignment &&
    node.operatorToken.kind <= K.LastAssignment
  );
}

export function isIncrement(
  node: TS.Node,
): node is TS.PrefixUnaryExpression | TS.PostfixUnaryExpression {
  const isUnary = ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node);
  return isUnary && (node.operator === K.PlusPlusToken || node.operator === K.MinusMinusToken);
}

export function isComma(
  node: TS.Node,
): node is TS.BinaryExpression & { operatorToken: TS.Token<TS.SyntaxKind.CommaToken> } {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === K.CommaToken;
}

function isWrapper(node: TS.Node): node is TS.ParenthesizedExpression {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isSatisfiesExpression(node)
  );
}

/** Without the brackets and casts around it. */
export function unwrapped(node: TS.Expression): TS.Expression {
  return isWrapper(node) ? unwrapped(node.expression) : node;
}

/** With the brackets and casts around it. */
export function wrapped(node: TS.Node): TS.Node {
  return isWrapper(node.parent) ? wrapped(node.parent) : node;
}

/** The `i` and `j` of `a[i, j]`. */
export function keysOf(node: TS.ElementAccessExpression): TS.Expression[] {
  const split = (key: TS.Expression): TS.Expression[] =>
    isComma(key) ? [...split(key.left), key.right] : [key];
  const inner = unwrapped(node.argumentExpression);
  return isComma(inner) ? split(inner) : [node.argumentExpression];
}

/** `i` for a number written as an integer, `f` for one written as a float, and `-` for the rest. */
export function spellingOf(node: TS.Expression): "i" | "f" | "-" {
  const inner = unwrapped(node);
  if (
    ts.isPrefixUnaryExpression(inner) &&
    (inner.operator === K.MinusToken || inner.operator === K.PlusToken)
  ) {
    return spellingOf(inner.operand);
  }
  if (!ts.isNumericLiteral(inner)) {
    return "-";
  }
  const isInteger =
    /^(?:0[xob].*|[\d_]+)$/i.test(inner.getText()) && Number.isSafeInteger(Number(inner.text));
  return isInteger ? "i" : "f";
}

/** Whether `node`, if it gives an array at all, gives a new one. */
export function isTemporary(node: TS.Expression): boolean {
  const inner = unwrapped(node);
  return ts.isBinaryExpression(inner)
    ? arrayOperator(inner)?.assigns === false
    : ts.isPrefixUnaryExpression(inner) && isArrayPrefix(inner);
}

/** The assignment, increment or loop that writes to `node`, directly or by destructuring. */
export function writerOf(node: TS.Node): TS.Node | undefined {
  const outer = wrapped(node);
  const { parent } = outer;
  if (isAssignment(parent)) {
    return parent.left === outer ? parent : undefined;
  }
  if (ts.isForInStatement(parent) || ts.isForOfStatement(parent)) {
    return parent.initializer === outer ? parent : undefined;
  }
  if (ts.isArrayLiteralExpression(parent)) {
    return writerOf(parent);
  }
  const isMember =
    ts.isSpreadElement(parent) ||
    ts.isSpreadAssignment(parent) ||
    (ts.isShorthandPropertyAssignment(parent) && parent.name === outer) ||
    (ts.isPropertyAssignment(parent) && parent.initializer === outer);
  if (isMember) {
    return ts.isCallOrNewExpression(parent.parent) ? undefined : writerOf(parent.parent);
  }
  return isIncrement(parent) ? parent : undefined;
}

/** Whether JavaScript is about to take `node` as true or false. */
export function isTested(node: TS.Node): boolean {
  const { parent } = node;
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isDoStatement(parent)) {
    return parent.expression === node;
  }
  if (ts.isForStatement(parent) || ts.isConditionalExpression(parent)) {
    return parent.condition === node;
  }
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    return parent.left === node && (kind === K.AmpersandAmpersandToken || kind === K.BarBarToken);
  }
  return ts.isPrefixUnaryExpression(parent) && parent.operator === K.ExclamationToken;
}

/** Whether `node` is a name that `var` declares, which may assign to a variable that exists. */
export function isVarName(node: TS.Identifier): boolean {
  const { parent } = node;
  const isBinding = ts.isVariableDeclaration(parent) || ts.isBindingElement(parent);
  if (!isBinding || parent.name !== node) {
    return false;
  }
  const root = ts.isBindingElement(parent) ? ts.walkUpBindingElementsAndPatterns(parent) : parent;
  return (
    ts.isVariableDeclarationList(root.parent) && !(root.parent.flags & ts.NodeFlags.BlockScoped)
  );
}

/** Whether `node` is what a call invokes, where a property access supplies `this`. */
export function isCallee(node: TS.Node): boolean {
  const outer = wrapped(node);
  const { parent } = outer;
  return (
    (ts.isCallExpression(parent) && parent.expression === outer) ||
    (ts.isTaggedTemplateExpression(parent) && parent.tag === outer)
  );
}

/** Whether an identifier names a variable, as opposed to a property, a label or a declaration. */
export function isReference(node: TS.Identifier): boolean {
  const parent: TS.Node & { name?: TS.Node; label?: TS.Node; propertyName?: TS.Node } = node.parent;
  if (ts.isShorthandPropertyAssignment(parent)) {
    return true;
  }
  const isName = parent.name === node || parent.label === node || parent.propertyName === node;
  return !isName && !ts.isQualifiedName(parent) && !isInType(node);
}

function isInType(node: TS.Node): boolean {
  const { parent } = node;
  if (ts.isExpressionWithTypeArguments(parent) && ts.isHeritageClause(parent.parent)) {
    return parent.parent.token === K.ImplementsKeyword || !ts.isClassLike(parent.parent.parent);
  }
  return ts.isTypeNode(parent) && !ts.isExpressionWithTypeArguments(parent);
}

/** The function, class member or file whose code `node` is part of. */
export function scopeOf(node: TS.Node): TS.Node {
  const isScope = (other: TS.Node): boolean =>
    ts.isFunctionLike(other) ||
    ts.isPropertyDeclaration(other) ||
    ts.isClassStaticBlockDeclaration(other);
  return ts.findAncestor(node.parent, isScope) ?? node.getSourceFile();
}

/** Defaults of parameters and fields have no function body of their own to hold temporaries. */
export function hasRoomForTemporaries(node: TS.Node): boolean {
  const owner = ts.findAncestor(
    node,
    (outer) =>
      ts.isParameter(outer) ||
      ts.isPropertyDeclaration(outer) ||
      ts.isFunctionLike(outer) ||
      ts.isEnumMember(outer),
  );
  return owner === undefined || ts.isFunctionLike(owner);
}

/** The expressions that a function returns. */
export function resultsOf(owner: TS.Node): TS.Expression[] {
  const body = ts.isFunctionLike(owner) && "body" in owner ? owner.body : undefined;
  if (body === undefined || !ts.isBlock(body)) {
    return body === undefined ? [] : [body];
  }
  const results: TS.Expression[] = [];
  walk(body, (node) => {
    if (ts.isReturnStatement(node) && node.expression !== undefined) {
      results.push(node.expression);
    }
    return !ts.isFunctionLike(node);
  });
  return results;
}

/** The innermost loop around `node`, within its own function. */
export function enclosingLoop(node: TS.Node): TS.Node | undefined {
  return ts.findAncestor(node, (outer) =>
    ts.isFunctionLike(outer) ? "quit" : ts.isIterationStatement(outer, false),
  );
}

/** Whether `node` is the `a?.b` of `a?.b.c`, which nothing may wrap lest `.c` run without it. */
export function isInsideChain(node: TS.Node): boolean {
  const { parent } = node;
  return ts.isOptionalChain(node) && ts.isOptionalChain(parent) && parent.expression === node;
}

/** Whether it is a list of `var` declarations that belong to the file, however deep in blocks. */
export function isFileVar(node: TS.Node): node is TS.VariableDeclarationList {
  return (
    ts.isVariableDeclarationList(node) &&
    !(node.flags & ts.NodeFlags.BlockScoped) &&
    ts.isSourceFile(scopeOf(node)) &&
    !ts.findAncestor(node, ts.isModuleBlock)
  );
}

/** Calls `visit` on `node` and all below it, going no deeper where it returns false. */
export function walk(node: TS.Node, visit: (node: TS.Node) => unknown): void {
  if (visit(node) !== false) {
    ts.forEachChild(node, (child) => walk(child, visit));
  }
}

export function boundNames(name: TS.BindingName): TS.Identifier[] {
  if (ts.isIdentifier(name)) {
    return [name];
  }
  return [...name.elements].flatMap((element) =>
    ts.isBindingElement(element) ? boundNames(element.name) : [],
  );
}

export function hasModifier(node: TS.Node, kind: TS.SyntaxKind): boolean {
  return (
    (ts.canHaveModifiers(node) &&
      ts.getModifiers(node)?.some((modifier) => modifier.kind === kind)) ??
    false
  );
}

/** Whether it is `a.shape[1]` or the like. */
export function isExtent(
  node: TS.ElementAccessExpression,
): node is TS.ElementAccessExpression & { expression: TS.PropertyAccessExpression } {
  const { expression: shape, argumentExpression: key } = node;
  return (
    ts.isPropertyAccessExpression(shape) &&
    shape.name.text === "shape" &&
    ts.isIdentifier(shape.expression) &&
    ts.isNumericLiteral(key) &&
    !ts.isOptionalChain(node)
  );
}
