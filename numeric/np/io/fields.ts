/** Splits a line of a table into fields, and reads a field as a number. */
import { Complex } from "../../base/complex.js";
import { type DType, isInexact } from "../../base/dtype.js";
import { convertScalar, fitsInteger, type Scalar } from "../../base/scalar.js";

export interface Dialect {
  /** Null splits at runs of white space. */
  readonly delimiter: string | null;
  readonly comments: readonly string[];
  readonly quote: string | null;
}

function splitQuoted(line: string, { delimiter, comments, quote }: Dialect): string[] | null {
  const fields: string[] = [];
  let field: string | null = null;
  let quoted = false;
  for (let at = 0; at < line.length; at++) {
    const character = line[at];
    if (quoted) {
      const doubled: boolean = character === quote && line[at + 1] === quote;
      quoted = character !== quote || doubled;
      field += quoted ? character : "";
      at += Number(doubled);
    } else if (character === quote && field === null) {
      quoted = true;
      field = "";
    } else if (comments.some((comment) => line.startsWith(comment, at))) {
      break;
    } else if (delimiter === null ? character.trim() === "" : character === delimiter) {
      if (field !== null || delimiter !== null) {
        fields.push(field ?? "");
      }
      field = null;
    } else {
      field = (field ?? "") + character;
    }
  }
  if (field !== null || (delimiter !== null && fields.length > 0)) {
    fields.push(field ?? "");
  }
  return quoted ? null : fields;
}

export function withoutComment(line: string, comments: readonly string[]): string {
  let content = line;
  for (const comment of comments) {
    const start = content.indexOf(comment);
    content = start < 0 ? content : content.slice(0, start);
  }
  return content;
}

/** No fields for a blank line or a comment, and null if a quote is left open. */
export function splitFields(line: string, dialect: Dialect): string[] | null {
  const { delimiter, comments, quote } = dialect;
  if (quote !== null && line.includes(quote)) {
    return splitQuoted(line, dialect);
  }
  const content = withoutComment(line, comments);
  if (content.trim() === "") {
    return [];
  }
  return delimiter === null ? content.trim().split(/\s+/) : content.split(delimiter);
}

const UNSIGNED = String.raw`(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?|inf(?:inity)?|nan)`;
const REAL = new RegExp(`^[+-]?${UNSIGNED}$`, "i");
const COMPLEX = new RegExp(
  `^(?:([+-]?${UNSIGNED})(?=[+-]))?(?:\\+(?=-))?([+-]?${UNSIGNED})j$`,
  "i",
);

function toReal(text: string): number {
  const value = Number(text);
  if (!Number.isNaN(value) || /nan/i.test(text)) {
    return value;
  }
  return text.startsWith("-") ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
}

/** An integer of any size, or null if the field is not one. */
export function parseWhole(field: string): bigint | null {
  const text = field.trim();
  return /^[+-]?\d{1,400}$/.test(text) ? BigInt(text.replace("+", "")) : null;
}

/** The value ready for `writeScalar`, or null if the field is not a number of that dtype. */
export function parseField(field: string, dtype: DType): Scalar | null {
  const text = field.trim();
  if (!isInexact(dtype)) {
    const whole = parseWhole(text);
    const fits = whole !== null && (dtype.kind === "b" || fitsInteger(whole, dtype));
    return fits ? convertScalar(whole, dtype) : null;
  }
  if (dtype.kind === "f") {
    return REAL.test(text) ? toReal(text) : null;
  }
  const bare = text.startsWith("(") && text.endsWith(")") ? text.slice(1, -1) : text;
  if (REAL.test(bare)) {
    return new Complex(toReal(bare), 0);
  }
  const parts = COMPLEX.exec(bare);
  return parts === null ? null : new Complex(toReal(parts[1] ?? "0"), toReal(parts[2]));
}
