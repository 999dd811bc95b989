/** Adds the code that keeps the origins which origins.ts has been asked for, in variables and temporaries. */
import type TS from "typescript";
import type { Binding } from "./bindings.js";
import { callsNothing } from "./callees.js";
import { NO_NUMBER } from "./derivations.js";
import { call, define, helper, make, number, sequence } from "./emit.js";
import { markingParameter } from "./rewrite-marks.js";
import { type Rewriting, Saved } from "./rewriting.js";
import { boundNames, isAssignment, isVarName, unwrapped, walk } from "./syntax.js";
import { ts } from "./typescript.js";

interface Store {
  readonly place: TS.Expression;
  readonly origin: TS.Expression;
}

function twinOf({ origins }: Rewriting, name: TS.Identifier): string | undefined {
  const local = origins.variables.localOf(name);
  return local && origins.twins.get(local);
}

/** Undefined where nobody asks, or where the binding leaves the origin as it was, as `i += 1` does. */
function storeFor(rewriting: Rewriting, { target, derivation }: Binding): Store | undefined {
  const { origins, proof } = rewriting;
  const isBoxed = origins.variables.isBoxed(target);
  const local = origins.variables.localOf(target);
  const twin = twinOf(rewriting, target);
  const held = isBoxed ? origins.variables.expand(derivation) : local?.stores.get(target);
  if (held === undefined || (isBoxed ? rewriting.settled.has(target.text) : twin === undefined)) {
    return undefined;
  }
  const stored = origins.eager(held, target);
  const isOwn = stored.sources.map((source) =>
    source.kind === "twin"
      ? source.local === local
      : source.kind === "session" && isBoxed && source.name === target.text,
  );
  if (stored.bits === 0 && isOwn.length > 0 && isOwn.every(Boolean)) {
    return undefined;
  }
  return {
    place: isBoxed
      ? origins.variables.placeInBox(target.text)
      : make.createIdentifier(twin as string),
    origin: origins.code(stored, proof),
  };
}

function storesFor(rewriting: Rewriting, bindings: readonly Binding[]): Store[] {
  return bindings.flatMap((binding) => storeFor(rewriting, binding) ?? []);
}

/** All are worked out before any is stored, since `[a, b] = [b, a]` swaps them too. */
function performed(rewriting: Rewriting, stores: readonly Store[]): TS.Expression {
  const saved = new Saved(rewriting);
  const held = stores.map(({ origin }) => (stores.length > 1 ? saved.save(origin) : origin));
  return sequence(
    ...saved.steps,
    ...stores.map(({ place }, at) => make.createAssignment(place, held[at])),
  );
}

/** The stores that follow an assignment, or the first value of a session variable. */
function storesAfter(rewriting: Rewriting, node: TS.Expression): Store[] {
  const { origins } = rewriting;
  const { parent } = node;
  const own = isAssignment(node) ? origins.bindings.at(node) : [];
  const isInPlace = isAssignment(node) && node.operatorToken.kind !== ts.SyntaxKind.EqualsToken;
  // Inside a call, a function would no longer take the variable's name.
  const takesName = ts.isFunctionLike(unwrapped(node)) || ts.isClassLike(unwrapped(node));
  const declared =
    ts.isVariableDeclaration(parent) && parent.initializer === node && !takesName
      ? origins.bindings.at(parent).filter(({ target }) => origins.variables.isBoxed(target))
      : [];
  return storesFor(rewriting, [
    // Only an array can be changed through a constant, whose twin is a constant too.
    ...own.filter(
      ({ target, derivation }) =>
        !isInPlace || (derivation !== NO_NUMBER && !rewriting.names.isConstant(target)),
    ),
    ...declared,
  ]);
}

function hoisted({ context }: Rewriting, name: string): TS.Identifier {
  context.hoistVariableDeclaration(make.createIdentifier(name));
  return make.createIdentifier(name);
}

/** `value` is `node`, rewritten. */
export function keepingOrigins(
  rewriting: Rewriting,
  node: TS.Expression,
  value: TS.Expression,
): TS.Expression {
  const { origins, proof } = rewriting;
  let result = value;
  const follow = (effect: TS.Expression): void => {
    const isStatement = isAssignment(node) && ts.isExpressionStatement(node.parent);
    result = isStatement ? sequence(result, effect) : call("after", result, effect);
  };
  const [left, held] = [origins.results.get(node), origins.values.get(node)];
  if (left !== undefined) {
    result = call("returned", result);
    const origin = make.createPropertyAccessExpression(helper("handover"), "result");
    follow(make.createAssignment(hoisted(rewriting, left), origin));
  }
  if (held !== undefined) {
    result = make.createParenthesizedExpression(
      make.createAssignment(hoisted(rewriting, held), result),
    );
  }
  for (const [name, derivation] of origins.kept.get(node) ?? []) {
    const origin = origins.code(origins.eager(origins.variables.expand(derivation), node), proof);
    follow(make.createAssignment(hoisted(rewriting, name), origin));
  }
  const stores = storesAfter(rewriting, node);
  if (stores.length > 0) {
    follow(performed(rewriting, stores));
  }
  return result;
}

/** The twins of the names that `site` declares, each with its first value if it has one. */
function twinsDeclaredBy(
  rewriting: Rewriting,
  site: TS.Node,
  declared: TS.BindingName,
): [name: string, origin: TS.Expression | undefined][] {
  const bindings = rewriting.origins.bindings.at(site);
  return boundNames(declared).flatMap((name) => {
    const twin = twinOf(rewriting, name);
    if (twin === undefined) {
      return [];
    }
    const binding = bindings.find(({ target }) => target === name);
    const origin = binding && storeFor(rewriting, binding)?.origin;
    return [[twin, origin ?? (isVarName(name) ? undefined : number(0))]];
  });
}

/** Declares each twin next to its variable, so that it has the same scope. */
export function withTwins<T extends TS.Node>(
  rewriting: Rewriting,
  original: TS.VariableDeclarationList,
  rewritten: T,
): T;
export function withTwins(
  rewriting: Rewriting,
  original: TS.VariableDeclarationList,
  rewritten: TS.VariableDeclarationList,
): TS.Node {
  if (ts.isForOfStatement(original.parent) || ts.isForInStatement(original.parent)) {
    return rewritten;
  }
  const declarations = original.declarations.flatMap((declaration, at) => [
    rewritten.declarations[at],
    ...twinsDeclaredBy(rewriting, declaration, declaration.name).map(([name, origin]) =>
      make.createVariableDeclaration(name, undefined, undefined, origin),
    ),
  ]);
  return declarations.length === original.declarations.length
    ? rewritten
    : make.updateVariableDeclarationList(rewritten, declarations);
}

/**
 * The session variables among `mirrored` to which a loop over plain numbers always gives the same
 * origin, and the statement that does so once before it.
 */
export function settledBefore(
  { origins }: Rewriting,
  loop: TS.Statement,
  mirrored: readonly string[],
): Map<string, TS.Statement> {
  const found = new Map<string, Set<number>>();
  walk(loop, (node) => {
    for (const { target, derivation } of isAssignment(node) ? origins.bindings.at(node) : []) {
      if (mirrored.includes(target.text) && origins.variables.isBoxed(target)) {
        const { bits, sources } = origins.eager(origins.variables.expand(derivation), target);
        const isKnown = sources.length === 0 && origins.isPlainCode(loop);
        found.set(target.text, (found.get(target.text) ?? new Set()).add(isKnown ? bits : -1));
      }
    }
  });
  const settled = [...found].filter(([, all]) => all.size === 1 && !all.has(-1));
  return new Map(
    settled.map(([name, [bits]]) => [
      name,
      make.createExpressionStatement(
        make.createAssignment(origins.variables.placeInBox(name), number(bits)),
      ),
    ]),
  );
}

/** Takes apart a pattern that `rewritePattern` has given a plain name. */
function movedPattern(
  rewriting: Rewriting,
  node: TS.ParameterDeclaration | TS.VariableDeclaration,
  flags: TS.NodeFlags,
): TS.Statement[] {
  const whole = rewriting.origins.values.get(node);
  return whole === undefined
    ? []
    : [
        define(
          rewriting.visit(node.name as TS.BindingPattern),
          make.createIdentifier(whole),
          flags,
        ),
      ];
}

/** What each turn of a `for … of` does first. */
export function turnPrologue(rewriting: Rewriting, loop: TS.ForOfStatement): TS.Statement[] {
  const { initializer } = loop;
  const isDeclared = ts.isVariableDeclarationList(initializer);
  const assigned = rewriting.origins.bindings
    .at(loop)
    .filter(({ target }) => !isDeclared || rewriting.origins.variables.isBoxed(target));
  const stores = storesFor(rewriting, assigned);
  const flags = initializer.flags & ts.NodeFlags.BlockScoped ? ts.NodeFlags.Let : ts.NodeFlags.None;
  const twins = (isDeclared ? initializer.declarations : []).flatMap(({ name }) =>
    twinsDeclaredBy(rewriting, loop, name),
  );
  const moved = (isDeclared ? initializer.declarations : []).flatMap((declaration) =>
    movedPattern(rewriting, declaration, initializer.flags & ts.NodeFlags.BlockScoped),
  );
  return [
    ...moved,
    ...twins.map(([name, origin = number(0)]) => define(name, origin, flags)),
    ...(stores.length > 0 ? [make.createExpressionStatement(performed(rewriting, stores))] : []),
  ];
}

/** What a function does first: takes what its caller said, and gives its parameters their twins. */
export function functionPrologue(
  rewriting: Rewriting,
  owner: TS.SignatureDeclaration,
): TS.Statement[] {
  const { origins } = rewriting;
  const statements = owner.parameters.flatMap((parameter) => {
    const moved = movedPattern(rewriting, parameter, ts.NodeFlags.None);
    const twins = twinsDeclaredBy(rewriting, parameter, parameter.name);
    return [
      ...moved,
      ...twins.map(([name, origin = number(0)]) => define(name, origin, ts.NodeFlags.None)),
      ...(parameter.dotDotDotToken ? markingParameter(rewriting, parameter) : []),
    ];
  });
  const given = origins.given.get(owner);
  if (given !== undefined) {
    return [define(given, call("take"), ts.NodeFlags.None), ...statements];
  }
  // A message that stayed would be read by the next function that this one calls.
  return callsNothing(owner)
    ? statements
    : [make.createExpressionStatement(call("take")), ...statements];
}

/** A pattern whose parts' origins are asked for gets a plain name, and is taken apart in the prologue. */
export function rewritePattern(
  rewriting: Rewriting,
  node: TS.ParameterDeclaration | TS.VariableDeclaration,
): TS.Node | undefined {
  const whole = rewriting.origins.values.get(node);
  if (ts.isVariableDeclaration(node)) {
    return whole === undefined ? undefined : make.createVariableDeclaration(whole);
  }
  const initializer = whole && node.initializer && rewriting.visit(node.initializer);
  return whole === undefined
    ? undefined
    : make.createParameterDeclaration(
        undefined,
        undefined,
        whole,
        undefined,
        undefined,
        initializer || undefined,
      );
}
