/** Reads the subscripts of `einsum`. */

import { describe, ValueError } from "../../base/errors.js";
import { allAxes, formatShape } from "../../base/shape.js";
import { toInteger } from "../../engine/arguments.js";
import type { NDArray } from "../../engine/ndarray.js";
import { toArray } from "../creation/convert.js";

/** A letter, or for an axis under the ellipsis its negative place from the right. */
export type Label = string | number;

export interface Equation {
  readonly operands: readonly NDArray[];
  readonly inputs: readonly (readonly Label[])[];
  readonly output: readonly Label[];
  /** The length of each label, after broadcasting. */
  readonly lengths: ReadonlyMap<Label, number>;
}

const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const MOST_OPERANDS = 64;

function spelledSublist(list: unknown): string {
  if (!Array.isArray(list)) {
    throw new TypeError(
      `einsum() needs a list of axis numbers after each array, not ${describe(list)}`,
    );
  }
  return list
    .map((item) => {
      const letter = item === "..." ? item : LETTERS[toInteger(item, "an axis number")];
      if (letter === undefined) {
        throw new ValueError(`an axis number must be from 0 to 51, not ${item}`);
      }
      return letter;
    })
    .join("");
}

/** Turns the form (array, numbers, array, numbers, …, numbers) into the one with text. */
function withText(given: readonly unknown[]): [string, unknown[]] {
  if (typeof given[0] === "string") {
    return [given[0], given.slice(1)];
  }
  const pairs = allAxes(Math.floor(given.length / 2));
  const output = given.length % 2 === 1 ? `->${spelledSublist(given.at(-1))}` : "";
  return [
    pairs.map((at) => spelledSublist(given[2 * at + 1])).join() + output,
    pairs.map((at) => given[2 * at]),
  ];
}

/** `hidden` gives the number of axes under the ellipsis, from the number of letters. */
function labelsOf(term: string, hidden: (letters: number) => number): Label[] {
  const parts = term.split("...");
  if (parts.length > 2 || !/^[a-zA-Z]*$/.test(parts.join(""))) {
    throw new ValueError(
      `the subscripts ${describe(term)} must be letters, with at most one "..."`,
    );
  }
  const count = parts.length === 1 ? 0 : Math.max(hidden(term.length - 3), 0);
  return [...parts[0], ...allAxes(count).map((at) => at - count), ...(parts[1] ?? "")];
}

export function parseEquation(given: readonly unknown[]): Equation {
  const [text, values] = withText(given);
  const [left, right, extra] = text.replaceAll(" ", "").split("->");
  const terms = left.split(",");
  if (extra !== undefined || terms.length !== values.length || terms.length > MOST_OPERANDS) {
    throw new ValueError(
      `the subscripts ${describe(text)} do not describe ${values.length} operands (at most ${MOST_OPERANDS}) and one result`,
    );
  }
  const operands = values.map((value) => toArray(value));
  const lengths = new Map<Label, number>();
  const inputs = terms.map((term, at) => {
    const { shape } = operands[at].layout;
    const labels = labelsOf(term, (letters) => shape.length - letters);
    if (labels.length !== shape.length) {
      throw new ValueError(
        `the subscripts ${describe(term)} do not fit operand ${at}, of shape ${formatShape(shape)}`,
      );
    }
    labels.forEach((label, axis) => {
      const known = lengths.get(label) ?? 1;
      if (
        shape[labels.indexOf(label)] !== shape[axis] ||
        (known !== 1 && shape[axis] !== 1 && known !== shape[axis])
      ) {
        throw new ValueError(
          `axis ${axis} of operand ${at} has length ${shape[axis]}, but its subscript has ${known} elsewhere`,
        );
      }
      lengths.set(label, known === 1 ? shape[axis] : known);
    });
    return labels;
  });

  const hidden = [...lengths.keys()].filter((label) => typeof label === "number").length;
  const once = [...LETTERS].filter((letter) => left.split(letter).length === 2);
  const output = labelsOf(right ?? `...${once.join("")}`, () => hidden);
  if (
    new Set(output).size < output.length ||
    !output.every((label) => lengths.has(label)) ||
    (hidden > 0 && !output.includes(-1))
  ) {
    throw new ValueError(
      `the result's subscripts ${describe(right)} must be distinct, come from the operands, and keep any "..."`,
    );
  }
  return { operands, inputs, output, lengths };
}
