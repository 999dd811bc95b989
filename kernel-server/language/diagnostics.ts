/** What stops a cell before it runs, and what only draws a warning. */

import type TS from "typescript";
import { excerpt, failureOf, LINE_BREAK } from "../failures.js";
import { withSpelling } from "../python-names.js";
import type { Failure } from "../sandbox/messages.js";
import { involvesArray, isLibraryFunction, isUnknown } from "./array-types.js";
import { parseWithinLimits, TOO_DEEP } from "./nesting.js";
import { arrayOperator, isComma, keysOf, unwrapped, walk, writerOf } from "./syntax.js";
import { ts } from "./typescript.js";
import type { Checked } from "./workspace.js";

const UNARY_BEFORE_POWER = 17006;
const ASSIGNS_CONSTANT = 2588;
const ASSIGNS_IMPORT = 2632;
const USED_BEFORE_DECLARATION = 2448;
/** A module that has no types, or that only Node's own resolver can find, may still load. */
const UNRESOLVED_MODULE = [2307, 2882, 7016];
const MOST_WARNINGS = 10;

export interface Problem {
  readonly position: number;
  readonly message: string;
}

function toProblem({ start, messageText }: TS.Diagnostic): Problem {
  // Deeper lines of an explanation unfold the library's types, which helps nobody.
  const lines = ts.flattenDiagnosticMessageText(messageText, "\n").split("\n");
  return {
    position: start ?? 0,
    message: withSpelling(
      lines
        .slice(0, 3)
        .map((line) => line.slice(0, 300))
        .join("\n"),
    ),
  };
}

function lineOf(source: string, position: number): number {
  return source.slice(0, position).split(LINE_BREAK).length;
}

export function toFailure(
  kind: string,
  { position, message }: Problem,
  name: string,
  source: string,
): Failure {
  const line = lineOf(source, Math.min(position, source.trimEnd().length));
  return failureOf(kind, message, [excerpt(name, source, line)]);
}

export function formatWarnings(problems: readonly Problem[], name: string, source: string): string {
  return problems
    .slice(0, MOST_WARNINGS)
    .map(
      ({ position, message }) =>
        `${name}, line ${lineOf(source, position)}: type warning: ${message}\n`,
    )
    .join("");
}

/** The parser's complaints about a text alone, so that a cell's trailer cannot confuse them. */
export function syntaxProblems(source: string): Problem[] {
  const parsed: (TS.SourceFile & { parseDiagnostics?: TS.Diagnostic[] }) | null =
    parseWithinLimits(source);
  if (parsed === null) {
    return [{ position: 0, message: TOO_DEEP }];
  }
  return (parsed.parseDiagnostics ?? []).map((diagnostic) =>
    diagnostic.code === UNARY_BEFORE_POWER
      ? {
          position: diagnostic.start ?? 0,
          message: "JavaScript refuses -x ** 2: write -(x ** 2) for Python's meaning, or (-x) ** 2",
        }
      : toProblem(diagnostic),
  );
}

function callsLibrary(checker: TS.TypeChecker, { expression }: TS.CallExpression): boolean {
  const type = checker.getTypeAtLocation(expression);
  if (isUnknown(type) && ts.isPropertyAccessExpression(expression)) {
    return /^(?:reshape|transpose|squeeze|sum|prod|m(?:in|ax|ean)|var|std|any|all)$/.test(
      expression.name.text,
    );
  }
  return isLibraryFunction(type);
}

function isTuple(node: TS.Node): node is TS.ParenthesizedExpression {
  return ts.isParenthesizedExpression(node) && isComma(node.expression);
}

function tupleProblem(node: TS.ParenthesizedExpression): Problem {
  const message = `${node.getText()} is JavaScript's comma operator, not a tuple: write [${node.expression.getText()}]`;
  return { position: node.getStart(), message };
}

/** Brackets after `?.` stay native, so they would take the last of several keys, and a list as text. */
function indexProblem(
  checker: TS.TypeChecker,
  node: TS.ElementAccessExpression,
): Problem | undefined {
  const keys = keysOf(node);
  const tuple = keys.find(isTuple);
  const isChain = ts.isOptionalChain(node);
  if (tuple === undefined && !isChain) {
    return undefined;
  }
  const target = checker.getTypeAtLocation(node.expression);
  const isRefused =
    keys.length > 1
      ? involvesArray(target) || isUnknown(target)
      : involvesArray(target) && checker.isArrayType(checker.getTypeAtLocation(keys[0]));
  if (!isRefused) {
    return undefined;
  }
  if (tuple !== undefined) {
    return tupleProblem(tuple);
  }
  const message = `several indices cannot follow ?. in brackets: write ?.get(${node.argumentExpression.getText()})`;
  return { position: node.getStart(), message };
}

/** Code that is valid, but would silently compute something other than what it seems to. */
export function habitProblem({ file, checker }: Checked): Problem | undefined {
  let problem: Problem | undefined;
  walk(file, (node) => {
    if (isTuple(node)) {
      const argument = ts.isPropertyAssignment(node.parent) ? node.parent.parent : node;
      const call = argument.parent;
      if (
        ts.isCallExpression(call) &&
        call.expression !== argument &&
        callsLibrary(checker, call)
      ) {
        problem ??= tupleProblem(node);
      }
    } else if (ts.isElementAccessExpression(node)) {
      problem ??= indexProblem(checker, node);
    }
  });
  return problem;
}

function identifierAt(file: TS.SourceFile, position: number): TS.Identifier | undefined {
  let found: TS.Identifier | undefined;
  walk(file, (node) => {
    const covers = node.pos <= position && position < node.end;
    found = covers && ts.isIdentifier(node) ? node : found;
    return covers;
  });
  return found;
}

/** Complaints that are right for TypeScript, but not for a cell. */
function isAllowed(
  { file, checker }: Checked,
  { code, start }: TS.Diagnostic,
  existed: (name: string) => boolean,
): boolean {
  const name = identifierAt(file, start ?? 0);
  if (name === undefined || UNRESOLVED_MODULE.includes(code)) {
    return UNRESOLVED_MODULE.includes(code);
  }
  if (code === USED_BEFORE_DECLARATION) {
    return existed(name.text);
  }
  if (code !== ASSIGNS_CONSTANT && code !== ASSIGNS_IMPORT) {
    return false;
  }
  const writer = writerOf(name);
  const symbol = checker.getSymbolAtLocation(name);
  const type = symbol && checker.getTypeOfSymbol(symbol);
  const isCompound =
    writer &&
    ts.isBinaryExpression(writer) &&
    unwrapped(writer.left) === name &&
    arrayOperator(writer);
  return Boolean(isCompound && type && (involvesArray(type) || isUnknown(type)));
}

export function typeProblems(
  checked: Checked,
  userEnd: number,
  existed: (name: string) => boolean,
): Problem[] {
  return checked.program
    .getSemanticDiagnostics(checked.file)
    .filter(
      (diagnostic) => (diagnostic.start ?? 0) < userEnd && !isAllowed(checked, diagnostic, existed),
    )
    .map(toProblem);
}
