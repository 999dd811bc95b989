/** Lines, points and bars. */

import { describe, ValueError } from "../../numeric/base/errors.js";
import type { ArrayLike } from "../../numeric/entries/figures.js";
import { bind, isNone, isOptions, NDArray } from "../../numeric/entries/figures.js";
import { np } from "../../numeric/index.js";
import type { Bars } from "../figures/drawing.js";
import { Figure, type Series } from "../figures/figure.js";
import { barsOf, remarkOnMerged } from "./bars.js";
import { beside } from "./devices.js";
import { AXIS_KEYS, type AxisOptions, checkDefined, toCoordinates, toFrame } from "./inputs.js";
import { countHidden, countPoints, marksPanel } from "./panels.js";
import { remarkOnHidden } from "./remarks.js";

const MOST_SERIES = 100;

export interface SeriesOptions extends AxisOptions {
  /** One for each series, for the legend. */
  names?: readonly string[];
}

/** One series, a matrix with a series in each column, or a list of arrays. */
export type SeriesLike = ArrayLike | readonly NDArray[];

export const SERIES_KEYS = [...AXIS_KEYS, "names"] as const;

export function isListOfArrays(value: unknown): value is NDArray[] {
  return (
    Array.isArray(value) &&
    value.length > 0 &&
    value.every((item) => item instanceof NDArray && item.ndim > 0)
  );
}

function columnsOf(value: unknown, what: string): NDArray<"float64">[] {
  const matrix = isListOfArrays(value) ? null : toCoordinates(value, what, [1, 2]);
  const count = matrix === null ? (value as NDArray[]).length : (matrix.shape[1] ?? 1);
  if (count > MOST_SERIES) {
    throw new ValueError(
      `${what} has ${count} ${matrix ? "columns" : "arrays"}, and at most ${MOST_SERIES} series can be drawn${matrix ? `; try ${what}.T` : ""}`,
    );
  }
  return matrix === null
    ? (value as NDArray[]).map((item) => toCoordinates(item, what, [1]))
    : matrix.ndim === 1
      ? [matrix]
      : [...matrix.T];
}

export function toNames(names: unknown, count: number): (string | undefined)[] {
  if (
    !isNone(names) &&
    !(
      Array.isArray(names) &&
      names.length === count &&
      names.every((name) => typeof name === "string")
    )
  ) {
    throw new TypeError(
      `names must be a list of ${count} strings, one for each series, not ${describe(names)}`,
    );
  }
  return (
    (names as string[] | undefined) ??
    Array.from({ length: count }, (_, at) => (count > 1 && count <= 10 ? String(at) : undefined))
  );
}

function pairUp(x: unknown, y: unknown): Series[] {
  const ys = columnsOf(y, "y");
  const xs =
    x === undefined ? null : isListOfArrays(x) ? columnsOf(x, "x") : [toCoordinates(x, "x", [1])];
  if (xs !== null && xs.length !== 1 && xs.length !== ys.length) {
    throw new ValueError(`x has ${xs.length} series, but y has ${ys.length}`);
  }
  return ys.map((values, at) => {
    const places = xs?.[at] ?? xs?.[0] ?? np.arange(values.size, { dtype: "float64" });
    if (places.size !== values.size) {
      throw new ValueError(`x has ${places.size} points, but y has ${values.size}`);
    }
    return { x: places, y: values };
  });
}

/** Were an undefined second argument taken as absent, the first would be drawn in its place. */
function checkPair(first: unknown, rest: readonly unknown[], second: string): void {
  const [next] = rest;
  const isPair = rest.length > 0 && (!isOptions(next) || second in next);
  checkDefined(first, isPair ? "x" : second);
  if (isPair) {
    checkDefined(isOptions(next) ? next[second] : next, second);
  }
}

function marks(name: string, kind: "line" | "points", first: unknown, rest: unknown[]): Figure {
  checkPair(first, rest, "y");
  const given = bind(name, rest, ["y"], SERIES_KEYS);
  return beside([first, given.y], () => {
    const series = given.y === undefined ? pairUp(undefined, first) : pairUp(first, given.y);
    return new Figure(
      { rows: [[marksPanel(kind, series, toFrame(given), toNames(given.names, series.length))]] },
      series,
    );
  });
}

/**
 * Draws `y` against its positions, or against `x`. Each column of a matrix, or each array in a
 * list, is a line.
 * @example plot.line([0, 1, 2], [0, 1, 4], { title: "Squares" })
 */
export function line(y: SeriesLike, options?: SeriesOptions): Figure;
export function line(x: SeriesLike, y: SeriesLike, options?: SeriesOptions): Figure;
export function line(first: unknown, ...rest: unknown[]): Figure {
  return marks("line", "line", first, rest);
}

/**
 * Draws points. It takes what `line` takes.
 * @example plot.scatter(np.random.randn(100), np.random.randn(100))
 */
export function scatter(y: SeriesLike, options?: SeriesOptions): Figure;
export function scatter(x: SeriesLike, y: SeriesLike, options?: SeriesOptions): Figure;
export function scatter(first: unknown, ...rest: unknown[]): Figure {
  return marks("scatter", "points", first, rest);
}

/**
 * Draws bars, at positions or over names. Several series stand side by side.
 * @example plot.bar(["a", "b", "c"], [3, 1, 2])
 */
export function bar(heights: SeriesLike, options?: SeriesOptions): Figure;
export function bar(
  x: ArrayLike | readonly string[],
  heights: SeriesLike,
  options?: SeriesOptions,
): Figure;
export function bar(first: unknown, ...rest: unknown[]): Figure {
  checkPair(first, rest, "heights");
  const given = bind("bar", rest, ["heights"], SERIES_KEYS);
  const ticks =
    given.heights !== undefined &&
    Array.isArray(first) &&
    first.some((item) => typeof item === "string")
      ? first.map(String)
      : undefined;
  return beside([first, given.heights], () => {
    const series =
      given.heights === undefined
        ? pairUp(undefined, first)
        : pairUp(ticks ? np.arange(ticks.length) : first, given.heights);
    np.sync(...series.flatMap(({ x, y }) => [x, y]));
    const [frame, names] = [toFrame(given), toNames(given.names, series.length)];
    const parts = series.map((one) => barsOf(one, frame, series.length));
    const traces = parts.map(({ x, y, widths: whole }, at): Bars => {
      const widths = whole.map((width) => width / series.length);
      const shift = at - (series.length - 1) / 2;
      return {
        kind: "bars",
        x: x.map((centre, bar) => centre + shift * widths[bar]),
        y,
        widths,
        name: names[at],
      };
    });
    const hidden = series.reduce((sum, one) => sum + countHidden(one, frame), 0);
    const remarks = [
      ...remarkOnHidden(hidden, countPoints(series), frame),
      ...remarkOnMerged(series, parts),
    ];
    return new Figure(
      { rows: [[{ ...frame, x: { ...frame.x, ticks }, traces, remarks }]] },
      series,
    );
  });
}
