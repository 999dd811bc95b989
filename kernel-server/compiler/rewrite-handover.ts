/** Passes origins to functions and back from them; see evaluator/origins.ts. */
import type TS from "typescript";
import {
  FLOAT,
  FROM_ARRAY,
  MOST_ARGUMENTS,
  RESULT_WANTED,
  shiftFor,
} from "../../numeric/entries/syntax.js";
import { isUnknown } from "./array-types.js";
import { positionOf, untellingCaller } from "./bindings.js";
import { authorOf, type Invocation } from "./callees.js";
import { type Derivation, NO_NUMBER } from "./derivations.js";
import { call, choose, make, number, sequence } from "./emit.js";
import { isCostly } from "./origins.js";
import { siteOf } from "./rewrite-doubts.js";
import type { Rewriting } from "./rewriting.js";
import { hasModifier, hasRoomForTemporaries, isInsideChain, scopeOf, unwrapped } from "./syntax.js";
import { ts } from "./typescript.js";
import type { Held } from "./variable-origins.js";

const K = ts.SyntaxKind;

/** The integer that tells a callee its arguments' origins, unless it is surely 0. */
function packed(
  { origins, proof }: Rewriting,
  parts: readonly (readonly [position: number, Derivation<Held>])[],
  constant = 0,
): TS.Expression | undefined {
  const both = FLOAT | FROM_ARRAY;
  const bits = parts.reduce((all, [at, part]) => all | (part.bits << shiftFor(at)), constant);
  const asked = parts
    .filter(([, { sources }]) => sources.length > 0)
    .map(([at, { sources }]) => {
      const origin = make.createBitwiseAnd(origins.code({ bits: 0, sources }, proof), number(both));
      return make.createLeftShift(origin, number(shiftFor(at)));
    });
  const all: TS.Expression[] = bits === 0 ? asked : [number(bits), ...asked];
  return all.length === 0 ? undefined : all.reduce(make.createBitwiseOr);
}

/** The arguments whose positions are known, with their origins. */
function argumentOrigins(
  { origins }: Rewriting,
  node: Invocation,
): (readonly [number, Derivation<Held>])[] {
  const values = [...(node.arguments ?? [])].slice(0, MOST_ARGUMENTS);
  const spread = values.findIndex(ts.isSpreadElement);
  return values
    .slice(0, spread < 0 ? undefined : spread)
    .map((value, at) => [at, origins.eager(origins.of(value), node)] as const);
}

/** What to tell of the first list that is spread among the arguments. */
function spreadMessage({ origins }: Rewriting, node: Invocation): TS.Expression | undefined {
  const spread = node.arguments?.find(ts.isSpreadElement);
  return spread && hasRoomForTemporaries(node)
    ? call(
        "spreadMessage",
        origins.valueOf(spread.expression),
        number(node.arguments?.indexOf(spread) ?? 0),
      )
    : undefined;
}

/** The call, with `message` handed over after all else that it evaluates. */
function giving(node: Invocation, message: TS.Expression): TS.Expression {
  const give = (value: TS.Expression): TS.Expression => call("give", value, message);
  const values = [...(node.arguments ?? [])];
  const last = values.pop();
  let callee: TS.Expression = node.expression;
  if (last !== undefined) {
    values.push(
      ts.isSpreadElement(last) ? make.createSpreadElement(give(last.expression)) : give(last),
    );
  } else if (
    ts.isPropertyAccessExpression(callee) &&
    !ts.isOptionalChain(callee) &&
    callee.expression.kind !== K.SuperKeyword
  ) {
    callee = make.updatePropertyAccessExpression(callee, give(callee.expression), callee.name);
  } else {
    return sequence(give(number(0)), node);
  }
  return ts.isNewExpression(node)
    ? make.updateNewExpression(node, callee, undefined, values)
    : make.updateCallExpression(node, callee, undefined, values);
}

/** Whether plain number code calls a function of this file which asks nothing of its caller. */
function isDeaf({ origins, proof }: Rewriting, node: Invocation): boolean {
  const type = proof.typeOf(unwrapped(node.expression));
  const [signature] = ts.isNewExpression(node)
    ? type.getConstructSignatures()
    : type.getCallSignatures();
  const callee = signature?.declaration;
  return (
    callee !== undefined &&
    "body" in callee &&
    callee.body !== undefined &&
    callee.getSourceFile() === node.getSourceFile() &&
    !origins.given.has(callee) &&
    origins.isPlainCode(node)
  );
}

function mayBeElement({ origins, proof }: Rewriting, node: TS.Expression): boolean {
  const isUntyped = ts.isElementAccessExpression(node) && isUnknown(proof.typeOf(node.expression));
  return isUntyped || origins.isFromArray(origins.of(node));
}

/** `isTold` says that the callee is a library function which rewriteCall has made listen. */
export function handingOver(
  rewriting: Rewriting,
  node: Invocation,
  rewritten: Invocation,
  isTold: boolean,
): TS.Expression {
  const { origins } = rewriting;
  if (origins.summaryOf(node) !== undefined) {
    return rewritten;
  }
  const isUsersCode = authorOf(rewriting.proof, node) === "user";
  const isJudged =
    ts.isCallExpression(node) &&
    isUsersCode &&
    !isInsideChain(node) &&
    node.arguments.some((value) => mayBeElement(rewriting, value));
  const isWanted = origins.results.has(node) || isJudged;
  const isUsers = isUsersCode && !isDeaf(rewriting, node);
  const parts = isUsers || isTold ? argumentOrigins(rewriting, node) : [];
  const messages = isInsideChain(node)
    ? []
    : [
        packed(rewriting, parts, isWanted && isUsers ? RESULT_WANTED : 0),
        isUsers && spreadMessage(rewriting, node),
      ];
  const present = messages.flatMap((each) => each || []);
  const message = present.length > 0 ? present.reduce(make.createBitwiseOr) : undefined;
  if (isWanted) {
    const asked = giving(rewritten, message ?? number(0));
    return isJudged ? call("judged", call("returned", asked), siteOf(rewriting, node)) : asked;
  }
  return message === undefined ? rewritten : call("returned", giving(rewritten, message));
}

/** The function whose result `node` is, if a caller can ask for its origin. */
function returnerOf({ proof }: Rewriting, node: TS.Expression): TS.Node | undefined {
  const { parent } = node;
  const isResult =
    ts.isReturnStatement(parent) || (ts.isArrowFunction(parent) && parent.body === node);
  const owner = isResult ? scopeOf(node) : undefined;
  if (owner === undefined || !ts.isFunctionLike(owner) || ts.isSetAccessor(owner)) {
    return undefined;
  }
  const isLater =
    hasModifier(owner, K.AsyncKeyword) || ("asteriskToken" in owner && owner.asteriskToken);
  return isLater || untellingCaller(proof, owner) ? undefined : owner;
}

function returning(
  rewriting: Rewriting,
  owner: TS.Node,
  node: TS.Expression,
  value: TS.Expression,
): TS.Expression {
  const { origins, proof } = rewriting;
  const held = origins.eager(origins.of(node), node);
  const origin = origins.code(held, proof);
  if (!isCostly(held) || ts.isGetAccessor(owner)) {
    return call("returning", value, origin);
  }
  const isWanted = make.createBitwiseAnd(origins.givenTo(owner), number(RESULT_WANTED));
  return call("returning", value, choose(isWanted, origin, number(0)));
}

/** `value` is `node`, rewritten. Tells the origin of a function's result, or of a parameter's default. */
export function tellingOrigin(
  rewriting: Rewriting,
  node: TS.Expression,
  value: TS.Expression,
): TS.Expression {
  const { origins } = rewriting;
  const { parent } = node;
  if (ts.isParameter(parent) && parent.initializer === node && origins.given.has(parent.parent)) {
    const position = positionOf(parent);
    const message = position < MOST_ARGUMENTS && packed(rewriting, [[position, origins.of(node)]]);
    return message ? call("defaulted", value, message) : value;
  }
  const owner = returnerOf(rewriting, node);
  return owner === undefined || origins.derivations.of(node) === NO_NUMBER
    ? value
    : returning(rewriting, owner, node, value);
}
