/** Tells Python's `n // 2`, of which JavaScript drops half as a comment, from a true comment. */
import type TS from "typescript";
import { isArray, isNumeric, isUnknown } from "./array-types.js";
import type { Problem } from "./diagnostics.js";
import { isAssignment, isReference, scopeOf, spellingOf, walk } from "./syntax.js";
import { ts } from "./typescript.js";
import type { Checked } from "./workspace.js";

const K = ts.SyntaxKind;

/** These bind at least as tightly as `//`. */
const TIGHT = [K.AsteriskToken, K.SlashToken, K.PercentToken, K.AsteriskAsteriskToken];
const LOOSE = [
  K.PlusToken,
  K.MinusToken,
  K.CommaToken,
  K.LessThanToken,
  K.LessThanEqualsToken,
  K.GreaterThanToken,
  K.GreaterThanEqualsToken,
  K.EqualsEqualsToken,
  K.ExclamationEqualsToken,
];
/** After a number, these are units even where there are variables of the same names. */
const UNIT = /^(?:[kcm]?[mgsJWV]|[hKAT]|k?Hz|k?Pa|rad)$/;
/** Only a comment is set off by several spaces. */
const SLASHES = /^ ?\/\/(=?)(.*)/;

function isOperation(node: TS.Node, signs: readonly TS.SyntaxKind[]): node is TS.BinaryExpression {
  return ts.isBinaryExpression(node) && signs.includes(node.operatorToken.kind);
}

function isArithmetic(node: TS.Node): boolean {
  if (isOperation(node, [...TIGHT, ...LOOSE])) {
    return isArithmetic(node.left) && isArithmetic(node.right);
  }
  if (ts.isPrefixUnaryExpression(node)) {
    return node.operator === K.MinusToken && isArithmetic(node.operand);
  }
  const isOuter =
    ts.isParenthesizedExpression(node) ||
    ts.isPropertyAccessExpression(node) ||
    ts.isElementAccessExpression(node) ||
    (ts.isCallExpression(node) && !ts.isIdentifier(node.expression));
  return isOuter
    ? isArithmetic(node.expression)
    : ts.isIdentifier(node) || ts.isNumericLiteral(node) || ts.isBigIntLiteral(node);
}

/** The comment as an expression, if it is nothing but arithmetic. */
function parseArithmetic(comment: string): TS.Expression | undefined {
  const text = comment.replace(/(?:;|\s#).*/, "").replaceAll("//", "/");
  const file: TS.SourceFile & { parseDiagnostics?: unknown[] } = ts.createSourceFile(
    "comment.ts",
    text.replace(/,\s*$/, ""),
    ts.ScriptTarget.Latest,
    true,
  );
  const [statement] = file.statements;
  const isWhole = file.statements.length === 1 && file.parseDiagnostics?.length === 0;
  return isWhole && ts.isExpressionStatement(statement) && isArithmetic(statement.expression)
    ? statement.expression
    : undefined;
}

function variablesIn(code: TS.Node): string[] {
  const names: string[] = [];
  walk(code, (node) => {
    if (ts.isIdentifier(node) && isReference(node)) {
      names.push(node.text);
    }
  });
  return names;
}

function firstFactor(node: TS.Expression): TS.Expression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind !== K.AsteriskAsteriskToken
    ? firstFactor(node.left)
    : node;
}

function numberIn(node: TS.Expression): number {
  return spellingOf(node) === "-" ? Number.NaN : Number(node.getText().replace(/[_()\s]/g, ""));
}

/** Whether a comment with names in it reads better as a unit, a label, or the line's formula again. */
function isLabel(line: TS.Node, dividend: TS.Expression, rest: TS.Expression): boolean {
  const names = variablesIn(rest);
  const isUnit = names.every((name) => UNIT.test(name));
  const used = variablesIn(line);
  return (
    (isUnit &&
      (spellingOf(dividend) !== "-" || /\/|\d\.\d/.test(dividend.getText() + rest.getText()))) ||
    rest.getText() === dividend.getText() ||
    (ts.isVariableDeclaration(line) && names.includes(line.name.getText())) ||
    (isOperation(rest, TIGHT) && names.every((name) => used.includes(name)))
  );
}

/** Whether a comment of numbers reads better as the result of its line, or as another value to try. */
function isValue(line: TS.Node, dividend: TS.Expression, rest: TS.Expression): boolean {
  const isShown = ts.isExpressionStatement(line);
  if (isShown && (line.expression !== dividend || ts.isCallExpression(dividend))) {
    return true;
  }
  const divisor = Math.abs(numberIn(firstFactor(rest)));
  const isAlternative =
    spellingOf(rest) === "-"
      ? variablesIn(dividend).length === 0
      : Math.abs(numberIn(dividend)) <= divisor;
  const isStepNumber = rest.getText().endsWith(".");
  return divisor <= 1 || divisor % 1 > 0 || isAlternative || isStepNumber;
}

function isRemark(dividend: TS.Expression, rest: TS.Expression): boolean {
  const line =
    ts.findAncestor(dividend.parent, (node) => !ts.isExpression(node) || isAssignment(node)) ??
    dividend;
  const size = Math.abs(numberIn(dividend));
  return (
    size <= 1 ||
    size % 1 > 0 ||
    (variablesIn(rest).length > 0 ? isLabel : isValue)(line, dividend, rest)
  );
}

function mayBeNumber(checker: TS.TypeChecker, type: TS.Type): boolean {
  const scalar = ts.TypeFlags.NumberLike | ts.TypeFlags.BigIntLike;
  return (
    isUnknown(type) ||
    isNumeric(type) ||
    (checker.getBaseTypeOfLiteralType(type).flags & scalar) !== 0
  );
}

/** A name is a label after a call that makes floats, or if it is declared further down or holds no number. */
function mayDivide(checker: TS.TypeChecker, dividend: TS.Expression, name: string): boolean {
  const divisor = checker.resolveName(name, dividend, ts.SymbolFlags.Value, true);
  const declaration = divisor?.valueDeclaration;
  const isLater =
    declaration !== undefined &&
    declaration.pos > dividend.pos &&
    scopeOf(declaration) === scopeOf(dividend) &&
    !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient);
  const type = checker.getTypeAtLocation(dividend);
  const isFloats = isArray(type) && /^NDArray<"float\d+">$/.test(checker.typeToString(type));
  return (
    !isLater &&
    !(isFloats && ts.isCallExpression(dividend)) &&
    (divisor === undefined || mayBeNumber(checker, checker.getTypeOfSymbol(divisor)))
  );
}

export function floorAdvice(dividend: string, divisor: string, target = ""): string {
  return `write ${target}Math.floor(${dividend} / ${divisor}), or np.floor_divide(${dividend}, ${divisor}) for arrays`;
}

function examine(
  checked: Checked,
  dividend: TS.Expression,
  isVariable: IsVariable,
): Problem | undefined {
  const { checker, file } = checked;
  const [, assigns, comment] =
    SLASHES.exec(file.text.slice(dividend.end, dividend.end + 200)) ?? [];
  const rest = comment === undefined ? undefined : parseArithmetic(comment);
  if (rest === undefined) {
    return undefined;
  }
  const divisor = assigns ? rest : firstFactor(rest);
  const isDivision =
    mayBeNumber(checker, checker.getTypeAtLocation(dividend)) &&
    (!ts.isIdentifier(divisor) || mayDivide(checker, dividend, divisor.text)) &&
    variablesIn(rest).every((name) => isVariable(name, dividend)) &&
    (assigns ? ts.isExpressionStatement(dividend.parent) : !isRemark(dividend, rest));
  const left = dividend.getText();
  const right = ts.isBinaryExpression(divisor) ? `(${divisor.getText()})` : divisor.getText();
  const advice = floorAdvice(left, right, assigns && `${left} = `);
  const message = `// starts a comment, and does not divide: ${advice}; for a true comment, put a semicolon first`;
  return isDivision ? { position: dividend.end, message } : undefined;
}

/** Whether a name stands for a variable at a place in the cell. */
export type IsVariable = (name: string, place: TS.Node) => boolean;

function isFactor(node: TS.Node): node is TS.Expression {
  return (
    ts.isExpression(node) &&
    !ts.isArrowFunction(node) &&
    !ts.isConditionalExpression(node) &&
    !ts.isYieldExpression(node) &&
    (!ts.isBinaryExpression(node) || isOperation(node, TIGHT))
  );
}

/** The floor division that follows `node`, if that is all of its left operand. */
export function floorDivisionAfter(
  checked: Checked,
  node: TS.Node,
  isVariable: IsVariable,
): Problem | undefined {
  const { parent } = node;
  const isPart =
    parent?.end === node.end && (isFactor(parent) || (parent as TS.NamedDeclaration).name === node);
  return isFactor(node) && !isPart ? examine(checked, node, isVariable) : undefined;
}
