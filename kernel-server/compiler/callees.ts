/** Tells whose function a call invokes, as far as names and types show it. */
import type TS from "typescript";
import { SCALAR_METHODS } from "../evaluator/scalar-names.js";
import { isLibraryFunction, isUnknown } from "./array-types.js";
import type { Proof } from "./proof.js";
import { unwrapped, walk } from "./syntax.js";
import { ts } from "./typescript.js";

export type Invocation = TS.CallExpression | TS.NewExpression;

/** `user` is code that this compiler may have rewritten, and `foreign` is JavaScript's or a package's. */
export type Author = "user" | "library" | "foreign";

const BUILT_IN = [Array, Map, Set, String, Number, Promise, Function];

/** The last name in `f(…)` or `a.b.f(…)`. */
export function calledName({ expression }: Invocation): string {
  const callee = unwrapped(expression);
  return ts.isPropertyAccessExpression(callee)
    ? callee.name.text
    : ts.isIdentifier(callee)
      ? callee.text
      : "";
}

/** The `a.b` of `a.b.f(…)`. */
export function receiverOf({ expression }: Invocation): TS.Expression | undefined {
  const callee = unwrapped(expression);
  return ts.isPropertyAccessExpression(callee) ? callee.expression : undefined;
}

export function isNamed(node: TS.Node | undefined, name: string): boolean {
  return node !== undefined && ts.isIdentifier(node) && node.text === name;
}

export function authorOf(proof: Proof, node: Invocation): Author {
  const { kind } = node.expression;
  if (kind === ts.SyntaxKind.SuperKeyword || kind === ts.SyntaxKind.ImportKeyword) {
    return "foreign";
  }
  const type = proof.typeOf(unwrapped(node.expression));
  if (isUnknown(type)) {
    const name = receiverOf(node) === undefined ? "" : calledName(node);
    if (name === "get" || SCALAR_METHODS.includes(name)) {
      return "library";
    }
    return BUILT_IN.some(({ prototype }) => name in prototype) ? "foreign" : "user";
  }
  if (isLibraryFunction(type)) {
    return "library";
  }
  const signatures = ts.isNewExpression(node)
    ? type.getConstructSignatures()
    : type.getNonNullableType().getCallSignatures();
  return signatures.some(({ declaration }) => declaration?.getSourceFile().isDeclarationFile)
    ? "foreign"
    : "user";
}

/** Whether it calls nothing but `Math`, and so could not pass a number on. */
export function callsNothing(callee: TS.Node): boolean {
  let isClosed = true;
  walk(callee, (node) => {
    isClosed &&= !ts.isCallOrNewExpression(node) || isNamed(receiverOf(node), "Math");
    return isClosed;
  });
  return isClosed;
}
