/** One description of a figure, small enough to send. The plotly form and the SVG are drawn from it. */
import type { ColormapName } from "./colors.js";

export type Range = readonly [low: number, high: number];

/** What the still of a `plot.figure` takes from plotly's own styles. */
export interface Look {
  readonly color?: string;
  /** Of a line, or of a point. */
  readonly width?: number;
  readonly isDashed?: boolean;
}

/** NaN is a gap. */
export interface Marks {
  readonly kind: "line" | "steps" | "points";
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly name?: string;
  readonly look?: Look;
}

export interface Bars {
  readonly kind: "bars";
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly widths: Float64Array;
  readonly name?: string;
  readonly look?: Look;
  /** Bars of other traces may be behind these. */
  readonly isTranslucent?: boolean;
}

/** Horizontal bars from `x`, on the rows `y`. */
export interface Spans {
  readonly kind: "spans";
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly widths: Float64Array;
  readonly labels: readonly string[];
  readonly name?: string;
}

/** `z` has a row for each of `y`. The coordinates are the cells' centres, and are monotonic. */
export interface Field {
  readonly kind: "heatmap" | "contour" | "surface";
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  readonly range: Range;
  readonly levels: number;
  readonly colormap: ColormapName;
  readonly label?: string;
}

export interface Picture {
  readonly kind: "picture";
  /** A PNG as a data URI, of which each pixel covers `step` of the original's. */
  readonly source: string;
  readonly width: number;
  readonly height: number;
  readonly step: number;
}

export type Trace = Marks | Bars | Spans | Field | Picture;

export interface Axis {
  readonly label?: string;
  readonly isLog?: boolean;
  readonly range?: Range;
  readonly isReversed?: boolean;
  /** Names for the positions 0, 1, 2 and so on. */
  readonly ticks?: readonly string[];
}

export interface Panel {
  readonly traces: readonly Trace[];
  readonly title?: string;
  readonly x: Axis;
  readonly y: Axis;
  /** Labels on points. */
  readonly notes?: readonly { readonly x: number; readonly y: number; readonly text: string }[];
  /** They say what was left out, reduced or approximated. */
  readonly remarks?: readonly string[];
}

export interface Drawing {
  readonly rows: readonly (readonly Panel[])[];
  readonly title?: string;
}

/** The remark of a panel with nothing in it. */
export const NO_DATA = "There is no data to draw";

/** Whether the ends differ by no more than rounding, so that no scale can be drawn between them. */
export function isFlat([low, high]: Range): boolean {
  return high - low <= Math.max(1e-14 * Math.max(Math.abs(low), Math.abs(high)), 1e-305);
}

export function nameOf(trace: Trace): string | undefined {
  return "name" in trace ? trace.name : undefined;
}

export function isField(trace: Trace): trace is Field {
  return "z" in trace;
}

/** From the first cell's outer edge to the last's, lowest first. */
export function extentOf(centres: Float64Array): Range {
  const last = centres.length - 1;
  const ends =
    last === 0
      ? [centres[0] - 0.5, centres[0] + 0.5]
      : [1.5 * centres[0] - 0.5 * centres[1], 1.5 * centres[last] - 0.5 * centres[last - 1]];
  return [Math.min(...ends), Math.max(...ends)];
}

/** At most about 30 of an axis's names are written. */
export function shownTicks(ticks: readonly string[]): number[] {
  const step = Math.ceil(ticks.length / 30);
  return ticks.flatMap((_, at) => (at % step === 0 ? at : []));
}
