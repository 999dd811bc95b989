/** Completion and documentation at a place in a checked draft of a cell. */

import type TS from "typescript";
import { isLibraryFunction } from "./array-types.js";
import { documentationOf, LINE_WIDTH, optionsOf } from "./documentation.js";
import type { Completions, Help } from "./results.js";
import { optionsIn, ownSignatures, parametersOf } from "./signatures.js";
import { walk } from "./syntax.js";
import { ts } from "./typescript.js";
import { type Checked, isOwnFile } from "./workspace.js";

function pathTo(file: TS.SourceFile, position: number): TS.Node[] {
  const path: TS.Node[] = [];
  walk(file, (node) => node.getStart() <= position && position <= node.end && path.push(node) > 0);
  return path;
}

function isOurs(type: TS.Type): boolean {
  return ownSignatures(type).length > 0;
}

/**
 * The keys that an object of options still lacks, if a key is being typed. TypeScript would add an
 * array's members, where an array may stand in the same place.
 */
function optionKeys({ checker }: Checked, path: readonly TS.Node[], position: number): string[] {
  const object = path.findLast(ts.isObjectLiteralExpression);
  const call = object?.parent;
  if (!object || !call || !ts.isCallExpression(call) || position <= object.getStart()) {
    return [];
  }
  const isInValue = object.properties.some(
    (property) => property.name && position > property.name.end && position <= property.end,
  );
  const isAfter = position === object.end && object.getText().endsWith("}");
  const type = checker.getTypeAtLocation(call.expression);
  const given = object.properties.flatMap(({ name }) =>
    name && name.end !== position ? name.getText() : [],
  );
  if (isInValue || isAfter) {
    return [];
  }
  const signatures = ownSignatures(type);
  const required = signatures
    .flatMap((signature) => parametersOf(checker, signature).slice(call.arguments.indexOf(object)))
    .filter(
      (parameter) =>
        isLibraryFunction(type) &&
        /^\w+$/.test(parameter.name) &&
        optionsIn(parameter.type).length === 0,
    )
    .map(({ name }) => name);
  return [...required, ...optionsOf(checker, signatures).keys()].filter(
    (key) => !given.includes(key),
  );
}

export function completionsAt(
  service: TS.LanguageService,
  checked: Checked,
  position: number,
): Completions {
  const { fileName, text } = checked.file;
  const entries = service.getCompletionsAtPosition(fileName, position, {})?.entries ?? [];
  const word =
    /[\p{ID_Continue}$]*$/u.exec(text.slice(Math.max(position - 200, 0), position))?.[0] ?? "";
  const start = Math.min(entries[0]?.replacementSpan?.start ?? position, position - word.length);
  const keys = optionKeys(checked, pathTo(checked.file, position), position);
  const found =
    keys.length > 0
      ? keys.map((name) => ({ name, kind: "param" }))
      : entries
          .filter(({ kind }) => kind !== ts.ScriptElementKind.warning)
          .sort((a, b) => a.sortText.localeCompare(b.sortText));
  const kinds = new Map(
    found
      .filter(({ name }) => name.startsWith(text.slice(start, position)))
      .map(({ name, kind }) => [name, String(kind)]),
  );
  return { matches: [...kinds.keys()], kinds: [...kinds.values()], start };
}

const MOST_LINES = 12;

/** A declaration as TypeScript shows it, cut to fit. */
function clipped(declaration: string): string[] {
  const lines = declaration
    .split("\n")
    .map((line) => (line.length > LINE_WIDTH ? `${line.slice(0, LINE_WIDTH - 1)}…` : line));
  return lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 1), "…"] : lines;
}

/** A namespace's names, or only their number where they would fill the tooltip. */
function memberLines(type: TS.Type): string[] {
  const names = type
    .getProperties()
    .map(({ name }) => name)
    .sort();
  const lines = names.join(", ").match(new RegExp(`\\S.{0,${LINE_WIDTH - 1}}(?= |$)`, "g")) ?? [];
  return lines.length > MOST_LINES
    ? [`${names.length} names, which Tab lists after a dot.`]
    : lines;
}

/** The sentence comes first, as in Python's help. */
function helpText(
  checker: TS.TypeChecker,
  name: TS.Node,
  subject: string,
  info: TS.QuickInfo,
): string {
  const symbol = checker.getSymbolAtLocation(name);
  const type = checker.getTypeAtLocation(name);
  const declaration = ts
    .displayPartsToString(info.displayParts)
    .replace(/^\(alias\) |\n(?:import|export) .*$/g, "")
    .replace(/^\(property\) .*?\.(?=\w+\??: )/, "");
  const title = /^[\w$.]{1,40}$/.test(subject) ? subject : name.getText();
  const known = symbol && documentationOf(checker, title, symbol);
  const home = type.getSymbol()?.valueDeclaration;
  const isNamespace = home !== undefined && ts.isSourceFile(home);
  const isOwn = isOurs(type) || (home !== undefined && isOwnFile(home.getSourceFile().fileName));
  const isPlain = !isOwn && declaration.length <= LINE_WIDTH;
  const calls = isPlain ? [] : (known?.calls ?? []);
  const keys = [...(isOwn ? (known?.options ?? []) : [])].map(
    ([key, note]) => `  ${key}${note && `: ${note}`}`,
  );
  const tags = (info.tags ?? [])
    .filter((tag) => tag.name !== "example")
    .map((tag) => `${tag.name}: ${ts.displayPartsToString(tag.text)}`);
  return [
    known?.summary || ts.displayPartsToString(info.documentation),
    (isNamespace ? memberLines(type) : calls.length > 0 ? calls : clipped(declaration)).join("\n"),
    keys.length > 0 ? `Options:\n${keys.join("\n")}` : "",
    ...tags,
    ...(known?.examples ?? []).map((example) => `Example:\n${example}`),
  ]
    .filter((part) => part !== "")
    .join("\n\n");
}

/** About the name at the cursor, or else the call that the cursor is inside. */
export function helpAt(
  service: TS.LanguageService,
  { checker, file }: Checked,
  position: number,
): Help | null {
  const path = pathTo(file, position);
  const callee = path
    .filter(ts.isCallOrNewExpression)
    .findLast(({ expression }) => expression.end <= position)?.expression;
  const names = [
    path.findLast(ts.isIdentifier),
    callee && ts.isPropertyAccessExpression(callee) ? callee.name : callee,
  ];
  for (const name of names.filter((node) => node !== undefined)) {
    const info = service.getQuickInfoAtPosition(file.fileName, name.getStart());
    if (info === undefined || ts.displayPartsToString(info.displayParts) === "any") {
      continue;
    }
    const whole =
      ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
    const subject = whole.getText();
    return { text: helpText(checker, name, subject, info), subject };
  }
  return null;
}
