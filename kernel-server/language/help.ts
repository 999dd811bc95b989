/** Completion and documentation at a place in a checked draft of a cell. */

import type TS from "typescript";
import type { Completions, Help } from "./results.js";
import { ownSignatures, usageOf } from "./signatures.js";
import { walk } from "./syntax.js";
import { ts } from "./typescript.js";
import type { Checked } from "./workspace.js";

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
  return isInValue || isAfter || !isOurs(type)
    ? []
    : [...usageOf(checker, "", type).options.keys()].filter((key) => !given.includes(key));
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
    const type = checker.getTypeAtLocation(name);
    const { calls, options } = isOurs(type)
      ? usageOf(checker, whole.getText(), type)
      : { calls: [ts.displayPartsToString(info.displayParts)], options: new Map() };
    const keys = [...options].map(
      ([key, note]) => `  ${key}${note && `: ${note.replaceAll("\n", " ")}`}`,
    );
    const tags = (info.tags ?? []).map(
      (tag) =>
        `${tag.name === "example" ? "Example:\n" : `${tag.name}: `}${ts.displayPartsToString(tag.text)}`,
    );
    const parts = [
      calls.join("\n"),
      ts.displayPartsToString(info.documentation),
      keys.length > 0 ? `Options:\n${keys.join("\n")}` : "",
      ...tags,
    ];
    return { text: parts.filter((part) => part !== "").join("\n\n"), subject: whole.getText() };
  }
  return null;
}
