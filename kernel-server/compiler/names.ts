/** Tells which identifiers are the session's variables, and spells their boxes. */
import type TS from "typescript";
import type { Declared } from "./declarations.js";
import { at, make } from "./emit.js";
import { isFileVar, scopeOf } from "./syntax.js";
import { ts } from "./typescript.js";

export interface CellFacts {
  readonly declared: ReadonlyMap<string, Declared>;
  readonly usedInFunctions: ReadonlySet<string>;
  readonly assignedInFunctions: ReadonlySet<string>;
  /** Where the user's text ends and the trailer begins. */
  readonly userEnd: number;
}

const VARIABLE = ts.SymbolFlags.Value | ts.SymbolFlags.ExportValue | ts.SymbolFlags.Alias;

export class Names {
  /** The names whose boxes the cell must fetch. */
  readonly boxed = new Set<string>();
  /** The variables that keep the sites of its statements. */
  readonly sites = new Set<string>();
  readonly #checker: TS.TypeChecker;
  readonly #declarations = new Map<TS.Identifier, TS.Declaration | undefined>();
  /** Null for an imported file, whose variables are its own. */
  readonly cell: CellFacts | null;

  constructor(checker: TS.TypeChecker, cell: CellFacts | null) {
    this.#checker = checker;
    this.cell = cell;
  }

  /** Undefined for a global, or for a name that nothing declares. */
  declarationOf(node: TS.Identifier): TS.Declaration | undefined {
    if (!this.#declarations.has(node)) {
      const symbol = this.#checker.resolveName(node.text, node, VARIABLE, true);
      const exported = symbol && this.#checker.getExportSymbolOfSymbol(symbol);
      this.#declarations.set(node, exported?.valueDeclaration ?? exported?.declarations?.[0]);
    }
    return this.#declarations.get(node);
  }

  isSessionVariable(node: TS.Identifier): boolean {
    if (this.cell === null || node.text === "arguments") {
      return false;
    }
    const declaration = this.declarationOf(node);
    if (declaration === undefined) {
      return !(node.text in globalThis);
    }
    const binding = ts.findAncestor(declaration, (outer) => !isPartOfBinding(outer));
    const isTopLevel =
      binding?.parent === node.getSourceFile() && !ts.isIterationStatement(binding, false);
    const isBoxed =
      this.cell.declared.get(node.text)?.kind === "nested"
        ? this.isSharedVar(node.text) && (isTopLevel || isHoistedToFile(declaration))
        : isTopLevel;
    return isBoxed && !isOwnReference(node, declaration);
  }

  /**
   * A `var` inside a block or a loop stays a local until the cell ends, which is faster, unless a
   * function could tell. Then it is shared through its box; see shared-vars.ts.
   */
  isSharedVar(name: string): boolean {
    return this.cell?.declared.get(name)?.kind === "nested" && this.cell.usedInFunctions.has(name);
  }

  /** Whether a session variable can change other than by an assignment at the top level. */
  changesUnseen(name: string): boolean {
    return this.cell?.assignedInFunctions.has(name) === true || this.isSharedVar(name);
  }

  isConstant(node: TS.Identifier): boolean {
    const declaration = this.declarationOf(node);
    if (declaration === undefined) {
      return false;
    }
    if (ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration)) {
      return (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Constant) !== 0;
    }
    // The trailer imports earlier functions and classes too, and those can be assigned.
    return (
      ts.isImportSpecifier(declaration) &&
      declaration.pos < (this.cell?.userEnd ?? Number.POSITIVE_INFINITY)
    );
  }

  /**
   * Whether a loop at the top level of the cell may keep this variable in a register. A name that
   * nothing declares may be a property of `globalThis`, which anything can change.
   */
  canMirror(node: TS.Identifier): boolean {
    return (
      this.declarationOf(node) !== undefined &&
      this.isSessionVariable(node) &&
      ts.isSourceFile(scopeOf(node)) &&
      !this.changesUnseen(node.text)
    );
  }

  box(name: string): TS.Expression {
    this.boxed.add(name);
    return make.createPropertyAccessExpression(make.createIdentifier(boxName(name)), "value");
  }

  reference(node: TS.Identifier): TS.Expression {
    return this.isSessionVariable(node) ? at(node, this.box(node.text)) : node;
  }
}

/** evaluator/traceback.ts takes these suffixes out of error messages. */
export function boxName(name: string): string {
  return `${name}$cell`;
}

export function mirrorName(name: string): string {
  return `${name}$local`;
}

function isPartOfBinding(node: TS.Node): boolean {
  const K = ts.SyntaxKind;
  const inList = ts.isVariableDeclarationList(node) && ts.isVariableStatement(node.parent);
  const inDeclaration = ts.isVariableDeclaration(node) && !ts.isCatchClause(node.parent);
  const kinds = [
    K.BindingElement,
    K.ObjectBindingPattern,
    K.ArrayBindingPattern,
    K.ImportSpecifier,
    K.NamedImports,
    K.NamespaceImport,
    K.ImportClause,
  ];
  return inList || inDeclaration || kinds.includes(node.kind);
}

function isHoistedToFile(declaration: TS.Declaration): boolean {
  const root = ts.isBindingElement(declaration)
    ? ts.walkUpBindingElementsAndPatterns(declaration)
    : declaration;
  return isFileVar(root.parent);
}

/** A class, enum or pattern that mentions its own name means itself, before any box has it. */
function isOwnReference(node: TS.Identifier, declaration: TS.Declaration): boolean {
  const isContainer =
    ts.isClassDeclaration(declaration) ||
    ts.isEnumDeclaration(declaration) ||
    ts.isModuleDeclaration(declaration);
  if (ts.isBindingElement(declaration)) {
    const pattern = ts.walkUpBindingElementsAndPatterns(declaration).name;
    return pattern.pos <= node.pos && node.end <= pattern.end && ts.isSourceFile(scopeOf(node));
  }
  return isContainer && declaration.pos <= node.pos && node.end <= declaration.end;
}
