/** Figures from plotly's own data. */
import { isOptions } from "../../numeric/core/arguments.js";
import { describe } from "../../numeric/core/errors.js";
import { NDArray } from "../../numeric/core/ndarray.js";
import type { ArrayLike } from "../../numeric/core/types.js";
import { type Axis, isField, type Panel } from "../figures/drawing.js";
import { Figure } from "../figures/figure.js";
import { AXIS_THEME, THEME, typedArray } from "../figures/plotly.js";
import { toHost } from "./devices.js";
import { contour, heatmap } from "./fields.js";
import { hist } from "./hist.js";
import { toReal } from "./inputs.js";
import { bar, line, scatter } from "./series.js";

type Fields = Record<string, unknown>;

/** Arrays become plotly's typed arrays, which hold no 64-bit integers. */
function serialisable(value: unknown): unknown {
  const replace = (part: unknown): unknown => {
    if (part instanceof NDArray || (ArrayBuffer.isView(part) && !(part instanceof DataView))) {
      const array = toReal(part, "an array for plotly", [1, 2, 3]);
      return typedArray(toHost(array), "f8", array.ndim > 1 ? array.shape : undefined);
    }
    return typeof part === "bigint" ? Number(part) : part;
  };
  // The holder has the value as it was before any `toJSON`.
  return JSON.parse(
    JSON.stringify(value, function (this: Fields, key, part) {
      const replaced = replace(this[key]);
      return replaced === this[key] ? part : replaced;
    }),
  );
}

/** The nearest of our own plots, for the static form. */
function approximated({ type = "scatter", mode, x, y, z }: Fields): Figure {
  const [across, down, values] = [x, y, z] as ArrayLike[];
  const marks = type === "bar" ? bar : String(mode ?? "lines").includes("lines") ? line : scatter;
  if (type === "scatter" || type === "scattergl" || type === "bar") {
    return x === undefined ? marks(down) : marks(across, down);
  }
  if (type === "heatmap" || type === "surface" || type === "contour") {
    return (type === "contour" ? contour : heatmap)(values, {
      x: across,
      y: down ?? Array.from(values as unknown[], (_, row) => row),
    });
  }
  if (type === "histogram") {
    return hist(across);
  }
  throw new TypeError("no static form");
}

function titleOf(owner: unknown): string | undefined {
  const title = isOptions(owner) ? owner.title : undefined;
  const text = isOptions(title) ? title.text : title;
  return typeof text === "string" ? text : undefined;
}

function staticPanel(data: readonly Fields[], layout: Fields): Panel {
  const missed = new Set<string>();
  const panels = data.flatMap((trace) => {
    try {
      const isOnFirstAxes =
        (trace.xaxis ?? "x") === "x" && (trace.yaxis ?? "y") === "y" && trace.orientation !== "h";
      const [[panel]] = approximated(isOnFirstAxes ? trace : { type: "" }).drawing.rows;
      return {
        ...panel,
        traces: panel.traces.map((drawn) =>
          typeof trace.name === "string" && !isField(drawn)
            ? { ...drawn, name: trace.name }
            : drawn,
        ),
      };
    } catch {
      missed.add(String(trace.type ?? "scatter"));
      return [];
    }
  });
  const axis = (side: "x" | "y"): Axis => {
    const given = layout[`${side}axis`];
    return {
      ticks: panels[0]?.[side].ticks,
      label: titleOf(given),
      isLog: isOptions(given) && given.type === "log",
    };
  };
  const remark =
    missed.size > 0 ? `Only the interactive figure shows: ${[...missed].join(", ")}` : undefined;
  return {
    traces: panels.flatMap(({ traces }) => traces),
    title: titleOf(layout),
    x: axis("x"),
    y: axis("y"),
    remark,
  };
}

/**
 * A figure from plotly.js's own traces and layout, in which arrays may stand. Nothing is reduced,
 * and labels are plotly's, so they may hold its markup.
 * @example plot.figure([{ type: "pie", values: [1, 2, 3] }], { title: { text: "Shares" } })
 */
export function figure(data: readonly object[], layout?: object): Figure;
export function figure(whole: {
  data: readonly object[];
  layout?: object;
  config?: object;
}): Figure;
export function figure(first: unknown, second?: unknown): Figure {
  const {
    data,
    layout = {},
    config = {},
  } = isOptions(first) ? first : ({ data: first, layout: second } as Fields);
  if (!Array.isArray(data) || !data.every(isOptions) || !isOptions(layout) || !isOptions(config)) {
    throw new TypeError(
      `figure() takes a list of plotly traces and a layout, not ${describe(first)}`,
    );
  }
  const axes = ["xaxis", "yaxis"].map((name) => [
    name,
    { ...AXIS_THEME, ...(isOptions(layout[name]) && layout[name]) },
  ]);
  const themed = { ...THEME, ...layout, ...Object.fromEntries(axes) };
  return new Figure(
    { rows: [[staticPanel(data, layout)]] },
    [],
    serialisable({ data, layout: themed, config }) as Figure["raw"],
  );
}
