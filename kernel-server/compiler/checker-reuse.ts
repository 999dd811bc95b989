/**
 * Lets one checker serve the programs of many cells. A new one would work out the libraries' types
 * all over again, which is most of the time that a short cell takes.
 */
import { basename } from "node:path";
import type TS from "typescript";
import { type HookContext, hooks, ts } from "./typescript.js";

/** The name under which each cell is checked. Nothing imports it. */
export const NEWEST_CELL = "[cell].ts";

/** A checker holds on to every file that it has seen. */
const MOST_PROGRAMS = 500;

/** Whether the file can change what a name means in files that do not import it. */
function hasGlobalEffect(file: TS.SourceFile): boolean {
  return (
    !ts.isExternalModule(file) ||
    file.statements.some(
      (node) =>
        ts.isNamespaceExportDeclaration(node) ||
        (ts.isModuleDeclaration(node) &&
          (ts.isStringLiteral(node.name) || node.flags & ts.NodeFlags.GlobalAugmentation)),
    )
  );
}

export class CheckerReuse {
  /** It keeps parsed files for as long as the checker may meet them again. */
  readonly registry: TS.DocumentRegistry;
  readonly #releases: (() => void)[] = [];
  #context: (() => HookContext) | null = null;
  #seen = new Map<string, TS.SourceFile>();
  #global: readonly TS.SourceFile[] = [];
  #programs = 0;

  constructor() {
    const registry = ts.createDocumentRegistry(true);
    const release = registry.releaseDocumentWithKey;
    this.registry = {
      ...registry,
      releaseDocumentWithKey: (...values: unknown[]) => {
        this.#releases.push(() => Reflect.apply(release, registry, values));
      },
    };
    hooks.checker = (context, program) => this.#reused(program) ?? this.#renew(context, program);
  }

  /** The files that the checker has taken globals from. A program that lacks one needs a new checker. */
  get globalFiles(): string[] {
    return this.#global.map(({ fileName }) => fileName);
  }

  /** For when the checker has been cut short, and its state cannot be trusted. */
  discard(): void {
    this.#context = null;
  }

  /** Whether other files may have taken types from an earlier version of it. */
  #isChanged({ fileName }: TS.SourceFile): boolean {
    return this.#seen.has(fileName) && basename(fileName) !== NEWEST_CELL;
  }

  #reused(program: TS.Program): TS.TypeChecker | undefined {
    const added = program.getSourceFiles().filter((file) => this.#seen.get(file.fileName) !== file);
    if (
      this.#context === null ||
      ++this.#programs > MOST_PROGRAMS ||
      added.some((file) => hasGlobalEffect(file) || this.#isChanged(file)) ||
      this.#global.some((file) => program.getSourceFile(file.fileName) !== file)
    ) {
      return undefined;
    }
    for (const file of added) {
      this.#seen.set(file.fileName, file);
    }
    const { checker, moveTo } = this.#context();
    moveTo(program);
    return checker;
  }

  #renew(context: () => HookContext, program: TS.Program): undefined {
    const files = program.getSourceFiles();
    this.#context = context;
    this.#seen = new Map(files.map((file) => [file.fileName, file]));
    this.#global = files.filter(hasGlobalEffect);
    this.#programs = 0;
    for (const release of this.#releases.splice(0)) {
      release();
    }
  }
}
