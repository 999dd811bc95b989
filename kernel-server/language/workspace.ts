/** TypeScript's language service over cells, which exist only in memory, and files on disk. */
import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import type TS from "typescript";
import { checking, OPERATOR_TYPES } from "./array-types.js";
import { ts } from "./typescript.js";
import { findWidenings } from "./widening.js";

const require = createRequire(import.meta.url);
const built = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

const GLOBALS_FILE = built("cell-globals.d.ts");
const GLOBALS = `
import * as cell from "../sandbox/globals.js";
import type * as numeric from "../../numeric/index.js";
declare global {
  export import np = cell.np;
  export import cuda = cell.cuda;
  export import dist = cell.dist;
  export import plot = cell.plot;
  export import display = cell.display;
  export import profile = cell.profile;
  export import timeit = cell.timeit;
  export import interact = cell.interact;
  export import progress = cell.progress;
  export import input = cell.input;
  export import comms = cell.comms;
  type NDArray<D extends numeric.DTypeName = numeric.DTypeName> = numeric.NDArray<D>;
  type Complex = numeric.Complex;
}`;
/** Each round of widening can reveal more, but a chain this long is not worth more checks. */
const MOST_ROUNDS = 4;

const OPTIONS: TS.CompilerOptions = {
  target: ts.ScriptTarget.ES2023,
  lib: ["lib.es2023.d.ts", "lib.esnext.disposable.d.ts"],
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  moduleDetection: ts.ModuleDetectionKind.Force,
  types: ["node"],
  typeRoots: [dirname(dirname(require.resolve("@types/node/package.json")))],
  paths: { warpbook: [built("../../numeric/index.d.ts")] },
  strict: false,
  skipLibCheck: true,
  preserveConstEnums: true,
  isolatedModules: false,
  allowImportingTsExtensions: true,
  resolveJsonModule: true,
  allowUnreachableCode: true,
  allowUnusedLabels: true,
  sourceMap: true,
  removeComments: true,
};

export function isOwnFile(path: string): boolean {
  return path.startsWith(built("../.."));
}

export interface Checked {
  readonly program: TS.Program;
  readonly checker: TS.TypeChecker;
  readonly file: TS.SourceFile;
}

export class Workspace {
  readonly service: TS.LanguageService;
  readonly #texts = new Map<string, { text: string; version: number }>([
    [GLOBALS_FILE, { text: GLOBALS, version: 0 }],
  ]);
  #root = GLOBALS_FILE;
  #version = 0;

  constructor() {
    const read = (path: string): string | undefined =>
      this.#texts.get(path)?.text ?? ts.sys.readFile(path);
    this.service = ts.createLanguageService({
      getCompilationSettings: () => OPTIONS,
      getProjectVersion: () => String(this.#version),
      getScriptFileNames: () => [GLOBALS_FILE, OPERATOR_TYPES, this.#root],
      getScriptVersion: (path) => this.#versionOf(path),
      getScriptSnapshot: (path) => {
        const text = read(path);
        return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
      },
      getCurrentDirectory: () => process.cwd(),
      getDefaultLibFileName: ts.getDefaultLibFilePath,
      useCaseSensitiveFileNames: () => true,
      fileExists: (path) => this.#texts.has(path) || ts.sys.fileExists(path),
      readFile: read,
      directoryExists: ts.sys.directoryExists,
      getDirectories: ts.sys.getDirectories,
      readDirectory: ts.sys.readDirectory,
      realpath: ts.sys.realpath,
    });
  }

  #versionOf(path: string): string {
    const held = this.#texts.get(path);
    if (held !== undefined || path.includes("/node_modules/") || isOwnFile(path)) {
      return String(held?.version);
    }
    const status = statSync(path, { throwIfNoEntry: false });
    return `${status?.mtimeMs} ${status?.size}`;
  }

  /** The path of a cell, which lies in the notebook's folder so that its imports resolve there. */
  static cellPath(id: number | string): string {
    return join(process.cwd(), `[cell ${id}].ts`);
  }

  forget(path: string): void {
    this.#texts.delete(path);
    checking.widened.delete(path);
  }

  /** Checks a file on disk, or `text` under that path. The user wrote it up to `userEnd`. */
  check(path: string, text?: string, userEnd = Number.POSITIVE_INFINITY): Checked {
    const source = text ?? readFileSync(path, "utf8").replace(/^\ufeff/, "");
    const widened = new Map();
    checking.widened.set(path, widened);
    this.#root = path;
    for (let round = 1; ; round++) {
      // A new version makes a new checker, which has not cached the old types.
      this.#texts.set(path, {
        text: source,
        version: ++this.#version,
      });
      const checked = this.#current();
      const found =
        round < MOST_ROUNDS ? findWidenings(checked.file, checked.checker, userEnd) : [];
      const fresh = [...found].filter(([position, widening]) => widened.get(position) !== widening);
      if (fresh.length === 0) {
        if (text === undefined) {
          this.#texts.delete(path);
        }
        return checked;
      }
      for (const [position, widening] of fresh) {
        widened.set(position, widening);
      }
    }
  }

  #current(): Checked {
    const program = this.service.getProgram();
    const file = program?.getSourceFile(this.#root);
    if (program === undefined || file === undefined) {
      throw new Error(`${this.#root} could not be read`);
    }
    checking.operatorTypes = program.getSourceFile(OPERATOR_TYPES);
    return { program, checker: program.getTypeChecker(), file };
  }
}
