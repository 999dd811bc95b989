/** Decides where each variable's origin is found: in the code itself, in a twin of it, or in its box. */
import type TS from "typescript";
import type { Origin } from "../../numeric/entries/syntax.js";
import type { Binding, Bindings } from "./bindings.js";
import {
  type Derivation,
  type Derivations,
  joined,
  NO_NUMBER,
  type Source,
  UNKNOWN,
} from "./derivations.js";
import { make } from "./emit.js";
import { boxName, type Names } from "./names.js";
import { hasModifier, isAssignment, isReference, isVarName, scopeOf, walk } from "./syntax.js";
import { ts } from "./typescript.js";

/** A source once variables have been looked up. A twin is a hidden variable that holds another's origin. */
export type Held =
  | Exclude<Source, { kind: "variable" }>
  | { readonly kind: "session"; readonly name: string }
  | { readonly kind: "twin"; readonly local: Local };

export interface Local {
  /** What each binding stores in the twin. */
  readonly stores: Map<TS.Identifier, Derivation<Held>>;
  /** Set where all bindings give the same bits, so that no twin is needed. */
  constant?: Origin;
  isReassigned: boolean;
  meaning?: Derivation<Held>;
}

/** With more sources than this, each use of a constant would repeat too much code. */
const MOST_REPEATED = 8;

function canHaveTwin(declaration: TS.Node): boolean {
  const root = ts.isBindingElement(declaration)
    ? ts.walkUpBindingElementsAndPatterns(declaration)
    : declaration;
  if (ts.isParameter(root)) {
    const { parent } = root;
    return "body" in parent && !parent.asteriskToken;
  }
  if (!ts.isVariableDeclaration(root) || ts.isCatchClause(root.parent)) {
    return false;
  }
  const statement = root.parent.parent;
  return (
    !ts.isForInStatement(statement) &&
    !(root.parent.flags & ts.NodeFlags.Using) &&
    !hasModifier(statement, ts.SyntaxKind.DeclareKeyword) &&
    !hasModifier(statement, ts.SyntaxKind.ExportKeyword)
  );
}

export class Variables {
  readonly #names: Names;
  readonly #derivations: Derivations;
  readonly #bindings: Bindings;
  readonly #locals = new Map<TS.Node, Local>();
  readonly #meanings = new Map<TS.Identifier, Derivation<Held>>();
  /** By name: the places that may bind it, and the mentions of it. */
  readonly #sites = new Map<string, Set<TS.Node>>();
  readonly #mentions = new Map<string, TS.Identifier[]>();

  constructor(names: Names, derivations: Derivations, bindings: Bindings, file: TS.SourceFile) {
    this.#names = names;
    this.#derivations = derivations;
    this.#bindings = bindings;
    walk(file, (node) => {
      if (ts.isIdentifier(node) && isReference(node)) {
        const mentions = this.#mentions.get(node.text) ?? [];
        this.#mentions.set(node.text, mentions);
        mentions.push(node);
      } else if (ts.isVariableDeclaration(node) || ts.isParameter(node)) {
        this.#noteSite(node, node.name);
      } else if (isAssignment(node)) {
        this.#noteSite(node, node.left);
      } else if (ts.isForOfStatement(node)) {
        this.#noteSite(node, node.initializer);
      }
    });
  }

  #noteSite(site: TS.Node, target: TS.Node): void {
    walk(target, (node) => {
      if (ts.isIdentifier(node)) {
        this.#sites.set(node.text, (this.#sites.get(node.text) ?? new Set()).add(site));
      }
    });
  }

  expand(...derivations: Derivation[]): Derivation<Held> {
    const parts = derivations.flatMap(({ bits, sources }) => [
      { bits, sources: [] },
      ...sources.map((source) =>
        source.kind === "variable" ? this.#meaning(source.node) : { bits: 0, sources: [source] },
      ),
    ]);
    return joined(...parts);
  }

  /** Whether later cells can see the variable, so that its origin is kept in its box. */
  isBoxed(name: TS.Identifier): boolean {
    const declaration = this.#names.declarationOf(name);
    const own = declaration && ts.getNameOfDeclaration(declaration);
    const isFileVar =
      own !== undefined && ts.isIdentifier(own) && isVarName(own) && ts.isSourceFile(scopeOf(own));
    // Inside its own pattern, a name is not yet the session's.
    const statement = own === name ? ts.findAncestor(name, ts.isStatement) : undefined;
    const isDeclaring =
      statement && ts.isVariableStatement(statement) && ts.isSourceFile(statement.parent);
    return (
      this.#names.isSessionVariable(name) ||
      (this.#names.cell !== null && (isFileVar || isDeclaring === true))
    );
  }

  placeInBox(name: string): TS.Expression {
    this.#names.boxed.add(name);
    return make.createPropertyAccessExpression(make.createIdentifier(boxName(name)), "origin");
  }

  /** Undefined unless the name is a local variable that has been asked about. */
  localOf(name: TS.Identifier): Local | undefined {
    const declaration = this.#names.declarationOf(name);
    return declaration && this.#locals.get(declaration);
  }

  #meaning(name: TS.Identifier): Derivation<Held> {
    const meaning = this.#meanings.get(name) ?? this.#lookUp(name);
    this.#meanings.set(name, meaning);
    return meaning;
  }

  #lookUp(name: TS.Identifier): Derivation<Held> {
    const declaration = this.#names.declarationOf(name);
    if (declaration !== undefined && ts.isImportOrExportSpecifier(declaration)) {
      return { bits: this.#derivations.declared(name), sources: [] };
    }
    if (this.isBoxed(name)) {
      return { bits: 0, sources: [{ kind: "session", name: name.text }] };
    }
    // A parameter's default is evaluated before the body that holds the twins.
    const isInDefault = (outer: TS.Node): boolean =>
      ts.isParameter(outer) && outer.name !== name && outer.parent === scopeOf(declaration ?? name);
    if (declaration === undefined || ts.findAncestor(name, isInDefault)) {
      return UNKNOWN;
    }
    if (!canHaveTwin(declaration)) {
      return { bits: this.#derivations.declared(name), sources: [] };
    }
    let local = this.#locals.get(declaration);
    if (local === undefined) {
      local = { stores: new Map(), isReassigned: true };
      this.#locals.set(declaration, local);
      local.meaning = this.#settle(local, name.text, declaration);
    }
    return local.meaning ?? { bits: 0, sources: [{ kind: "twin", local }] };
  }

  #settle(local: Local, name: string, declaration: TS.Node): Derivation<Held> {
    const isOwn = (node: TS.Identifier): boolean =>
      node.text === name && this.#names.declarationOf(node) === declaration;
    const bindings = [...(this.#sites.get(name) ?? [])].flatMap((site) =>
      this.#bindings.at(site).filter(({ target }) => isOwn(target)),
    );
    const [first] = bindings;
    local.isReassigned =
      bindings.length !== 1 || first.target.parent !== declaration || isVarName(first.target);
    if (!local.isReassigned) {
      const scope = scopeOf(declaration);
      const isEnclosed = (this.#mentions.get(name) ?? []).some(
        (mention) => scopeOf(mention) !== scope && isOwn(mention),
      );
      return this.#settleConstant(local, first, isEnclosed);
    }
    const numbers = bindings.filter(({ derivation }) => derivation !== NO_NUMBER);
    for (const { target, derivation } of numbers) {
      local.stores.set(target, this.expand(derivation));
    }
    const stores = [...local.stores.values()];
    const bits = stores.find(({ sources }) => sources.length === 0)?.bits ?? 0;
    const keepsBits = (store: Derivation<Held>): boolean =>
      store.sources.every((source) => source.kind === "twin" && source.local === local) &&
      (store.sources.length === 0 ? store.bits : store.bits | bits) === bits;
    if (stores.every(keepsBits)) {
      local.constant = bits;
      return { bits, sources: [] };
    }
    return { bits: 0, sources: [{ kind: "twin", local }] };
  }

  /**
   * A variable that is bound once needs a twin only for sources that may change before its use. The
   * others are asked where it is used, which for plain numbers is never.
   */
  #settleConstant(local: Local, binding: Binding, isEnclosed: boolean): Derivation<Held> {
    const { bits, sources } = this.expand(binding.derivation);
    const isSteady = (source: Held): boolean =>
      source.kind === "twin"
        ? !source.local.isReassigned
        : source.kind === "argument" ||
          (source.kind !== "session" && !isEnclosed && sources.length <= MOST_REPEATED);
    const steady = [...new Set(sources.filter(isSteady))];
    const changing = sources.filter((source) => !isSteady(source));
    if (changing.length === 0 && steady.length <= MOST_REPEATED) {
      return { bits, sources: steady };
    }
    const repeated = steady.length < MOST_REPEATED ? steady : [];
    const stored = sources.filter((source) => !repeated.includes(source));
    local.stores.set(binding.target, { bits, sources: stored });
    return { bits, sources: [...repeated, { kind: "twin", local }] };
  }
}
