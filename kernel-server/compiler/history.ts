/**
 * What earlier cells declared. Each cell is checked as a module of its own, followed by a trailer
 * that brings in the earlier names that it mentions. So redeclaring is never a conflict.
 */
import type TS from "typescript";
import { checking, isArray, isPrimitive, isUnknown } from "./array-types.js";
import { fieldsAssignedIn } from "./assignments.js";
import {
  bareStatement,
  firstAssignmentsIn,
  isBare,
  isBareStatement,
  replacesValue,
} from "./bare-names.js";
import { type Declared, declarationsOf } from "./declarations.js";
import { isReference, scopeOf, walk, writerOf } from "./syntax.js";
import { ts } from "./typescript.js";
import type { Checked } from "./workspace.js";

/** A cell's exports get this suffix, so that they cannot clash with ones that the user wrote. */
const EXPORTED = "$exported";

export type Updates = Map<string, string>;

export interface Prepared {
  readonly text: string;
  readonly declared: ReadonlyMap<string, Declared>;
  /** The names that it makes or replaces by assignment alone. */
  readonly bare: ReadonlySet<string>;
}

/** A type in words that need no other cell, where there are some. It keeps chains of cells short. */
function selfContained(checker: TS.TypeChecker, type: TS.Type): string | undefined {
  const isSimple =
    isUnknown(type) ||
    isArray(type) ||
    (isPrimitive(type) && !(type.flags & ts.TypeFlags.EnumLike));
  const widened = checker.getBaseTypeOfLiteralType(type);
  const text = isSimple
    ? checker.typeToString(widened, undefined, ts.TypeFormatFlags.NoTruncation)
    : "";
  if (text === "NDArray<DTypeName>") {
    return "NDArray";
  }
  return /^(?:any|number|boolean|bigint|NDArray<["\w |]+">)$/.test(text) ? text : undefined;
}

export class History {
  /** For each name, the statement that declares it to a later cell. */
  readonly #statements = new Map<string, string>();
  /** Names that some function assigns, and that may therefore change during any call. */
  readonly assignedInFunctions = new Set<string>();
  /** Names that some function reads or assigns. */
  readonly usedInFunctions = new Set<string>();
  /** The names of the properties that cells have assigned, on whatever object. */
  readonly assignedFields = new Set<string>();

  get names(): string[] {
    return [...this.#statements.keys()];
  }

  has(name: string): boolean {
    return this.#statements.has(name);
  }

  /** With `everything`, all earlier names are brought in, as completion needs. */
  prepare(code: string, everything = false): Prepared {
    const parsed = ts.createSourceFile("cell.ts", code, ts.ScriptTarget.Latest, true);
    const declared = declarationsOf(parsed.statements);
    const uses = new Map<string, TS.Identifier[]>();
    walk(parsed, (node) => {
      if (ts.isIdentifier(node)) {
        const known = uses.get(node.text) ?? [];
        uses.set(node.text, known);
        known.push(...(isReference(node) ? [node] : []));
      }
    });
    const trailer = new Map<string, string>();
    for (const name of everything ? this.#statements.keys() : uses.keys()) {
      const statement = this.#statements.get(name);
      if (statement !== undefined && !declared.has(name)) {
        trailer.set(name, statement);
      }
    }
    const bare = new Set<string>();
    for (const [name, { target }] of firstAssignmentsIn(parsed)) {
      const isFresh = this.has(name)
        ? isBareStatement(trailer.get(name)) && replacesValue(target, uses.get(name) ?? [])
        : !declared.has(name) && !(name in globalThis);
      if (isFresh) {
        bare.add(name);
        trailer.set(
          name,
          bareStatement(name, this.assignedInFunctions.has(name) ? "any" : undefined),
        );
      }
    }
    const exported = [...declared.keys(), ...bare].map((name) => `${name} as ${name}${EXPORTED}`);
    return {
      text: `${code}\n;${[...trailer.values()].join("\n")}\nexport { ${exported.join(", ")} };`,
      declared,
      bare,
    };
  }

  /** What later cells should know once this one has run. `keep` makes it a module that they can import. */
  updatesFrom(
    { checker, file }: Checked,
    { declared, bare }: Prepared,
    userEnd: number,
    keep: () => string,
  ): Updates {
    const updates: Updates = new Map();
    let kept: string | undefined;
    const module = (): string => {
      kept ??= JSON.stringify(keep());
      return kept;
    };
    const widened = checking.widened.get(file.fileName);
    for (const { name, kind } of declarationsOf(file.statements).values()) {
      const { text } = name;
      if (name.pos >= userEnd && !bare.has(text) && !widened?.has(name.parent.pos)) {
        continue;
      }
      if (kind === "other" || kind === "function") {
        updates.set(text, `import { ${text}${EXPORTED} as ${text} } from ${module()};`);
        continue;
      }
      const symbol = checker.getSymbolAtLocation(name);
      const type =
        (symbol && selfContained(checker, checker.getTypeOfSymbol(symbol))) ??
        (declared.has(text) || bare.has(text)
          ? `typeof import(${module()}).${text}${EXPORTED}`
          : "any");
      const statement = isBare(name.parent)
        ? bareStatement(text, type)
        : `declare ${kind === "const" ? "const" : "let"} ${text}: ${type};`;
      updates.set(text, statement);
    }
    return updates;
  }

  /** Notes the top-level names that a cell's functions mention, and the fields that it assigns. */
  noteFunctions({ checker, file }: Checked): void {
    for (const name of fieldsAssignedIn(file)) {
      this.assignedFields.add(name);
    }
    walk(file, (node) => {
      if (ts.isIdentifier(node) && scopeOf(node) !== file && isReference(node)) {
        const { valueDeclaration } =
          checker.resolveName(node.text, node, ts.SymbolFlags.Value, true) ?? {};
        if (valueDeclaration === undefined || scopeOf(valueDeclaration) === file) {
          this.usedInFunctions.add(node.text);
          if (writerOf(node)) {
            this.assignedInFunctions.add(node.text);
          }
        }
      }
    });
  }

  commit(updates: Updates): void {
    for (const [name, statement] of updates) {
      this.#statements.set(name, statement);
    }
  }
}
