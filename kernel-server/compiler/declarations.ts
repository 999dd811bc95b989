/** The names that a cell declares at its top level. */
import type TS from "typescript";
import { boundNames, walk } from "./syntax.js";
import { ts } from "./typescript.js";

export interface Declared {
  readonly name: TS.Identifier;
  /** `nested` is a `var` inside a block or a loop; `other` is a class, an import, a type and so on. */
  readonly kind: "const" | "let" | "nested" | "function" | "other";
}

export function importedNames({ importClause }: TS.ImportDeclaration): TS.Identifier[] {
  const bindings = importClause?.namedBindings;
  const named =
    bindings === undefined ? [] : ts.isNamespaceImport(bindings) ? [bindings] : bindings.elements;
  return [importClause, ...named].flatMap((binding) => binding?.name ?? []);
}

function declaredBy(statement: TS.Statement): Declared[] {
  if (ts.isVariableStatement(statement)) {
    const { flags, declarations } = statement.declarationList;
    const kind = flags & ts.NodeFlags.Constant ? "const" : "let";
    return declarations.flatMap(({ name }) => boundNames(name)).map((name) => ({ name, kind }));
  }
  if (ts.isImportDeclaration(statement)) {
    return importedNames(statement).map((name) => ({ name, kind: "other" }));
  }
  const { name }: { name?: TS.Node } = statement as TS.DeclarationStatement;
  if (name !== undefined && ts.isIdentifier(name)) {
    return [{ name, kind: ts.isFunctionDeclaration(statement) ? "function" : "other" }];
  }
  const nested: Declared[] = [];
  walk(statement, (node) => {
    if (ts.isVariableDeclarationList(node) && !(node.flags & ts.NodeFlags.BlockScoped)) {
      for (const declaration of node.declarations) {
        nested.push(
          ...boundNames(declaration.name).map((bound) => ({
            name: bound,
            kind: "nested" as const,
          })),
        );
      }
    }
    return !ts.isExpression(node) && !ts.isFunctionLike(node) && !ts.isClassLike(node);
  });
  return nested;
}

export function declarationsOf(statements: readonly TS.Statement[]): Map<string, Declared> {
  const found = new Map<string, Declared>();
  for (const declared of statements.flatMap(declaredBy)) {
    if (found.get(declared.name.text)?.kind !== "nested") {
      found.set(declared.name.text, declared);
    }
  }
  return found;
}
