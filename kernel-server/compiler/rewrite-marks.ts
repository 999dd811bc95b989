/** Notes which fields of an object and which items of a list are floats; see evaluator/marks.ts. */
import type TS from "typescript";
import { FLOAT } from "../../numeric/entries/syntax.js";
import { isPaired, positionOf, untellingCaller } from "./bindings.js";
import { authorOf } from "./callees.js";
import { NO_NUMBER } from "./derivations.js";
import { call, list, make, number, sequence, text } from "./emit.js";
import { mayHave } from "./origins.js";
import type { Proof } from "./proof.js";
import { type Rewriting, Saved } from "./rewriting.js";
import {
  enclosingLoop,
  hasRoomForTemporaries,
  isAssignment,
  scopeOf,
  unwrapped,
  wrapped,
  writerOf,
} from "./syntax.js";
import { ts } from "./typescript.js";

const K = ts.SyntaxKind;

/** Whether a list is only read by a pattern or by the library, which ask it for no origins. */
function isPassing(proof: Proof, node: TS.Node): boolean {
  const { parent } = wrapped(node);
  if (ts.isArrayLiteralExpression(parent)) {
    const outer = wrapped(parent).parent;
    return !ts.isVariableDeclaration(outer) && !isAssignment(outer) && isPassing(proof, parent);
  }
  return (
    (ts.isVariableDeclaration(parent) && isPaired(parent.name, node)) ||
    (isAssignment(parent) && isPaired(unwrapped(parent.left), node)) ||
    (ts.isElementAccessExpression(parent) && parent.expression !== wrapped(node)) ||
    (ts.isCallExpression(parent) && authorOf(proof, parent) === "library")
  );
}

type Literal = TS.ObjectLiteralExpression | TS.ArrayLiteralExpression;
type Entry = readonly [key: TS.Expression, value: TS.Expression];

export function entriesOf(node: Literal): Entry[] {
  if (ts.isArrayLiteralExpression(node)) {
    const spread = node.elements.findIndex(ts.isSpreadElement);
    return node.elements
      .slice(0, spread < 0 ? undefined : spread)
      .map((at, key) => [number(key), at]);
  }
  return node.properties.flatMap((property): Entry[] => {
    if (ts.isShorthandPropertyAssignment(property)) {
      return [[text(property.name.text), property.name]];
    }
    const { name } = property;
    const isNamed = name && (ts.isIdentifier(name) || ts.isLiteralExpression(name));
    return isNamed && ts.isPropertyAssignment(property)
      ? [[text(name.text), property.initializer]]
      : [];
  });
}

/**
 * Notes which fields or items are floats. A fraction shows that by itself, so repeated code notes only whole ones.
 * Code with no sign of an array skips a loop's scratch values, and the items that it does not show to be floats.
 */
function marked(rewriting: Rewriting, node: Literal, value: TS.Expression): TS.Expression {
  const { origins, proof } = rewriting;
  const isObject = ts.isObjectLiteralExpression(node);
  const isUnfit = isObject ? node.properties.some(ts.isAccessor) : isPassing(proof, node);
  const isPlain = !proof.runsOnce(node) && origins.isPlainCode(node);
  const { parent } = wrapped(node);
  const isScratch =
    isPlain && enclosingLoop(node) && (ts.isVariableDeclaration(parent) || isAssignment(parent));
  if (isUnfit || isScratch || writerOf(node) !== undefined) {
    return value;
  }
  const hasRoom = hasRoomForTemporaries(node);
  const entries = entriesOf(node);
  const spreads = isObject && hasRoom ? node.properties.filter(ts.isSpreadAssignment) : [];
  const spread = spreads.map(({ expression }) => origins.valueOf(expression));
  const whole =
    spread.length === 0
      ? value
      : call("inherit", value, list(spread), list(entries.map(([key]) => key)));
  const isFraction = (inner: TS.Expression): boolean =>
    ts.isNumericLiteral(inner) && !Number.isInteger(Number(inner.text));
  const floats = entries
    .filter(([, inner]) => !isFraction(inner) || proof.runsOnce(node))
    .map(([key, inner]) => [key, origins.eager(origins.of(inner), node)] as const)
    .filter(([, held]) => (isPlain && !isObject ? held.bits & FLOAT : mayHave(held, FLOAT)))
    .map(([key, held]) => [key, origins.code(held, proof)] as const);
  if (floats.length === 0) {
    return whole;
  }
  if (proof.runsOnce(node) || !hasRoom) {
    return call("mark", whole, list(floats.flat()));
  }
  const saved = new Saved(rewriting);
  const held = saved.save(whole);
  const steps = floats.map(([key, origin]) =>
    [
      call("isWhole", make.createElementAccessExpression(held, key)),
      make.createBitwiseAnd(origin, number(FLOAT)),
      call("mark", held, list([key, number(FLOAT)])),
    ].reduce(make.createLogicalAnd),
  );
  return sequence(...saved.steps, ...steps, held);
}

/** For `p.dt = 1.0` and a class's `dt = 1.0`: the object, and the field's name. */
function fieldGiven(
  { origins }: Rewriting,
  node: TS.Expression,
): [owner: () => TS.Expression, name: string] | undefined {
  const { parent } = node;
  if (ts.isPropertyDeclaration(parent) && parent.initializer === node) {
    return ts.isMemberName(parent.name) ? [make.createThis, parent.name.text] : undefined;
  }
  const target = isAssignment(node) && !writerOf(node) ? unwrapped(node.left) : node;
  const isField =
    target !== node &&
    ts.isPropertyAccessExpression(target) &&
    target.expression.kind !== K.SuperKeyword &&
    hasRoomForTemporaries(node);
  return isField ? [() => origins.valueOf(target.expression), target.name.text] : undefined;
}

/** `value` is `node`, rewritten. This comes before the temporaries that take its value. */
export function markingFloats(
  rewriting: Rewriting,
  node: TS.Expression,
  value: TS.Expression,
): TS.Expression {
  const { origins, proof } = rewriting;
  if (ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node)) {
    return marked(rewriting, node, value);
  }
  const field = fieldGiven(rewriting, node);
  if (field === undefined || origins.derivations.of(node) === NO_NUMBER) {
    return value;
  }
  const scope = scopeOf(node);
  const isFirst = ts.isPropertyDeclaration(scope) || ts.isConstructorDeclaration(scope);
  const isPlain = origins.isPlainCode(node);
  if (isPlain && !isFirst) {
    return value;
  }
  const held = origins.eager(origins.of(node), node);
  return isPlain && !mayHave(held, FLOAT)
    ? value
    : call(
        isPlain ? "initialised" : "stored",
        value,
        field[0](),
        text(field[1]),
        origins.code(held, proof),
      );
}

/** For `...rest`, which is a list, and `constructor(public dt)`, which makes a field. */
export function markingParameter(
  { origins, proof }: Rewriting,
  node: TS.ParameterDeclaration,
): TS.Statement[] {
  const { name, parent: owner } = node;
  if (!ts.isIdentifier(name)) {
    return [];
  }
  const value = make.createIdentifier(name.text);
  if (node.dotDotDotToken !== undefined) {
    const isTold =
      !("asteriskToken" in owner && owner.asteriskToken) && !untellingCaller(proof, owner);
    return isTold
      ? [
          make.createExpressionStatement(
            call("markRest", value, origins.givenTo(owner), number(positionOf(node))),
          ),
        ]
      : [];
  }
  const held = node.modifiers?.length ? origins.of(name) : undefined;
  return held !== undefined && mayHave(held, FLOAT)
    ? [
        make.createExpressionStatement(
          call("initialised", value, make.createThis(), text(name.text), origins.code(held, proof)),
        ),
      ]
    : [];
}
