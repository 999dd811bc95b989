/**
 * Loads TypeScript with hooks in its checker, so that operators and brackets on arrays get their
 * true types in the user's own text. The alternative, checking a rewritten cell, loses narrowing
 * and needs every position mapped. The version is pinned, and a hook that no longer fits fails here.
 */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { compileFunction } from "node:vm";
import type TS from "typescript";

/** The checker, and the internals of it that the hooks need. */
export interface HookContext {
  readonly checker: TS.TypeChecker;
  instantiate(alias: TS.Symbol, typeArguments: readonly TS.Type[]): TS.Type;
  /** An expression of a given type, about which complaints are made at `place`. */
  standIn(place: TS.Node, type: TS.Type): TS.Expression;
  /** Makes it the checker of another program. */
  moveTo(program: TS.Program): void;
}

/** Each returns undefined to leave the decision to TypeScript. */
export interface CheckerHooks {
  /** `context` gives the checker that is about to be made. */
  checker(context: () => HookContext, program: TS.Program): TS.TypeChecker | undefined;
  binary(
    context: HookContext,
    operator: TS.Node,
    left: TS.Type,
    right: TS.Type,
  ): TS.Type | undefined;
  unary(
    context: HookContext,
    node: TS.PrefixUnaryExpression,
    operand: TS.Type,
  ): TS.Type | undefined;
  element(
    context: HookContext,
    node: TS.ElementAccessExpression,
    target: TS.Type,
    key: TS.Type,
  ): TS.Type | undefined;
  identifier(context: HookContext, node: TS.Identifier): TS.Type | undefined;
  /** The part of `source` from which to infer the type arguments of `target`. */
  inferred(source: TS.IntersectionType, target: TS.Type): TS.Type | undefined;
  /** The type of the items in a list that nothing gives a type. */
  items(context: HookContext, items: readonly TS.Type[]): TS.Type | undefined;
  /** Whether to print a type in full, and not by the name of its alias. */
  isSpeltOut(type: TS.Type): boolean | undefined;
  variable(context: HookContext, declaration: TS.Node): TS.Type | undefined;
  assignable(context: HookContext, source: TS.Type, target: TS.Type): true | undefined;
  /** Other arguments to try, for a call that fits none of its signatures. */
  keywords(
    context: HookContext,
    call: TS.Node,
    signatures: readonly TS.Signature[],
  ): TS.Expression[] | undefined;
  /** Whether to let through a key of an object literal that its target may lack. */
  excess(context: HookContext, key: TS.Symbol): true | undefined;
}

export const hooks: Partial<CheckerHooks> = {};

function hook(name: keyof CheckerHooks, values: string, condition = "true"): string {
  const call = `$hooks.${name}?.($context(), ${values})`;
  return `if (${condition}) { const $answer = ${call}; if ($answer) return $answer; }`;
}

/** Text that occurs once in TypeScript's source, and what to put after it. */
const INSERTIONS: readonly [anchor: RegExp, code: string][] = [
  [
    /function createTypeChecker\(host\) \{/,
    `let $made; const $context = () => $made ??= { checker, instantiate: getTypeAliasInstantiation,
      standIn: createSyntheticExpression,
      moveTo(program) {
        host = program;
        diagnostics = createDiagnosticCollection();
        suggestionDiagnostics = createDiagnosticCollection();
        deferredDiagnosticsCallbacks = [];
        allPotentiallyUnusedIdentifiers.clear();
        for (const file of program.getSourceFiles()) bindSourceFile(file, compilerOptions);
      } };
    const $kept = $hooks.checker?.($context, host); if ($kept) return $kept;`,
  ],
  [
    /function checkBinaryLikeExpressionWorker\(left, operatorToken, right, leftType, rightType,.*\{/,
    hook("binary", "operatorToken, leftType, rightType"),
  ],
  [
    /function checkPrefixUnaryExpression\(node\) \{\s+const operandType = .*;/,
    hook("unary", "node, operandType"),
  ],
  [
    /function checkElementAccessExpression\(node, exprType, .*\s+.*\s+.*\s+const indexType = .*;/,
    hook("element", "node, exprType, indexType"),
  ],
  [/function checkIdentifier\(node, checkMode\) \{/, hook("identifier", "node")],
  [
    /function inferFromTypes\(source, target\) \{/,
    "if (source.isIntersection()) source = $hooks.inferred?.(source, target) ?? source;",
  ],
  [
    /(?=return createArrayLiteralType\(createArrayType\(\s+elementTypes\.length \?)/,
    `if (!contextualType || contextualType === anyType) {
      const $item = $hooks.items?.($context(), elementTypes.filter((_, at) => !isSpreadElement(elements[at])));
      if ($item) return createArrayLiteralType(createArrayType($item));
    }`,
  ],
  [
    /function typeToTypeNodeWorker\(type, context\) \{/,
    "if (type?.aliasSymbol && $hooks.isSpeltOut?.(type)) context.flags |= 8388608 /* InTypeAlias */;",
  ],
  [
    /function getWidenedTypeForVariableLikeDeclaration\(declaration,.*\{/,
    hook("variable", "declaration"),
  ],
  [
    /function isSimpleTypeRelatedTo\(source, target, relation,.*\{/,
    hook(
      "assignable",
      "source, target",
      "relation === assignableRelation || relation === comparableRelation",
    ),
  ],
  [
    /result = chooseOverload\(candidates, assignableRelation,.*\s+\}/,
    `const $placed = !result && !candidatesOutArray && !arguments[6] &&
      $hooks.keywords?.($context(), node, signatures);
    if ($placed) {
      return resolveCall(node, signatures, undefined, checkMode, callChainFlags, headMessage, $placed);
    }`,
  ],
  [/return resolveErrorCall\(node\);\s+\}\s+\}\s+const args = /, "arguments[6] ?? "],
  [
    /function shouldCheckAsExcessProperty\(prop, container\) \{/,
    "if ($hooks.excess?.($context(), prop)) return false;",
  ],
];

function load(): typeof TS {
  const require = createRequire(import.meta.url);
  const filename = require.resolve("typescript");
  const source = readFileSync(filename, "utf8");
  const places = INSERTIONS.map(([anchor, code]) => {
    const found = anchor.exec(source);
    if (found === null) {
      throw new Error(`this version of TypeScript has no place for the hook at ${anchor.source}`);
    }
    return { end: found.index + found[0].length, code };
  }).sort((a, b) => a.end - b.end);
  const pieces = places.map(
    ({ end, code }, at) => source.slice(places[at - 1]?.end ?? 0, end) + code,
  );
  const patched = pieces.join("") + source.slice(places[places.length - 1].end);
  const module = { exports: {} };
  const parameters = ["module", "require", "__filename", "__dirname", "$hooks"];
  compileFunction(patched, parameters, { filename })(
    module,
    require,
    filename,
    dirname(filename),
    hooks,
  );
  return module.exports as typeof TS;
}

export const ts = load();
