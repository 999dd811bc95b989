/** Heat maps, contours and surfaces. */

import { ValueError } from "../../numeric/base/errors.js";
import { formatShape } from "../../numeric/base/shape.js";
import type { ArrayLike } from "../../numeric/entries/figures.js";
import { bind, isNone, toChoice, toInteger } from "../../numeric/entries/figures.js";
import { type NDArray, np } from "../../numeric/index.js";
import { COLORMAP_NAMES, type ColormapName } from "../figures/colors.js";
import { type Field, NO_DATA, type Panel, type Range } from "../figures/drawing.js";
import { Figure } from "../figures/figure.js";
import { inBlocks, peaksOf, rangeOf, stepsFor } from "./blocks.js";
import { beside, toHost } from "./devices.js";
import {
  checkDefinedIn,
  LABEL_KEYS,
  type Labels,
  toCoordinates,
  toFrame,
  toLabel,
  toRange,
  toReal,
} from "./inputs.js";
import { remarkOnBlocks, remarkOnMissing } from "./remarks.js";

const MOST_CELLS = { heatmap: 66_000, contour: 17_000, surface: 17_000 };
const LONGEST_SIDE = 1024;

export interface ColorOptions {
  /** The values at the ends of the colour scale. By default it fits the data. */
  zlim?: Range;
  zlabel?: string;
  colormap?: ColormapName;
}

export interface FieldOptions extends Labels, ColorOptions {
  /** A coordinate for each column, and for each row, in order. */
  x?: ArrayLike;
  y?: ArrayLike;
}

export const COLOR_KEYS = ["zlim", "zlabel", "colormap"] as const;
type Given = Partial<Record<keyof FieldOptions | "levels", unknown>>;

function centresOf(value: unknown, what: string, count: number, step: number): Float64Array {
  const all = isNone(value)
    ? np.arange(count, { dtype: "float64" })
    : toCoordinates(value, what, [1]);
  if (all.size !== count) {
    throw new ValueError(
      `${what} has ${all.size} values, but z has ${count} ${what === "x" ? "columns" : "rows"}`,
    );
  }
  const steps = all.get("1:").sub(all.get(":-1"));
  if (!isNone(value) && !(np.isfinite(all).all() && (steps.gt(0).all() || steps.lt(0).all()))) {
    throw new ValueError(`${what} must be finite, and must only rise or only fall`);
  }
  return toHost(inBlocks(all, [step], "mean"));
}

export function fieldPanel(
  kind: Field["kind"],
  z: NDArray,
  given: Given,
  defaults: FieldOptions = {},
): Panel {
  const frame = toFrame(given, defaults);
  const levels = toInteger(given.levels ?? 12, "levels");
  if (levels < 2 || levels > 255) {
    throw new ValueError(`levels must be from 2 to 255, not ${levels}`);
  }
  if (z.size === 0) {
    return { ...frame, traces: [], remarks: [NO_DATA] };
  }
  if (kind !== "heatmap" && Math.min(...z.shape) < 2) {
    throw new ValueError(
      `a ${kind} needs at least 2 rows and 2 columns, not shape ${formatShape(z.shape)}`,
    );
  }
  const steps = stepsFor(z.shape, MOST_CELLS[kind], LONGEST_SIDE);
  const cells = toHost(peaksOf(z, steps));

  const field: Field = {
    kind,
    x: centresOf(given.x, "x", z.shape[1], steps[1]),
    y: centresOf(given.y, "y", z.shape[0], steps[0]),
    z: cells,
    range: toRange(given.zlim, "zlim") ?? rangeOf(cells),
    levels,
    colormap: toChoice(given.colormap, "colormap", COLORMAP_NAMES, "viridis"),
    label: toLabel(given.zlabel, "zlabel") ?? defaults.zlabel,
  };
  return {
    ...frame,
    y: { ...frame.y, isReversed: kind === "heatmap" && isNone(given.y) },
    traces: [field],
    remarks: [...remarkOnMissing(z), ...remarkOnBlocks(z.shape, steps, "extreme")],
  };
}

function drawField(kind: Field["kind"], z: unknown, rest: unknown[]): Figure {
  const given = bind(
    kind,
    rest,
    [],
    [...LABEL_KEYS, ...COLOR_KEYS, "x", "y", ...(kind === "contour" ? (["levels"] as const) : [])],
  );
  checkDefinedIn(rest[0], ["x", "y"]);
  return beside([z], () => new Figure({ rows: [[fieldPanel(kind, toReal(z, "z", [2]), given)]] }));
}

/**
 * Draws a matrix in colours. Without `y`, the first row is at the top.
 * @example plot.heatmap(np.eye(8), { colormap: "inferno" })
 */
export function heatmap(z: ArrayLike, options?: FieldOptions): Figure;
export function heatmap(z: unknown, ...rest: unknown[]): Figure {
  return drawField("heatmap", z, rest);
}

/**
 * Draws a matrix as `levels` bands of colour, 12 by default.
 * @example plot.contour([[0, 1, 0], [1, 3, 1], [0, 1, 0]], { levels: 6 })
 */
export function contour(z: ArrayLike, options?: FieldOptions & { levels?: number }): Figure;
export function contour(z: unknown, ...rest: unknown[]): Figure {
  return drawField("contour", z, rest);
}

/**
 * Draws a matrix as heights that can be turned about. Where no script runs, it is a heat map.
 * @example plot.surface([[0, 1, 0], [1, 3, 1], [0, 1, 0]])
 */
export function surface(z: ArrayLike, options?: FieldOptions): Figure;
export function surface(z: unknown, ...rest: unknown[]): Figure {
  return drawField("surface", z, rest);
}
