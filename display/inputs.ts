/** Checks what plots are given. */
import { isNone } from "../numeric/core/arguments.js";
import { describe, ValueError } from "../numeric/core/errors.js";
import type { NDArray } from "../numeric/core/ndarray.js";
import { formatShape } from "../numeric/core/shape.js";
import { toArray } from "../numeric/creation/convert.js";
import type { Labels } from "./figure.js";

export const LABEL_KEYS = ["title", "xlabel", "ylabel"] as const;

export function toLabels(
  given: Partial<Record<keyof Labels, unknown>>,
  defaults: Labels = {},
): Labels {
  const labels = { ...defaults };
  for (const key of LABEL_KEYS) {
    const text = given[key];
    if (!isNone(text) && typeof text !== "string") {
      throw new TypeError(`${key} must be a string, not ${describe(text)}`);
    }
    labels[key] = text ?? labels[key];
  }
  return labels;
}

/** A copy, so that a later write does not change the figure. */
export function toCoordinates(
  value: unknown,
  what: string,
  ranks: readonly number[],
): NDArray<"float64"> {
  const array = toArray(value);
  if (array.dtype.kind === "c") {
    throw new TypeError(`${what} is ${array.dtype}; plot its .real, its .imag or np.abs() of it`);
  }
  if (!ranks.includes(array.ndim)) {
    throw new ValueError(
      `${what} must have ${ranks.join(" or ")} axes, not shape ${formatShape(array.shape)}`,
    );
  }
  return array.astype("float64");
}
