/** One of plotly's traces as the nearest of our own, for the still of a `plot.figure`. */
import { ValueError } from "../../numeric/base/errors.js";
import type { ArrayLike } from "../../numeric/entries/figures.js";
import { np } from "../../numeric/index.js";
import { COLORMAP_NAMES } from "../figures/colors.js";
import type { Bars, Look, Marks, Panel, Trace } from "../figures/drawing.js";
import type { Figure } from "../figures/figure.js";
import { toHost } from "./devices.js";
import { contour, heatmap, surface } from "./fields.js";
import { hist } from "./hist.js";
import { toReal } from "./inputs.js";
import type { Reader } from "./raw-reader.js";
import { bar, line, type SeriesOptions, scatter } from "./series.js";

/** Below this many points, plotly marks each by default. */
const FEW_POINTS = 20;

/** What a trace needs to know of the figure. */
export interface Setting {
  readonly color: string;
  readonly axes: SeriesOptions;
  /** The names along x so far, to which a trace adds its own. */
  readonly categories: string[];
  /** Which of how many bars side by side it is. */
  readonly slot: readonly [at: number, count: number];
}

export type Part = Pick<Panel, "traces" | "remarks">;

function partOf({ drawing }: Figure): Panel {
  return drawing.rows[0][0];
}

function withGaps(values: unknown): ArrayLike {
  return (Array.isArray(values) ? values.map((value) => value ?? Number.NaN) : values) as ArrayLike;
}

function placesOf(x: unknown, y: ArrayLike, categories: string[]): ArrayLike {
  if (!Array.isArray(x) || !x.some((item) => typeof item === "string")) {
    return x === undefined ? np.arange(toReal(y, "y", [1]).size) : withGaps(x);
  }
  if (x.every((item) => /^\d{4}-\d\d/.test(item) || Number.isFinite(Number(item)))) {
    throw new ValueError("plotly reads these as dates or numbers");
  }
  const positions = new Map(categories.map((name, at) => [name, at]));
  return x.map(String).map((name) => {
    const position = positions.get(name) ?? categories.push(name) - 1;
    positions.set(name, position);
    return position;
  });
}

/** A stroke through each point. Nothing is taken from `trace` unless it can be drawn. */
function errorBars(trace: Reader, side: "x" | "y", points: Marks | Bars, color: string): Marks[] {
  const { length } = points.x;
  const key = `error_${side}`;
  const lengthsAt = (name: string): Float64Array | undefined =>
    trace.take(`${key}.${name}`, (value) => {
      const lengths = toHost(toReal(withGaps(value), name, [1]));
      return lengths.length === length ? lengths : undefined;
    });
  const given = lengthsAt("array");
  const type =
    trace.choice(`${key}.type`, "data", "constant", "percent") ?? (given ? "data" : "percent");
  const value = type === "data" ? undefined : trace.number(`${key}.value`);
  const above =
    value === undefined
      ? given
      : points[side].map((middle) => (type === "percent" ? Math.abs(middle * value) / 100 : value));
  if (trace.choice(`${key}.visible`, true, false) === false || above === undefined) {
    return [];
  }
  const isSymmetric = trace.choice(`${key}.symmetric`, true, false);
  const below = (isSymmetric === true ? undefined : lengthsAt("arrayminus")) ?? above;
  const [x, y] = (["x", "y"] as const).map((axis) =>
    Float64Array.from({ length: 3 * length }, (_, at) => {
      const point = Math.floor(at / 3);
      const offset = [-below[point], above[point], Number.NaN][at % 3];
      return points[axis][point] + (axis === side ? offset : 0);
    }),
  );
  return [{ kind: "line", x, y, look: trace.look(key, color) }];
}

function styled({ traces: [drawn], remarks }: Panel, look: Look): Part {
  return { traces: [{ ...drawn, look } as Trace], remarks };
}

function marksOf(trace: Reader, isBars: boolean, { color, axes, categories, slot }: Setting): Part {
  const y = withGaps(trace.any("y"));
  const x = placesOf(trace.any("x"), y, categories);
  const { size } = toReal(y, "y", [1]);
  const parts: Part[] = [];
  if (isBars) {
    const panel = partOf(bar(x, y, axes));
    const bars = panel.traces[0] as Bars;
    const widths = bars.widths.map((width) => width / slot[1]);
    const centres = bars.x.map((centre, at) => centre + (slot[0] - (slot[1] - 1) / 2) * widths[at]);
    parts.push(
      styled({ ...panel, traces: [{ ...bars, x: centres, widths }] }, trace.look("marker", color)),
    );
  } else {
    const mode = trace.text("mode") ?? (size < FEW_POINTS ? "lines+markers" : "lines");
    // Each takes the other's colour if it has none.
    const marker = trace.look("marker", trace.look("line", color).color ?? color);
    if (mode.includes("lines")) {
      parts.push(styled(partOf(line(x, y, axes)), trace.look("line", marker.color ?? color)));
    }
    if (mode.includes("markers") || parts.length === 0) {
      parts.push(styled(partOf(scatter(x, y, axes)), marker));
    }
  }
  const first = parts[0].traces[0] as Marks | Bars;
  const ink = isBars ? "#444" : (first.look?.color ?? color);
  const errors =
    first.x.length === size
      ? (["x", "y"] as const).flatMap((side) => errorBars(trace, side, first, ink))
      : [];
  return {
    traces: [...parts.flatMap(({ traces }) => traces), ...errors],
    remarks: parts.flatMap(({ remarks = [] }) => remarks),
  };
}

function fieldOf(trace: Reader, draw: typeof heatmap): Part {
  const z = toReal(trace.any("z"), "z", [2]);
  const [x, y] = ["x", "y"].map(
    (side, at) => (trace.any(side) ?? np.arange(z.shape[1 - at])) as ArrayLike,
  );
  const colormap = trace.take("colorscale", (name) =>
    COLORMAP_NAMES.find((known) => typeof name === "string" && known === name.toLowerCase()),
  );
  const [low, high] = [trace.number("zmin"), trace.number("zmax")];
  const zlim = low === undefined || high === undefined ? undefined : ([low, high] as const);
  return partOf(draw(z, { x, y, colormap, zlim, zlabel: trace.title("colorbar.title") }));
}

/** It throws for a trace that has no still. */
export function approximated(trace: Reader, type: string, setting: Setting): Part {
  switch (type) {
    case "scatter":
    case "scattergl":
    case "bar":
      return marksOf(trace, type === "bar", setting);
    case "heatmap":
    case "contour":
    case "surface":
      return fieldOf(trace, { heatmap, contour, surface }[type]);
    case "histogram": {
      const panel = partOf(
        hist(withGaps(trace.any("x")), { ...setting.axes, bins: trace.number("nbinsx") }),
      );
      const bars = { ...(panel.traces[0] as Bars), isTranslucent: setting.slot[1] > 1 };
      return styled({ ...panel, traces: [bars] }, trace.look("marker", setting.color));
    }
    default:
      throw new ValueError(`a ${type} has no still`);
  }
}
