/** The compiler's view of a build: recorded lines of TypeScript must still check against its declarations. */
import { join } from "node:path";
import ts from "typescript";

/** A program of one file that lies in the package at `root`, where "warpbook" names that package. */
export function compile(root, text) {
  const path = join(root, "recorded-calls.ts");
  const options = {
    target: ts.ScriptTarget.ES2023,
    lib: ["lib.es2023.d.ts"],
    module: ts.ModuleKind.NodeNext,
    types: [],
    paths: { "cell-globals": [join(root, "dist/kernel-server/evaluator/globals.d.ts")] },
    strict: true,
    skipLibCheck: true,
  };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (name) => (name === path ? text : readFile(name));
  const program = ts.createProgram([path], options, host);
  return { program, file: program.getSourceFile(path) };
}

/** Each line of `text` that the compiler refuses, with its reason. */
export function refusedLines(root, text) {
  const { program, file } = compile(root, text);
  const lines = text.split("\n");
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
    ({ start, messageText }) => ({
      line: lines[file.getLineAndCharacterOfPosition(start).line],
      reason: ts.flattenDiagnosticMessageText(messageText, " ").slice(0, 300),
    }),
  );
}
