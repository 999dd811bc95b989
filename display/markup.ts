/** Builds HTML in which text stays text. */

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
  readonly title: string;
  readonly cell: (row: Row) => Part;
  readonly isText?: boolean;
}

export function table<Row>(
  rows: readonly Row[],
  columns: readonly Column<Row>[],
  tint: (row: Row) => string = () => "none",
): Markup {
  const style = ({ isText }: Column<Row>): string =>
    `text-align:${isText ? "left" : "right"};vertical-align:top;padding:2px 6px;max-width:none`;
  const head = columns.map((column) => html`<th style="${style(column)}">${column.title}</th>`);
  const body = rows.map(
    (row) =>
      html`<tr style="background:${tint(row)}">${columns.map((column) => html`<td style="${style(column)}${column.isText ? "" : ";white-space:nowrap"}">${column.cell(row)}</td>`)}</tr>`,
  );
  return html`<table style="margin:4px 0 12px;table-layout:auto;border-collapse:collapse"><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>`;
}

export function code(text: string): Markup {
  return html`<span style="font-family:monospace;white-space:pre">${text}</span>`;
}

export function formatCount(count: number): string {
  return count.toLocaleString("en");
}

/** A number to `digits` significant digits, with an exponent only where that is shorter to read. */
export function formatNumber(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && Number.isFinite(size) && (size >= 1e6 || size < 1e-4)
    ? rounded.toExponential().replace("e+", "e")
    : String(rounded);
}
