/** Checks what plots are given. */

import { describe, ValueError } from "../../numeric/base/errors.js";
import { formatShape } from "../../numeric/base/shape.js";
import type { NDArray } from "../../numeric/entries/figures.js";
import { isNone, isOptions, toArray, toFlag, toText } from "../../numeric/entries/figures.js";
import type { Axis, Panel, Range } from "../figures/drawing.js";

export interface Labels {
  title?: string;
  xlabel?: string;
  ylabel?: string;
}

export interface AxisOptions extends Labels {
  logx?: boolean;
  logy?: boolean;
  /** The ends of an axis. By default it fits the data. */
  xlim?: Range;
  ylim?: Range;
}

export const LABEL_KEYS = ["title", "xlabel", "ylabel"] as const;
export const AXIS_KEYS = [...LABEL_KEYS, "logx", "logy", "xlim", "ylim"] as const;

export function toLabel(value: unknown, what: string): string | undefined {
  return isNone(value) ? undefined : toText(value, what);
}

export function toRange(value: unknown, what: string, isLog = false): Range | undefined {
  if (isNone(value)) {
    return undefined;
  }
  if (
    !Array.isArray(value) ||
    value.length !== 2 ||
    !value.every(Number.isFinite) ||
    !(value[0] < value[1]) ||
    (isLog && value[0] <= 0)
  ) {
    throw new ValueError(
      `${what} must be [low, high], both finite${isLog ? " and positive" : ""}, not ${Array.isArray(value) ? `[${value}]` : describe(value)}`,
    );
  }
  return [value[0], value[1]];
}

/** A panel's title and axes. */
export function toFrame(
  given: Partial<Record<keyof AxisOptions, unknown>>,
  defaults: AxisOptions = {},
): Omit<Panel, "traces"> {
  const axis = (side: "x" | "y"): Axis => {
    const isLog = toFlag(given[`log${side}`], `log${side}`, defaults[`log${side}`] ?? false);
    return {
      label: toLabel(given[`${side}label`], `${side}label`) ?? defaults[`${side}label`],
      isLog,
      range: toRange(given[`${side}lim`], `${side}lim`, isLog),
    };
  };
  return { title: toLabel(given.title, "title"), x: axis("x"), y: axis("y") };
}

/** Most often a misspelt column. A cell's traceback adds the columns that its table has. */
export class MissingData extends TypeError {}

export function checkDefined(value: unknown, what: string): void {
  const at =
    Array.isArray(value) && value.every((item) => typeof item !== "number")
      ? value.indexOf(undefined)
      : -1;
  if (value === undefined || at >= 0) {
    throw new MissingData(
      `${what}${at < 0 ? "" : `[${at}]`} is undefined; is the name of a column misspelt?`,
    );
  }
}

/** Unlike other options, one that holds data is not taken as absent when it is undefined. */
export function checkDefinedIn(options: unknown, keys: readonly string[]): void {
  for (const key of keys) {
    if (isOptions(options) && key in options) {
      checkDefined(options[key], key);
    }
  }
}

export function toReal(value: unknown, what: string, ranks: readonly number[]): NDArray {
  checkDefined(value, what);
  const array = toArray(value);
  if (array.dtype.kind === "c") {
    throw new TypeError(`${what} is ${array.dtype}; plot its .real, its .imag or np.abs() of it`);
  }
  if (!ranks.includes(array.ndim)) {
    throw new ValueError(
      `${what} must have ${ranks.join(" or ")} ${String(ranks) === "1" ? "axis" : "axes"}, not shape ${formatShape(array.shape)}`,
    );
  }
  return array;
}

/** A float64 copy, so that a later write does not change the figure. */
export function toCoordinates(
  value: unknown,
  what: string,
  ranks: readonly number[],
): NDArray<"float64"> {
  return toReal(value, what, ranks).astype("float64");
}
