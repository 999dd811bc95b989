/** What the language worker does for a session. */

import { relative } from "node:path";
import { cudaCell, type TypeChecking, withoutMagics } from "../magics.js";
import type { CompiledModule } from "../sandbox/messages.js";
import { compile } from "./compile.js";
import { translateCudaCell } from "./cuda-cell.js";
import {
  formatWarnings,
  habitProblem,
  syntaxProblems,
  toFailure,
  typeProblems,
} from "./diagnostics.js";
import { History, type Updates } from "./history.js";
import type { CompiledCell, Completeness, Completions } from "./results.js";
import { ts } from "./typescript.js";
import { Workspace } from "./workspace.js";

export class Language {
  readonly #workspace = new Workspace();
  #history = new History();
  #cells = 0;
  /** What the cell that is running would add to the history. Only values can fail to be declared. */
  #uncommitted: { updates: Updates; values: ReadonlySet<string> } | null = null;

  compileCell(source: string, name: string, typeChecking: TypeChecking): CompiledCell {
    const [syntax] = syntaxProblems(source);
    if (syntax !== undefined) {
      return { failure: toFailure("SyntaxError", syntax, name, source) };
    }
    const history = this.#history;
    const prepared = history.prepare(source);
    const path = Workspace.cellPath(++this.#cells);
    const checked = this.#workspace.check(path, prepared.text, source.length);
    const habit = habitProblem(checked);
    if (habit !== undefined) {
      return { failure: toFailure("SyntaxError", habit, name, source) };
    }
    const problems =
      typeChecking === "off"
        ? []
        : typeProblems(checked, source.length, (other) => history.has(other));
    if (typeChecking === "strict" && problems.length > 0) {
      return { failure: toFailure("TypeCheckError", problems[0], name, source) };
    }
    const { declared } = prepared;
    this.#uncommitted = {
      updates: history.updatesFrom(checked, prepared, source.length),
      values: new Set(declared.keys()),
    };
    const facts = {
      declared,
      assignedInFunctions: history.assignedInFunctions,
      userEnd: source.length,
    };
    const script = compile(checked, name, source, facts);
    if (declared.size === 0) {
      this.#workspace.forget(path);
    }
    return { script, warnings: formatWarnings(problems, name, source) };
  }

  compileCudaCell(source: string, options: readonly string[], name: string): CompiledCell {
    const translated = translateCudaCell(source, options, name);
    if ("failure" in translated) {
      return translated;
    }
    const cell = this.compileCell(translated.code, name, "off");
    // The user never wrote that TypeScript, so no traceback may show it.
    return "script" in cell ? { ...cell, script: { ...cell.script, source: "%%cuda" } } : cell;
  }

  /** Makes the last cell's declarations known: all of them, or if it failed, those it `reached`. */
  commitCell(reached: readonly string[] | null): void {
    const { updates = new Map(), values } = this.#uncommitted ?? {};
    this.#uncommitted = null;
    const holds = (name: string): boolean =>
      reached === null || reached.includes(name) || !values?.has(name);
    this.#history.commit(new Map([...updates].filter(([name]) => holds(name))));
  }

  compileModule(path: string): CompiledModule {
    const name = relative(process.cwd(), path);
    const checked = this.#workspace.check(path);
    const source = checked.file.text;
    const problem = syntaxProblems(source)[0] ?? habitProblem(checked);
    return problem === undefined
      ? { script: compile(checked, name, source, null) }
      : { failure: toFailure("SyntaxError", problem, name, source) };
  }

  /** Forgets all declarations, as the evaluator has. */
  reset(): void {
    this.#history = new History();
  }

  #draft(code: string): string {
    const path = Workspace.cellPath("draft");
    this.#workspace.check(path, this.#history.prepare(withoutMagics(code), true).text, code.length);
    return path;
  }

  complete(code: string, position: number): Completions {
    const typed =
      /[\p{ID_Continue}$]*$/u.exec(code.slice(Math.max(position - 200, 0), position))?.[0] ?? "";
    const found = this.#workspace.service.getCompletionsAtPosition(this.#draft(code), position, {});
    const matches = (found?.entries ?? [])
      .filter(({ name, kind }) => name.startsWith(typed) && kind !== ts.ScriptElementKind.warning)
      .sort((a, b) => a.sortText.localeCompare(b.sortText))
      .map(({ name }) => name);
    return { matches: [...new Set(matches)], start: position - typed.length };
  }

  /** The type and documentation of the name at the cursor, or of the call that it is inside. */
  inspect(code: string, position: number): string | null {
    const path = this.#draft(code);
    const { service } = this.#workspace;
    const call = service.getSignatureHelpItems(path, position, undefined);
    const places = [position, position - 1, ...(call ? [call.applicableSpan.start - 2] : [])];
    const info = places
      .map((place) => service.getQuickInfoAtPosition(path, Math.max(place, 0)))
      .find(Boolean);
    if (info === undefined) {
      return null;
    }
    const tags = (info.tags ?? []).map(
      (tag) => `${tag.name}: ${ts.displayPartsToString(tag.text)}`,
    );
    const parts = [
      ts.displayPartsToString(info.displayParts),
      ts.displayPartsToString(info.documentation),
      ...tags,
    ];
    return parts.filter((part) => part !== "").join("\n\n");
  }

  completeness(code: string): Completeness {
    if (cudaCell(code) !== null) {
      return /\n\s*\n$/.test(code) ? "complete" : "incomplete";
    }
    const source = withoutMagics(code);
    const [problem] = syntaxProblems(source);
    if (problem === undefined) {
      return "complete";
    }
    return problem.position >= source.trimEnd().length ||
      /Unterminated template/.test(problem.message)
      ? "incomplete"
      : "invalid";
  }
}
