/**
 * Builds HTML in which text stays text. An output may use only `div`, `span`, `pre`, `code` and `b`,
 * and must read well without styles: nbconvert's sanitiser drops those, and shows other tags as text.
 */

export class Markup {
  readonly #source: string;

  constructor(source: string) {
    this.#source = source;
  }

  toString(): string {
    return this.#source;
  }
}

type Part = string | number | Markup | readonly Part[];

/** Characters that XML does not allow, even escaped. */
export function printable(text: string): string {
  return text.toWellFormed().replace(/(?![\t\n])\p{Cc}|[\ufffe\uffff]/gu, "\ufffd");
}

function escaped(text: string): string {
  return printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function rendered(part: Part): string {
  return typeof part !== "object"
    ? escaped(String(part))
    : part instanceof Markup
      ? String(part)
      : part.map(rendered).join("");
}

/** A template whose parts are escaped, unless they are markup themselves. */
export function html(pieces: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(pieces.reduce((joined, piece, at) => joined + rendered(parts[at - 1]) + piece));
}

/** Greys and tints that read on light and on dark backgrounds. */
export const MUTED = "#808080";
export const RULE = "rgba(128,128,128,0.25)";

/** The classes keep MathJax from reading a `$` in the user's text as the start of a formula. */
export function block(...parts: Part[]): string {
  return String(
    html`<div class="warpbook tex2jax_ignore mathjax_ignore" style="overflow-x:auto">${parts}</div>`,
  );
}

export interface Column<Row> {
  readonly title: string | Markup;
  readonly cell: (row: Row) => Part;
  readonly isText?: boolean;
}

/** Padding a column further would only make every line wrap. */
const MOST_PADDED = 72;

function lengthOf(part: Part): number {
  return rendered(part)
    .replace(/<[^>]*>/g, "")
    .replace(/&#\d+;/g, " ").length;
}

/** Styles make it a table. Without them, the spaces between its cells line the columns up. */
export function table<Row>(
  rows: readonly Row[],
  columns: readonly Column<Row>[],
  tint: (row: Row, at: number) => string = () => "none",
): Markup {
  const cells: Part[][] = [
    columns.map(({ title }) => (typeof title === "string" ? html`<b>${title}</b>` : title)),
    ...rows.map((row) => columns.map(({ cell }) => cell(row))),
  ];
  const widths = columns.map((_, at) =>
    cells.reduce((widest, line) => Math.max(widest, Math.min(lengthOf(line[at]), MOST_PADDED)), 0),
  );
  const lines = cells.map((line, down) => {
    const [role, rule] =
      down === 0 ? ["columnheader", `;border-bottom:1px solid ${RULE}`] : ["cell", ""];
    const padded = line.map((content, at) => {
      const { isText } = columns[at];
      const style = isText ? "text-align:left" : "text-align:right;white-space:nowrap";
      const cell = html`<span role="${role}" style="display:table-cell;padding:2px 8px;${style}${rule}">${content}</span>`;
      const padding = " ".repeat(Math.max(widths[at] - lengthOf(content), 0));
      return isText ? [cell, padding, "  "] : [padding, cell, "  "];
    });
    const background = down === 0 ? "none" : tint(rows[down - 1], down - 1);
    return html`<span role="row" style="display:table-row;background:${background}">${padded}</span>\n`;
  });
  return html`<pre style="margin:4px 0 8px;font-family:inherit;font-size:13px;background:none"><code role="table" style="display:table;font-family:inherit;white-space:normal;word-break:normal;background:none">${lines}</code></pre>`;
}

export function muted(text: Part): Markup {
  return html`<span style="color:${MUTED}">${text}</span>`;
}

export function code(text: string): Markup {
  return html`<span style="font-family:monospace;white-space:pre">${text}</span>`;
}

export function formatCount(count: number): string {
  return count.toLocaleString("en");
}

/** A number to `digits` significant digits, with an exponent only where that is shorter to read. */
export function formatNumber(value: number, digits = 4): string {
  // The largest numbers would round up to infinity.
  const rounded = [Number(value.toPrecision(digits))].find(Number.isFinite) ?? value;
  const size = Math.abs(rounded);
  return size !== 0 && Number.isFinite(size) && (size >= 1e6 || size < 1e-4)
    ? rounded.toExponential().replace("e+", "e")
    : String(rounded);
}
