/** Turns a cell's statements into one function, whose declarations go into the session's boxes. */
import type TS from "typescript";
import { importedNames } from "./declarations.js";
import { at, call, define, list, make, resumed, text } from "./emit.js";
import { boxName, type CellFacts } from "./names.js";
import type { Rewriter } from "./rewriter.js";
import {
  boundNames,
  hasModifier,
  isAssignment,
  isComma,
  isReference,
  isVarName,
  scopeOf,
  walk,
} from "./syntax.js";
import { ts } from "./typescript.js";

const K = ts.SyntaxKind;

function compiledProperty(name: "run" | "result"): TS.Expression {
  return make.createPropertyAccessExpression(make.createIdentifier("$compiled"), name);
}

function publish(name: string, value: TS.Expression = make.createIdentifier(name)): TS.Statement {
  return make.createExpressionStatement(call("declare", text(name), value));
}

function isValue(checker: TS.TypeChecker, name: TS.Identifier): boolean {
  const symbol = checker.getSymbolAtLocation(name);
  const target =
    symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const isUnresolved = target === undefined || checker.isUnknownSymbol(target);
  return (
    !ts.isTypeOnlyImportOrExportDeclaration(name.parent) &&
    (isUnresolved || (target.flags & ts.SymbolFlags.Value) !== 0)
  );
}

function importStatements({ checker }: Rewriter, node: TS.ImportDeclaration): TS.Statement[] {
  const declared = importedNames(node);
  const bindings = declared
    .filter((name) => isValue(checker, name))
    .map(({ text: local, parent }) => ({
      local,
      exported: ts.isImportSpecifier(parent)
        ? (parent.propertyName ?? parent.name).text
        : ts.isImportClause(parent)
          ? "default"
          : null,
    }));
  if (declared.length > 0 && bindings.length === 0) {
    return [];
  }
  const names = list(bindings.flatMap(({ exported }) => (exported === null ? [] : text(exported))));
  const loading = at(
    node,
    call("importBindings", text((node.moduleSpecifier as TS.StringLiteral).text), names),
  );
  const loaded = resumed(make.createAwaitExpression(loading));
  const namespace = make.createIdentifier("$namespace");
  const published = bindings.map(({ local, exported }) =>
    publish(
      local,
      exported === null ? namespace : make.createElementAccessExpression(namespace, text(exported)),
    ),
  );
  return [
    make.createBlock(
      [at(node, define("$namespace", make.createElementAccessExpression(loaded, 0))), ...published],
      true,
    ),
  ];
}

function variableStatements(
  rewriter: Rewriter,
  node: TS.VariableStatement,
  facts: CellFacts,
): TS.Statement[] {
  const flags = node.declarationList.flags & ts.NodeFlags.BlockScoped;
  return node.declarationList.declarations.flatMap((declaration) => {
    const single = make.createVariableDeclarationList([rewriter.visit(declaration)], flags);
    const statement = at(declaration, make.createVariableStatement(undefined, single));
    const names = boundNames(declaration.name)
      .map((name) => name.text)
      .filter(
        (name) => facts.declared.get(name)?.kind !== "nested" || rewriter.names.isSharedVar(name),
      );
    // `var x;` keeps a value that `x` already has.
    const keeps = flags === 0 && declaration.initializer === undefined;
    const statements = [
      statement,
      ...names.map((name) => publish(name, keeps ? call("peek", text(name)) : undefined)),
    ];
    // A block lets go of the local copy, which would otherwise keep a replaced array alive.
    return flags === ts.NodeFlags.Let || flags === ts.NodeFlags.Const
      ? [make.createBlock(statements, true)]
      : statements;
  });
}

function withoutExport<T extends TS.Statement>(node: T): T {
  if (!ts.canHaveModifiers(node) || node.modifiers === undefined) {
    return node;
  }
  const kept = node.modifiers.filter(
    ({ kind }) => kind !== K.ExportKeyword && kind !== K.DefaultKeyword,
  );
  return kept.length === node.modifiers.length
    ? node
    : make.replaceModifiers(node, kept as TS.Modifier[]);
}

/** Only `export default` may leave out the name, and a cell drops those words. */
function withName(node: TS.Statement): TS.Statement {
  const name = make.createIdentifier("$default");
  if (ts.isClassDeclaration(node) && node.name === undefined) {
    const { modifiers, typeParameters, heritageClauses, members } = node;
    return make.updateClassDeclaration(
      node,
      modifiers,
      name,
      typeParameters,
      heritageClauses,
      members,
    );
  }
  if (ts.isFunctionDeclaration(node) && node.name === undefined) {
    const { modifiers, asteriskToken, typeParameters, parameters, type, body } = node;
    return make.updateFunctionDeclaration(
      node,
      modifiers,
      asteriskToken,
      name,
      typeParameters,
      parameters,
      type,
      body,
    );
  }
  return node;
}

/** Such a statement shows nothing. An object pattern needs its brackets, so they ask for no result. */
function onlyAssigns(node: TS.Expression): boolean {
  if (ts.isParenthesizedExpression(node)) {
    return isAssignment(node.expression) && ts.isObjectLiteralExpression(node.expression.left);
  }
  return isComma(node) ? onlyAssigns(node.right) : isAssignment(node);
}

function statementsFor(
  rewriter: Rewriter,
  node: TS.Statement,
  facts: CellFacts,
  isLast: boolean,
): TS.Statement[] {
  const isOnlyTypes =
    hasModifier(node, K.DeclareKeyword) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node);
  if (isOnlyTypes || ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) {
    return [];
  }
  if (ts.isVariableStatement(node)) {
    return variableStatements(rewriter, node, facts);
  }
  if (
    ts.isExportAssignment(node) ||
    (isLast && ts.isExpressionStatement(node) && !onlyAssigns(node.expression))
  ) {
    const result = make.createAssignment(
      compiledProperty("result"),
      rewriter.visit(node.expression),
    );
    return [at(node, make.createExpressionStatement(result))];
  }
  const rewritten = withoutExport(withName(rewriter.visit(node)));
  const isNamed =
    ts.isClassDeclaration(node) || ts.isEnumDeclaration(node) || ts.isModuleDeclaration(node);
  return isNamed &&
    node.name !== undefined &&
    ts.isIdentifier(node.name) &&
    isValue(rewriter.checker, node.name)
    ? [rewritten, publish(node.name.text)]
    : [rewritten];
}

function waits(file: TS.SourceFile, statements: readonly TS.Statement[]): boolean {
  let found = statements.some(ts.isImportDeclaration);
  walk(file, (node) => {
    const isAwaitUsing =
      ts.isVariableDeclarationList(node) &&
      (node.flags & ts.NodeFlags.BlockScoped) === ts.NodeFlags.AwaitUsing;
    found ||=
      (ts.isAwaitExpression(node) || node.kind === K.AwaitKeyword || isAwaitUsing) &&
      scopeOf(node) === file;
  });
  return found;
}

/** The names of `var` that the cell reads before it declares them, as in `var seen = seen ?? []`. */
function readEarly({ names }: Rewriter, file: TS.SourceFile): Set<string> {
  const early = new Set<string>();
  walk(file, (node) => {
    if (ts.isIdentifier(node) && isReference(node) && names.isSessionVariable(node)) {
      const declaration = names.declarationOf(node);
      const name = declaration && ts.getNameOfDeclaration(declaration);
      if (name && ts.isIdentifier(name) && isVarName(name) && node.pos < name.parent.end) {
        early.add(node.text);
      }
    }
    return !ts.isFunctionLike(node);
  });
  return early;
}

export function cellStatements(
  rewriter: Rewriter,
  file: TS.SourceFile,
  facts: CellFacts,
): TS.Statement[] {
  const statements = file.statements.filter(
    (node) => node.getStart() < facts.userEnd && !ts.isEmptyStatement(node),
  );
  rewriter.context.startLexicalEnvironment();
  const imports = statements
    .filter(ts.isImportDeclaration)
    .flatMap((node) => importStatements(rewriter, node));
  const functions = statements
    .filter(ts.isFunctionDeclaration)
    .flatMap(({ name, body }) => (name && body ? publish(name.text) : []));
  let body = [
    ...functions,
    ...imports,
    ...statements.flatMap((node, position) =>
      statementsFor(rewriter, node, facts, position === statements.length - 1),
    ),
  ];
  const nested = [...facts.declared]
    .filter(([, { kind }]) => kind === "nested")
    .map(([name]) => name);
  const shared = nested.filter((name) => rewriter.names.isSharedVar(name));
  const locals = nested.filter((name) => !shared.includes(name));
  const hoisted = new Set([...shared, ...readEarly(rewriter, file)]);
  body.unshift(...[...hoisted].map((name) => publish(name, call("peek", text(name)))));
  if (locals.length > 0) {
    const earlier = locals.map((name) => define(name, call("peek", text(name)), ts.NodeFlags.None));
    const last = make.createBlock(locals.map((name) => publish(name)));
    body = [...earlier, make.createTryStatement(make.createBlock(body, true), undefined, last)];
  }
  const block = make.createBlock(
    [...(rewriter.context.endLexicalEnvironment() ?? []), ...body],
    true,
  );
  const modifiers = waits(file, statements) ? [make.createModifier(K.AsyncKeyword)] : [];
  const run = make.createFunctionExpression(
    modifiers,
    undefined,
    "$run",
    undefined,
    [],
    undefined,
    block,
  );
  return [
    make.createExpressionStatement(text("use strict")),
    // With `const`, each use would check that it is initialised, and V8 would not unbox a loop's sum.
    ...[...rewriter.names.boxed].map((name) =>
      define(boxName(name), call("variable", text(name)), ts.NodeFlags.None),
    ),
    make.createExpressionStatement(make.createAssignment(compiledProperty("run"), run)),
  ];
}
