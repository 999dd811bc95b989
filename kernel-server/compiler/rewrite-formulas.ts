/** Rewrites an expression of several operators as one call; see evaluator/formulas.ts. */
import type TS from "typescript";
import type { WrittenTerm } from "../evaluator/formulas.js";
import { call, list, make, sequence, text } from "./emit.js";
import type { Proof } from "./proof.js";
import { nativeOperation, siteOf } from "./rewrite-doubts.js";
import { isChained } from "./rewrite-edges.js";
import { guarded, letterFor, originsFor, type Rewriting, Saved, wantsGuard } from "./rewriting.js";
import {
  arrayOperator,
  type BinaryOperator,
  isArrayPrefix,
  isTemporary,
  keysOf,
  unwrapped,
} from "./syntax.js";
import { ts } from "./typescript.js";

type Operation = TS.BinaryExpression | TS.PrefixUnaryExpression;

/** The values are then at most 31, which is a bit each. */
const MOST_OPERATORS = 30;

/** A key that cannot name a getter. */
function isPositional(proof: Proof, key: TS.Expression): boolean {
  return ts.isStringLiteralLike(key) ? /^[\d:.-]/.test(key.text) : proof.isNumber(key);
}

/** Whether it runs none of the user's code, so that an earlier operator can wait for it. */
function isQuiet(proof: Proof, outer: TS.Expression): boolean {
  const node = unwrapped(outer);
  const areQuiet = (...parts: TS.Expression[]): boolean =>
    parts.every((part) => isQuiet(proof, part));
  if (ts.isBinaryExpression(node)) {
    return isTemporary(node) && areQuiet(node.left, node.right);
  }
  if (ts.isPrefixUnaryExpression(node)) {
    return isArrayPrefix(node) && areQuiet(node.operand);
  }
  if (ts.isElementAccessExpression(node)) {
    const keys = keysOf(node);
    return (
      areQuiet(node.expression, ...keys) &&
      (proof.isArray(node.expression) || keys.every((key) => isPositional(proof, key)))
    );
  }
  return ts.isIdentifier(node) || ts.isLiteralExpression(node);
}

interface Part {
  readonly written: WrittenTerm;
  /** The same with JavaScript's own operators, on the given values. */
  readonly native: (values: readonly TS.Expression[]) => TS.Expression;
}

class Gathering {
  /** What the operators work on, in the order of evaluation. */
  readonly values: TS.Expression[] = [];
  readonly operations: Operation[] = [];
  readonly #rewriting: Rewriting;
  readonly #proof: Proof;

  constructor(rewriting: Rewriting) {
    this.#rewriting = rewriting;
    this.#proof = rewriting.proof;
  }

  operation(node: Operation): Part {
    this.operations.push(node);
    if (ts.isPrefixUnaryExpression(node)) {
      const { written, native } = this.#operand(node.operand);
      return {
        written: ["unary", ts.tokenToString(node.operator) ?? "", written],
        native: (values) =>
          make.createParenthesizedExpression(
            make.createPrefixUnaryExpression(node.operator, native(values)),
          ),
      };
    }
    const { assigns, sign } = arrayOperator(node) as BinaryOperator;
    const left =
      this.#isOperation(node.left) && isQuiet(this.#proof, node.right)
        ? this.#operand(node.left)
        : this.#value(node.left);
    const right = this.#operand(node.right);
    return {
      written: [assigns ? "compound" : "binary", sign, left.written, right.written],
      native: (values) =>
        nativeOperation(this.#rewriting, node, left.native(values), right.native(values)),
    };
  }

  #isOperation(node: TS.Expression): boolean {
    return (
      this.operations.length < MOST_OPERATORS &&
      isTemporary(node) &&
      !isChained(node) &&
      !this.#rewriting.origins.kept.has(unwrapped(node)) &&
      !this.#proof.isPrimitive(unwrapped(node))
    );
  }

  #operand(node: TS.Expression): Part {
    return this.#isOperation(node)
      ? this.operation(unwrapped(node) as Operation)
      : this.#value(node);
  }

  #value(node: TS.Expression): Part {
    const position = this.values.push(node) - 1;
    return { written: letterFor(this.#proof, node), native: (values) => values[position] };
  }
}

/**
 * `target` is the left side of a compound assignment, already rewritten. Returns undefined for a
 * lone operator, and for code that runs once.
 */
export function rewriteFormula(
  rewriting: Rewriting,
  node: Operation,
  target?: TS.Expression,
): TS.Expression | undefined {
  const { proof } = rewriting;
  if (proof.runsOnce(node)) {
    return undefined;
  }
  const gathering = new Gathering(rewriting);
  const { written, native } = gathering.operation(node);
  if (gathering.operations.length < 2) {
    return undefined;
  }
  const originals = gathering.values;
  const values = originals.map((value, at) =>
    at === 0 && target !== undefined ? target : rewriting.visit(value),
  );
  const origins = originsFor(rewriting, originals);
  const general = (given: TS.Expression[]): TS.Expression =>
    call(
      "formula",
      text(JSON.stringify(written)),
      list(given),
      siteOf(rewriting, ...gathering.operations),
      ...(origins.length > 0 ? [list(origins)] : []),
    );
  if (!wantsGuard(rewriting, node, originals)) {
    return general(values);
  }
  const saved = new Saved(rewriting);
  const lastLoud = originals.findLastIndex((value) => !isQuiet(proof, value));
  const held = values.map((value, at) => saved.save(value, at >= lastLoud));
  return sequence(...saved.steps, guarded(proof, originals, held, native(held), general(held)));
}
