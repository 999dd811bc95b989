/** What the language worker answers. */
import type { Failure, Script } from "../sandbox/messages.js";

export type CompiledCell =
  { readonly script: Script; readonly warnings: string } | { readonly failure: Failure };

export interface Completions {
  readonly matches: readonly string[];
  /** Where the text that a match replaces begins. */
  readonly start: number;
}

export type Completeness = "complete" | "incomplete" | "invalid";
