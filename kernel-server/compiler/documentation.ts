/** What is known about a name, for Shift-Tab and for the reference alike. */
import type TS from "typescript";
import { optionsIn, type Parameter, parametersOf } from "./signatures.js";
import { wordsFor } from "./type-words.js";
import { ts } from "./typescript.js";

export const LINE_WIDTH = 80;

export interface Documentation {
  readonly summary: string;
  /** Each way to call it, in one line. */
  readonly calls: readonly string[];
  /** Each key of its options, with that key's documentation. */
  readonly options: ReadonlyMap<string, string>;
  readonly examples: readonly string[];
}

function isOptionsOnly({ name, type }: Parameter): boolean {
  return /^options\??$/.test(name) && optionsIn(type).length > 0;
}

/** What does not fit is left out: first options, then the result, then the last parameters. */
function callLine(name: string, parameters: readonly Parameter[], result: string): string {
  const positional = parameters.filter((one) => !isOptionsOnly(one)).map((one) => one.name);
  const keys = parameters
    .filter(isOptionsOnly)
    .flatMap(({ type }) => optionsIn(type).map((option) => option.name))
    .filter(
      (key, at, all) =>
        all.indexOf(key) === at && !positional.some((one) => one.replace("?", "") === key),
    );
  const shortened = (items: readonly string[]): string[][] =>
    Array.from({ length: items.length + 1 }, (_, dropped) =>
      dropped === 0 ? [...items] : [...items.slice(0, -dropped), "…"],
    );
  const lists = shortened(keys).map((kept) =>
    kept.length === 0 ? positional : [...positional, `{ ${kept.join(", ")} }`],
  );
  const call = (list: readonly string[]): string => `${name}(${list.join(", ")})`;
  const lines = [
    ...(result === ""
      ? []
      : lists.slice(0, Math.max(keys.length, 1)).map((list) => `${call(list)} → ${result}`)),
    ...[...lists, ...shortened(positional).slice(1)].map(call),
  ];
  return lines.find((line) => line.length <= LINE_WIDTH) ?? call(["…"]);
}

export function optionsOf(
  checker: TS.TypeChecker,
  signatures: readonly TS.Signature[],
): Map<string, string> {
  const options = new Map<string, string>();
  const parameters = signatures.flatMap((signature) => parametersOf(checker, signature));
  for (const option of parameters.flatMap(({ type }) => optionsIn(type))) {
    const note = ts.displayPartsToString(option.getDocumentationComment(checker));
    options.set(option.name, options.get(option.name) || note.replaceAll("\n", " "));
  }
  return options;
}

/** Overloads that differ only in their types share a line. */
function callsOf(
  checker: TS.TypeChecker,
  name: string,
  signatures: readonly TS.Signature[],
): string[] {
  const ways = new Map<string, { parameters: Parameter[]; results: TS.Type[] }>();
  for (const signature of signatures) {
    const parameters = parametersOf(checker, signature);
    const key = parameters.map((one) => one.name.replace("?", "")).join();
    const way = ways.get(key) ?? { parameters: [], results: [] };
    ways.set(key, {
      parameters: [
        ...parameters.filter((one) => !isOptionsOnly(one)),
        ...[...way.parameters, ...parameters].filter(isOptionsOnly),
      ],
      results: [...way.results, signature.getReturnType()],
    });
  }
  const lines = [...ways.values()].map(({ parameters, results }) => {
    const result = name.startsWith("new ") ? "" : wordsFor(checker, results);
    return callLine(name, parameters, result === "void" ? "" : result);
  });
  return [...new Set(lines)];
}

/** A namespace's sentence stands on the `export * as` that names it, where TypeScript does not look. */
function namespaceSummary(
  checker: TS.TypeChecker,
  symbol: TS.Symbol | undefined,
): string | undefined {
  if (symbol === undefined || !(symbol.flags & ts.SymbolFlags.Alias)) {
    return undefined;
  }
  const statement = symbol.declarations?.find(ts.isNamespaceExport)?.parent;
  return statement === undefined
    ? namespaceSummary(checker, checker.getImmediateAliasedSymbol(symbol))
    : ts.getTextOfJSDocComment(ts.getJSDocCommentsAndTags(statement).at(-1)?.comment);
}

function isPublic({ declaration }: TS.Signature): boolean {
  return (
    declaration !== undefined &&
    !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier) &&
    !ts.getJSDocTags(declaration).some(({ tagName }) => tagName.text === "internal")
  );
}

export function documentationOf(
  checker: TS.TypeChecker,
  name: string,
  symbol: TS.Symbol,
): Documentation {
  const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const type = checker.getTypeOfSymbol(target);
  const constructors = type.getConstructSignatures().filter(isPublic);
  const examples = target
    .getJsDocTags(checker)
    .filter((tag) => tag.name === "example")
    .map((tag) => ts.displayPartsToString(tag.text));
  return {
    summary:
      namespaceSummary(checker, symbol) ??
      ts.displayPartsToString(target.getDocumentationComment(checker)),
    calls: [
      ...callsOf(checker, name, type.getCallSignatures()),
      ...callsOf(checker, `new ${name}`, constructors),
    ],
    options: optionsOf(checker, [...type.getCallSignatures(), ...constructors]),
    examples: [...new Set(examples)],
  };
}
