/** Reads the text of an index, such as `"1:-1, ::2"` or `${i}:`, when the cell is compiled. */

import type TS from "typescript";
import { ts } from "./typescript.js";

/** A whole number that is written out, or one that a template puts in, perhaps after a minus. */
export type WrittenBound =
  number | { readonly value: TS.Expression; readonly isNegated: boolean } | null;

export type WrittenItem =
  | { readonly kind: "slice"; readonly bounds: readonly WrittenBound[] }
  | { readonly kind: "position"; readonly bound: WrittenBound }
  | { readonly kind: "ellipsis" | "new axis" };

/** Stands for a template's value. */
const HOLE = "§";

/** Undefined for anything unusual, which numeric/np/indexing/slices.ts reads or refuses when it runs. */
export function parseKey(node: TS.Expression): WrittenItem[] | undefined {
  const spans = ts.isTemplateExpression(node) ? [...node.templateSpans] : [];
  const pieces = ts.isTemplateExpression(node)
    ? [node.head.text, ...spans.map(({ literal }) => literal.text)]
    : [(node as TS.StringLiteralLike).text];
  const bound = `\\s*(?:-?(?:\\d{1,9}|${HOLE})\\s*)?`;
  const item = new RegExp(`^(?:\\.\\.\\.|None|${bound}(?::${bound}){0,2})$`);
  const texts = pieces
    .join(HOLE)
    .split(",")
    .map((text) => text.trim());
  if (
    pieces.some((piece) => piece.includes(HOLE)) ||
    !texts.every((text) => text !== "" && item.test(text))
  ) {
    return undefined;
  }
  const boundOf = (text: string): WrittenBound => {
    if (text.includes(HOLE)) {
      return {
        value: (spans.shift() as TS.TemplateSpan).expression,
        isNegated: text.includes("-"),
      };
    }
    return text.trim() === "" ? null : Number(text) + 0;
  };
  return texts.map((text): WrittenItem => {
    if (text === "..." || text === "None") {
      return { kind: text === "None" ? "new axis" : "ellipsis" };
    }
    const bounds = text.split(":").map(boundOf);
    return bounds.length === 1 ? { kind: "position", bound: bounds[0] } : { kind: "slice", bounds };
  });
}
