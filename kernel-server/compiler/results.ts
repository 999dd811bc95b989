/** What the language worker answers. */
import type { Failure, Script } from "../evaluator/messages.js";

export type CompiledCell =
  { readonly script: Script; readonly warnings: string } | { readonly failure: Failure };

export interface Completions {
  readonly matches: readonly string[];
  /** What each match is, such as a method. */
  readonly kinds: readonly string[];
  /** Where the text that a match replaces begins. */
  readonly start: number;
}

export type Completeness = "complete" | "incomplete" | "invalid";

export interface Help {
  readonly text: string;
  /** The expression that it is about. */
  readonly subject: string;
}
