/** Rewrites brackets wherever they may index an array. */
import type TS from "typescript";
import { FROM_ARRAY } from "../../numeric/entries/syntax.js";
import { involvesArray } from "./array-types.js";
import { call, choose, isNumber, list, make, number, sequence, text } from "./emit.js";
import { siteOf } from "./rewrite-doubts.js";
import { isInert, originsFor, type Rewriting, Saved, wantsGuard } from "./rewriting.js";
import { isAskedFor, isCallee, isExtent, keysOf, unwrapped, wrapped, writerOf } from "./syntax.js";
import { ts } from "./typescript.js";

function isNegated(key: TS.Expression): boolean {
  const inner = unwrapped(key);
  return ts.isPrefixUnaryExpression(inner) && inner.operator === ts.SyntaxKind.MinusToken;
}

/** Whether a list or a text would need NumPy's meaning for this key: `[-1]`, `["1:"]`, a mask, or a shape's axis. */
function isPythonic({ proof, origins }: Rewriting, node: TS.ElementAccessExpression): boolean {
  const key = unwrapped(node.argumentExpression);
  const isText = ts.isStringLiteralLike(key) || ts.isTemplateExpression(key);
  const isOfShape = !ts.isLiteralExpression(key) && origins.of(node.expression).bits & FROM_ARRAY;
  return (
    isNegated(key) ||
    (isText && key.getText().includes(":")) ||
    Boolean(isOfShape) ||
    ts.isArrayLiteralExpression(key) ||
    (!ts.isLiteralExpression(key) && proof.isArray(key))
  );
}

/** What follows the keys in a call of `get` or `set`, for a target that may be a list. */
function detailsFor(rewriting: Rewriting, node: TS.ElementAccessExpression): TS.Expression[] {
  if (rewriting.proof.isArray(node.expression)) {
    return [];
  }
  if (!isPythonic(rewriting, node)) {
    return [siteOf(rewriting, node)];
  }
  const [origin = number(0)] = originsFor(rewriting, [node.expression]);
  return [isAskedFor(node) ? text("") : siteOf(rewriting, node), origin];
}

/**
 * Whether native brackets will do. They do for one number whatever the target, since an array
 * catches such a key by itself; the rewrite is only faster.
 */
export function keepsBrackets(rewriting: Rewriting, node: TS.ElementAccessExpression): boolean {
  const { proof } = rewriting;
  const isOrdinary =
    ts.isOptionalChain(node) ||
    isCallee(node) ||
    ts.isDeleteExpression(wrapped(node).parent) ||
    node.expression.kind === ts.SyntaxKind.SuperKeyword;
  if (isOrdinary) {
    return true;
  }
  const keys = keysOf(node);
  if (keys.length > 1 || isPythonic(rewriting, node)) {
    return false;
  }
  return (
    !proof.mayBeArray(node.expression) ||
    (proof.isNumber(keys[0]) && !involvesArray(proof.typeOf(node.expression)))
  );
}

/** A target and keys that are evaluated once, to be read, written or both. */
export class Element {
  readonly #saved: Saved;
  readonly #target: TS.Expression;
  readonly #keys: TS.Expression[];
  readonly #details: TS.Expression[];
  readonly #form: "native" | "guarded" | "general";

  constructor(
    rewriting: Rewriting,
    node: TS.ElementAccessExpression,
    uses: "read" | "write" | "both",
  ) {
    const keys = keysOf(node);
    // The guard sends a number to native brackets, which are ten times slower on an array.
    const guarded =
      keys.length === 1 &&
      !isPythonic(rewriting, node) &&
      !involvesArray(rewriting.proof.typeOf(node.expression)) &&
      wantsGuard(rewriting, node, keys);
    this.#form = keepsBrackets(rewriting, node) ? "native" : guarded ? "guarded" : "general";
    this.#saved = new Saved(rewriting);
    this.#details = this.#form === "native" ? [] : detailsFor(rewriting, node);
    const keep = (part: TS.Expression, stable: boolean): TS.Expression =>
      this.#form === "guarded" || uses === "both"
        ? this.#saved.save(rewriting.visit(part), stable)
        : rewriting.visit(part);
    this.#target = keep(node.expression, uses === "read" && keys.every(isInert));
    this.#keys = keys.map((key) => keep(key, uses === "read"));
  }

  #choose(native: (place: TS.Expression) => TS.Expression, general: TS.Expression): TS.Expression {
    if (this.#form === "general") {
      return general;
    }
    const [key] = this.#keys;
    const direct = native(make.createElementAccessExpression(this.#target, key));
    return this.#form === "native" ? direct : choose(isNumber(key), direct, general);
  }

  read(): TS.Expression {
    return this.#choose(
      (place) => place,
      call("get", this.#target, list(this.#keys), ...this.#details),
    );
  }

  write(value: TS.Expression, hint: TS.Expression[] = []): TS.Expression {
    const [spelling = text("")] = hint;
    const rest = this.#details.length > 0 ? [spelling, ...this.#details] : hint;
    const held = this.#form === "guarded" ? this.#saved.save(value) : value;
    return this.#choose(
      (place) => make.createAssignment(place, held),
      call("set", this.#target, list(this.#keys), held, ...rest),
    );
  }

  /** Something that JavaScript itself can read and assign. */
  place(): TS.Expression {
    return this.#form === "native"
      ? make.createElementAccessExpression(this.#target, this.#keys[0])
      : make.createPropertyAccessExpression(call("place", this.#target, list(this.#keys)), "value");
  }

  /** `result`, after the steps that it depends on. */
  finish(result: TS.Expression): TS.Expression {
    return sequence(...this.#saved.steps, result);
  }
}

/** For brackets that are not the left side of a plain or arithmetic assignment. */
export function rewriteElement(
  rewriting: Rewriting,
  node: TS.ElementAccessExpression,
): TS.Expression {
  if (writerOf(node) !== undefined) {
    const keys = keysOf(node).map((key) => rewriting.visit(key));
    return make.createPropertyAccessExpression(
      call("place", rewriting.visit(node.expression), list(keys)),
      "value",
    );
  }
  const element = new Element(rewriting, node, "read");
  return element.finish(element.read());
}

/** Makes `a?.shape[-1]` count from the end. Returns undefined for other native brackets. */
export function rewriteOptionalAxis(
  rewriting: Rewriting,
  node: TS.ElementAccessExpression,
): TS.Expression | undefined {
  const { expression, argumentExpression: key, questionDotToken } = node;
  if (
    !ts.isOptionalChain(node) ||
    !isNegated(key) ||
    !(rewriting.origins.of(expression).bits & FROM_ARRAY)
  ) {
    return undefined;
  }
  const method = make.createPropertyAccessChain(
    rewriting.visit(expression),
    questionDotToken,
    "at",
  );
  return make.createCallChain(method, undefined, undefined, [rewriting.visit(key)]);
}

/** Spares `a.shape[1]`, which often bounds a loop, a copy of the shape. Returns undefined for other native brackets. */
export function rewriteExtent(
  rewriting: Rewriting,
  node: TS.ElementAccessExpression,
): TS.Expression | undefined {
  const { expression: shape, argumentExpression: key } = node;
  const { origins, evaluated } = rewriting;
  const isRead =
    !isCallee(node) && writerOf(node) === undefined && !ts.isDeleteExpression(wrapped(node).parent);
  const isNeededWhole = [origins.values, origins.results, origins.kept, evaluated].some((nodes) =>
    nodes?.has(shape),
  );
  return isExtent(node) && isRead && !isNeededWhole
    ? make.createElementAccessExpression(
        call("extentsOf", rewriting.visit(node.expression.expression)),
        key,
      )
    : undefined;
}
