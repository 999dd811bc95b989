/** Short ways to build the syntax that the compiler emits. */
import type TS from "typescript";
import type { runtime } from "../evaluator/runtime.js";
import { ts } from "./typescript.js";

export const make = ts.factory;
/** The variable through which compiled code reaches evaluator/runtime.ts. */
export const RUNTIME = "$warpbook";

type Member = keyof typeof runtime;

export function helper(member: Member): TS.Expression {
  return make.createPropertyAccessExpression(make.createIdentifier(RUNTIME), member);
}

export function call(member: Member, ...values: TS.Expression[]): TS.Expression {
  return make.createCallExpression(helper(member), undefined, values);
}

/** Wraps an `await`; see evaluator/attribution.ts. */
export function resumed(...awaited: TS.Expression[]): TS.Expression {
  return call("resumed", call("currentCell"), ...awaited);
}

export function text(value: string): TS.Expression {
  return make.createStringLiteral(value);
}

export function number(value: number): TS.Expression {
  return make.createNumericLiteral(value);
}

export function list(values: readonly TS.Expression[]): TS.Expression {
  return make.createArrayLiteralExpression(values);
}

export function sequence(...steps: TS.Expression[]): TS.Expression {
  return steps.length === 1
    ? steps[0]
    : make.createParenthesizedExpression(steps.reduce(make.createComma));
}

export function choose(test: TS.Expression, yes: TS.Expression, no: TS.Expression): TS.Expression {
  return make.createParenthesizedExpression(
    make.createConditionalExpression(test, undefined, yes, undefined, no),
  );
}

export function isNumber(value: TS.Expression): TS.Expression {
  return make.createStrictEquality(make.createTypeOfExpression(value), text("number"));
}

export function define(
  name: string | TS.BindingName,
  value: TS.Expression,
  flags = ts.NodeFlags.Const,
): TS.Statement {
  const declaration = make.createVariableDeclaration(name, undefined, undefined, value);
  return make.createVariableStatement(
    undefined,
    make.createVariableDeclarationList([declaration], flags),
  );
}

/** Gives new syntax the position of the old, for tracebacks. */
export function at<T extends TS.Node>(original: TS.Node, node: T): T {
  return ts.setSourceMapRange(node, original);
}
