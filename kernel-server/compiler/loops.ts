/**
 * Plans a fast copy of a loop, to run when checks on entry find numbers and typed arrays.
 *
 * A check inside a hot loop is cheap in itself, but a branch that has never run stops V8 from
 * unboxing the loop's variables, which made a sum 6 times slower. So does keeping a top-level
 * variable only in its box. The fast copy has no such checks, and mirrors those variables in locals.
 */
import type TS from "typescript";
import { isUnknown } from "./array-types.js";
import type { Names } from "./names.js";
import type { Assumption, Assumptions, Proof, VariableKey } from "./proof.js";
import {
  arrayOperator,
  isAssignment,
  isIncrement,
  isReference,
  isVarName,
  scopeOf,
  unwrapped,
  walk,
  wrapped,
  writerOf,
} from "./syntax.js";
import { ts } from "./typescript.js";

export interface LoopPlan {
  readonly assumptions: Assumptions;
  /** The variables from outside the loop, which are checked on entry. */
  readonly checks: readonly {
    readonly name: TS.Identifier;
    readonly assumption: Assumption;
    readonly mirrored: boolean;
    /** Whether it meets an operator that may treat a number otherwise than NumPy treats an integer. */
    readonly isAtRisk: boolean;
  }[];
}

/** Functions would be duplicated, and other code runs while a loop waits. */
function canCopy(loop: TS.Node): boolean {
  let simple = true;
  walk(loop, (node) => {
    const waits =
      ts.isAwaitExpression(node) ||
      ts.isYieldExpression(node) ||
      (ts.isForOfStatement(node) && node.awaitModifier);
    simple &&= !waits && !ts.isFunctionLike(node) && !ts.isClassLike(node);
    return simple;
  });
  return simple;
}

/** What a variable would have to be for this use of it to be plain number code. */
function suggestedBy(use: TS.Identifier): Assumption | undefined {
  const outer = wrapped(use);
  const { parent } = outer;
  if (ts.isElementAccessExpression(parent)) {
    return parent.expression === outer ? "typed array" : "number";
  }
  if (ts.isPropertyAccessExpression(parent)) {
    return parent.name.text === "length" ? "typed array" : undefined;
  }
  const isOperand = ts.isBinaryExpression(parent)
    ? arrayOperator(parent) !== undefined
    : ts.isPrefixUnaryExpression(parent);
  return isOperand ||
    isIncrement(parent) ||
    isAssignment(parent) ||
    ts.isVariableDeclaration(parent)
    ? "number"
    : undefined;
}

function isUnderRiskyOperator(node: TS.Node): boolean {
  const { parent } = wrapped(node);
  const operator = ts.isBinaryExpression(parent) ? arrayOperator(parent) : undefined;
  if (operator === undefined || operator.rule === "bool" || operator.sign === "/") {
    return false;
  }
  return (operator.sign !== "+" && operator.sign !== "-") || isUnderRiskyOperator(parent);
}

class Planner {
  readonly #loop: TS.Node;
  readonly #proof: Proof;
  readonly #names: Names;
  readonly #uses = new Map<VariableKey, TS.Identifier[]>();
  readonly #redeclared = new Set<VariableKey>();

  constructor(loop: TS.Node, proof: Proof, names: Names) {
    this.#loop = loop;
    this.#proof = proof;
    this.#names = names;
    walk(loop, (node) => {
      if (ts.isIdentifier(node) && isReference(node)) {
        const key = proof.keyOf(node);
        this.#uses.set(key, [...(this.#uses.get(key) ?? []), node]);
      } else if (ts.isIdentifier(node) && isVarName(node)) {
        this.#redeclared.add(proof.keyOf(node));
      }
    });
  }

  plan(): LoopPlan | null {
    const assumptions = new Map<VariableKey, Assumption>();
    for (const [key, uses] of this.#uses) {
      const assumption = this.#candidate(key, uses);
      if (assumption !== undefined && !this.#redeclared.has(key)) {
        assumptions.set(key, assumption);
      }
    }
    // Hope for the best, then drop each variable that the loop could give another kind of value.
    for (let before = -1; before !== assumptions.size; ) {
      before = assumptions.size;
      const proof = this.#proof.assuming(new Map(assumptions));
      for (const [key, assumption] of assumptions) {
        if (!this.#holds(key, assumption, proof)) {
          assumptions.delete(key);
        }
      }
    }
    const checks = [...assumptions]
      .filter(([key]) => !this.#isInside(key))
      .map(([key, assumption]) => {
        const uses = this.#uses.get(key) ?? [];
        const [name] = uses;
        return {
          name,
          assumption,
          isAtRisk: uses.some(isUnderRiskyOperator),
          mirrored: typeof key === "string" && this.#names.canMirror(name),
        };
      });
    return assumptions.size > 0 ? { assumptions, checks } : null;
  }

  #isInside(key: VariableKey): key is TS.Node {
    return typeof key !== "string" && key.pos >= this.#loop.pos && key.end <= this.#loop.end;
  }

  #candidate(key: VariableKey, uses: readonly TS.Identifier[]): Assumption | undefined {
    const [first] = uses;
    const type = this.#proof.typeOf(first);
    const suggestions = uses.map(suggestedBy);
    const guess = suggestions.includes("typed array") ? "typed array" : suggestions.find(Boolean);
    if (typeof key !== "string") {
      const isVague = isUnknown(type) || (type.isIntersection() && guess === "number");
      return isVague && this.#isSteady(key) ? guess : undefined;
    }
    const isSteady = this.#names.isSessionVariable(first) && !this.#names.changesUnseen(key);
    if (!isSteady) {
      return undefined;
    }
    if (
      type.flags & ts.TypeFlags.NumberLike ||
      /^(?:Float|U?[Ii]nt)\d+Array$/.test(type.getSymbol()?.name ?? "")
    ) {
      const assumption = type.flags & ts.TypeFlags.NumberLike ? "number" : "typed array";
      return this.#names.canMirror(first) ? assumption : undefined;
    }
    return isUnknown(type) || (type.isIntersection() && guess === "number") ? guess : undefined;
  }

  /** Whether the variable exists on entry, and only the loop's own function can change it. */
  #isSteady(declaration: TS.Node): boolean {
    if (this.#isInside(declaration as VariableKey)) {
      const isLexical =
        ts.isVariableDeclaration(declaration) &&
        declaration.parent.flags & ts.NodeFlags.BlockScoped;
      return Boolean(isLexical);
    }
    const scope = scopeOf(this.#loop);
    let steady = declaration.end <= this.#loop.pos;
    walk(scopeOf(declaration), (node) => {
      if (ts.isIdentifier(node) && isReference(node) && writerOf(node) && scopeOf(node) !== scope) {
        steady &&= this.#proof.keyOf(node) !== declaration;
      }
      return steady;
    });
    return steady;
  }

  #holds(key: VariableKey, assumption: Assumption, proof: Proof): boolean {
    if (this.#isInside(key)) {
      const initializer = ts.isVariableDeclaration(key) ? key.initializer : undefined;
      if (assumption !== "number" || initializer === undefined || !proof.isNumber(initializer)) {
        return false;
      }
    }
    return (this.#uses.get(key) ?? []).every((use) => {
      const writer = writerOf(use);
      if (writer === undefined || assumption !== "number" || this.#names.isConstant(use)) {
        return writer === undefined;
      }
      const isDirect =
        isAssignment(writer) && unwrapped(writer.left) === use && writerOf(writer) === undefined;
      return isIncrement(writer) || (isDirect && proof.isNumber(writer.right));
    });
  }
}

export function planLoop(loop: TS.Node, proof: Proof, names: Names): LoopPlan | null {
  return canCopy(loop) ? new Planner(loop, proof, names).plan() : null;
}
