/** Emits JavaScript for a checked cell or file. */
import type TS from "typescript";
import type { Script } from "../evaluator/messages.js";
import { cellStatements } from "./cell-body.js";
import { make, RUNTIME, text } from "./emit.js";
import { type CellFacts, Names } from "./names.js";
import { Origins } from "./origins.js";
import { Proof } from "./proof.js";
import { Rewriter } from "./rewriter.js";
import { ts } from "./typescript.js";
import type { Checked } from "./workspace.js";

function importRuntime(): TS.Statement {
  const binding = make.createImportSpecifier(
    false,
    make.createIdentifier("runtime"),
    make.createIdentifier(RUNTIME),
  );
  const clause = make.createImportClause(undefined, undefined, make.createNamedImports([binding]));
  return make.createImportDeclaration(undefined, clause, text("warpbook:runtime"));
}

/** Declares the variables of the sites, after a cell's "use strict". */
function withSites(file: TS.SourceFile, { sites, cell }: Names): TS.SourceFile {
  if (sites.size === 0) {
    return file;
  }
  const variables = [...sites].map((name) => make.createVariableDeclaration(name));
  const declaration = make.createVariableStatement(undefined, variables);
  const statements = [...file.statements];
  statements.splice(cell === null ? 0 : 1, 0, declaration);
  return make.updateSourceFile(file, statements);
}

/** A cell becomes the body of a function, and a file (with null for `cell`) an ES module. */
export function compile(
  { program, checker, file }: Checked,
  name: string,
  source: string,
  cell: CellFacts | null,
): Script {
  const rewrite: TS.TransformerFactory<TS.SourceFile> = (context) => (root) => {
    const names = new Names(checker, cell);
    const proof = new Proof(checker, names);
    const origins = new Origins(checker, names, proof, root);
    const rewriter = new Rewriter(context, checker, names, proof, origins, name);
    // An origin that is asked for must be kept by code that comes earlier, and that takes another turn.
    for (;;) {
      const before = origins.count;
      const rewritten =
        cell === null
          ? ts.visitEachChild(root, (node) => rewriter.visit(node), context)
          : make.updateSourceFile(root, cellStatements(rewriter, root, cell));
      if (origins.count === before) {
        return withSites(rewritten, names);
      }
    }
  };
  const finish: TS.TransformerFactory<TS.SourceFile> = () => (root) =>
    make.updateSourceFile(
      root,
      cell === null
        ? [importRuntime(), ...root.statements]
        : root.statements.filter((node) => !ts.isExportDeclaration(node)),
    );
  const output = { code: "", map: "" };
  const write = (path: string, content: string): void => {
    output[path.endsWith(".map") ? "map" : "code"] = content.replace(
      /\/\/# sourceMappingURL=.*\s*$/,
      "",
    );
  };
  program.emit(file, write, undefined, false, { before: [rewrite], after: [finish] });
  if (output.code === "") {
    throw new Error(`TypeScript gave no code for ${name}`);
  }
  return { name, source, ...output };
}
