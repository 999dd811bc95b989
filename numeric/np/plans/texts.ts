/** An index whose text is only known when the statement runs, as in `u[inner]`. Each text is a choice of the plan's. */

import { decline, type Planner } from "../../engine/plans/planner.js";
import { type Code, literal } from "../../engine/plans/source.js";
import { ELLIPSIS, parseIndex } from "../indexing/slices.js";
import type { Item } from "./indexing.js";
import { writtenNumber } from "./numbers.js";

const MOST_TEXTS = 4096;
const LONGEST = 200;

const texts: string[] = [""];
const numbers = new Map<unknown, number>();

/** 0 for what is no text, or is one too many. */
function numberOf(value: unknown): number {
  const isNew =
    !numbers.has(value) &&
    typeof value === "string" &&
    value.length < LONGEST &&
    texts.length < MOST_TEXTS;
  if (isNew) {
    numbers.set(value, texts.push(value) - 1);
  }
  return numbers.get(value) ?? 0;
}

function boundOf(bound: number | null): Code | null {
  return bound === null ? null : (bound | 0) === bound ? literal(bound) : decline();
}

export function itemsOfText(planner: Planner, text: Code): Item[] {
  return parseIndex(texts[planner.choose(planner.call(numberOf, text))]).map((item): Item => {
    if (item === null || typeof item === "number") {
      return item === null ? { kind: "fixed", value: null } : writtenNumber(item, "int");
    }
    if (item === ELLIPSIS) {
      return { kind: "ellipsis" };
    }
    const [start, stop, step] = [item.start, item.stop, item.step].map(boundOf);
    return { kind: "slice", start, stop, step: step as Code };
  });
}
