/** The state that the parts of the rewriter share. */
import type TS from "typescript";
import { choose, isNumber, make, number } from "./emit.js";
import { mirrorName, type Names } from "./names.js";
import type { Origins } from "./origins.js";
import type { Proof } from "./proof.js";
import { hasRoomForTemporaries, isTemporary, spellingOf } from "./syntax.js";
import { ts } from "./typescript.js";

export interface Rewriting {
  readonly context: TS.TransformationContext;
  readonly checker: TS.TypeChecker;
  readonly names: Names;
  readonly proof: Proof;
  readonly origins: Origins;
  /** What tracebacks and warnings call the cell or the file. */
  readonly title: string;
  /** The session variables that the enclosing loop keeps in locals; null outside a copied loop. */
  readonly mirrors: ReadonlySet<string> | null;
  /** Those of them whose origins have been stored before the loop. */
  readonly settled: ReadonlyMap<string, unknown>;
  /** Set inside the code that does a planned statement operation by operation. It has the values that are evaluated already. */
  evaluated: ReadonlyMap<TS.Node, TS.Expression> | null;
  visit<T extends TS.Node>(node: T): T extends TS.Expression ? TS.Expression : T;
}

export function isMirrored({ names, mirrors }: Rewriting, node: TS.Identifier): boolean {
  return mirrors?.has(node.text) === true && names.isSessionVariable(node);
}

export function mirror(name: string): TS.Identifier {
  return make.createIdentifier(mirrorName(name));
}

/** Evaluates expressions once and in order, into temporaries where they are needed twice. */
export class Saved {
  readonly steps: TS.Expression[] = [];
  readonly #context: TS.TransformationContext;

  constructor({ context }: Rewriting) {
    this.#context = context;
  }

  /** `stable` says that nothing evaluated later can change a variable. */
  save(value: TS.Expression, stable = false): TS.Expression {
    const isFixed =
      ts.isNumericLiteral(value) ||
      value.kind === ts.SyntaxKind.ThisKeyword ||
      value.kind === ts.SyntaxKind.SuperKeyword;
    if (isFixed || (stable && ts.isIdentifier(value))) {
      return value;
    }
    const temporary = make.createTempVariable(this.#context.hoistVariableDeclaration);
    this.steps.push(make.createAssignment(temporary, value));
    return temporary;
  }
}

/** Whether evaluating it cannot change any variable. */
export function isInert(node: TS.Expression): boolean {
  return ts.isIdentifier(node) || ts.isNumericLiteral(node);
}

/** Whether a check for numbers, with the native operator behind it, is worth its size. */
export function wantsGuard(
  { proof }: Rewriting,
  node: TS.Node,
  operands: readonly TS.Expression[],
): boolean {
  return (
    !proof.runsOnce(node) &&
    hasRoomForTemporaries(node) &&
    !operands.some((operand) => proof.isArray(operand))
  );
}

/** `native` where all `values` are numbers, and otherwise `general`. `operands` are their originals. */
export function guarded(
  proof: Proof,
  operands: readonly TS.Expression[],
  values: readonly TS.Expression[],
  native: TS.Expression,
  general: TS.Expression,
): TS.Expression {
  const tests = values.filter((_, at) => !proof.isPrimitive(operands[at])).map(isNumber);
  return tests.length === 0 ? native : choose(tests.reduce(make.createLogicalAnd), native, general);
}

/** An operand's letter in a `Spelling` of evaluator/operators.ts. */
export function letterFor(proof: Proof, operand: TS.Expression): string {
  return isTemporary(operand) && !proof.isPrimitive(operand) ? "t" : spellingOf(operand);
}

/** The origins of operands, for a helper that has evaluated them. The last that are surely 0 are left out. */
export function originsFor(
  { origins, proof }: Rewriting,
  operands: readonly TS.Expression[],
): TS.Expression[] {
  const all = operands.map((operand) =>
    spellingOf(operand) === "-" ? origins.code(origins.of(operand), proof) : number(0),
  );
  return all.slice(
    0,
    all.findLastIndex((code) => !ts.isNumericLiteral(code) || code.text !== "0") + 1,
  );
}
