/** A drawing as plotly.js data. */
import { MUTED, printable, RULE } from "../markup.js";
import { arrange, type Placed, WIDTH } from "./arrangement.js";
import { colorsOf } from "./colors.js";
import {
  type Axis,
  type Drawing,
  type Field,
  isField,
  isFlat,
  nameOf,
  type Panel,
  shownTicks,
  type Trace,
} from "./drawing.js";
import { rangeOf, reach } from "./svg-axes.js";

type Fields = Record<string, unknown>;

export interface PlotlyFigure {
  readonly data: readonly Fields[];
  readonly layout: Fields;
  readonly config?: Fields;
  readonly frames?: readonly Fields[];
}

export const PLOTLY_TYPE = "application/vnd.plotly.v1+json";
const CLEAR = "rgba(0,0,0,0)";
/** With no background of its own, a figure suits any theme. */
export const THEME = {
  paper_bgcolor: CLEAR,
  plot_bgcolor: CLEAR,
  font: { color: MUTED },
  modebar: { bgcolor: CLEAR, color: MUTED, activecolor: MUTED },
};
/**
 * No button may send the data away. JupyterLab fits a figure to its width by itself, and with
 * `responsive` the figure would then take its height from a parent that has none.
 */
export const CONFIG = { displaylogo: false, showSendToCloud: false, responsive: false };
export const AXIS_THEME = { gridcolor: RULE, zerolinecolor: RULE, linecolor: RULE };

/** plotly.js reads a few HTML tags in labels, TeX between dollars, and entities as their characters. */
function text(value: string): string {
  return printable(value)
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;")
    .replaceAll("$", "&#36;")
    .replaceAll("%{", "&#37;{");
}

export function typedArray(
  values: ArrayBufferView,
  dtype = "f8",
  shape?: readonly number[],
): Fields {
  const bdata = Buffer.from(values.buffer, values.byteOffset, values.byteLength).toString("base64");
  return { dtype, bdata, ...(shape && { shape: shape.join() }) };
}

function fieldTrace(
  { kind, x, y, z, range: [low, high], levels, colormap, label }: Field,
  colorbar: Fields,
): Fields {
  // Single precision halves the size, where it can still tell the values apart.
  const size = Math.max(Math.abs(low), Math.abs(high));
  const isSingle = z.length > 10_000 && size < 1e37 && high - low > Math.max(1e-4 * size, 1e-30);
  const step = (high - low) / levels;
  return {
    type: kind,
    x: typedArray(x),
    y: typedArray(y),
    z: typedArray(isSingle ? Float32Array.from(z) : z, isSingle ? "f4" : "f8", [
      y.length,
      x.length,
    ]),
    ...(kind === "surface" ? { cmin: low, cmax: high } : { zmin: low, zmax: high }),
    ...(kind === "contour" && {
      autocontour: false,
      contours: { start: low + step, end: high - step / 2, size: step },
      line: { width: 0.5 },
    }),
    colorscale: colorsOf(colormap, 17).map((color, at) => [at / 16, color]),
    colorbar: {
      ...colorbar,
      ...(label !== undefined && { title: { text: text(label), side: "right" } }),
    },
  };
}

function traceOf(trace: Trace, color: string, colorbar: Fields): Fields {
  if (trace.kind === "picture") {
    const centre = (trace.step - 1) / 2;
    return {
      type: "image",
      source: trace.source,
      x0: centre,
      y0: centre,
      dx: trace.step,
      dy: trace.step,
    };
  }
  if (isField(trace)) {
    return fieldTrace(trace, colorbar);
  }
  const { x, y, name } = trace;
  const common = { x: typedArray(x), y: typedArray(y), name: text(name ?? "") };
  switch (trace.kind) {
    case "bars":
      return {
        ...common,
        type: "bar",
        width: typedArray(trace.widths),
        marker: { color, line: { width: 0 } },
        opacity: trace.isTranslucent ? 0.6 : 1,
      };
    case "spans":
      return {
        ...common,
        type: "bar",
        orientation: "h",
        base: [...x],
        x: typedArray(trace.widths),
        width: 0.6,
        marker: { color, line: { width: 0.5, color } },
        hovertext: trace.labels.map(text),
        hoverinfo: "text",
      };
    case "points":
      return {
        ...common,
        type: "scatter",
        mode: "markers",
        marker: { color, size: x.length > 1000 ? 3 : 7 },
      };
    default:
      return {
        ...common,
        type: "scatter",
        mode: "lines",
        line: { color, width: 1.5, shape: trace.kind === "steps" ? "hv" : "linear" },
      };
  }
}

function axisOf({ label, isLog, range, isReversed, ticks }: Axis): Fields {
  const ends = range?.map((end) => (isLog ? Math.log10(end) : end));
  return {
    ...AXIS_THEME,
    ...(label !== undefined && { title: { text: text(label), standoff: 6 } }),
    type: isLog ? "log" : "linear",
    exponentformat: "power",
    minexponent: isLog ? 3 : 5,
    minorloglabels: "none",
    ...(ends
      ? { range: isReversed ? ends.toReversed() : ends }
      : isReversed && { autorange: "reversed" }),
    ...(ticks && {
      tickvals: shownTicks(ticks),
      ticktext: shownTicks(ticks).map((at) => text(ticks[at])),
      showgrid: false,
      zeroline: false,
    }),
  };
}

/** plotly.js would stretch a difference of mere rounding over the whole axis. */
function withRoom(panel: Panel, side: "x" | "y"): Axis {
  return isFlat(reach(panel, side)) &&
    panel.traces.some((trace) => trace.kind !== "picture" && !isField(trace))
    ? { ...panel[side], range: rangeOf(panel, side) }
    : panel[side];
}

/** `domain` is the panel's share of the paper. */
function annotationsOf(
  { panel, remarks, titleRise }: Placed,
  suffix: string,
  domain: { x: number[]; y: number[] },
): Fields[] {
  const above = {
    xref: "paper",
    yref: "paper",
    y: domain.y[1],
    yanchor: "bottom",
    showarrow: false,
  };
  const place = (value: number, { isLog }: Axis): number => (isLog ? Math.log10(value) : value);
  return [
    ...(panel.notes ?? []).map((note) => ({
      text: text(note.text),
      x: place(note.x, panel.x),
      y: place(note.y, panel.y),
      xref: `x${suffix}`,
      yref: `y${suffix}`,
      showarrow: false,
      xanchor: "left",
      yanchor: "bottom",
    })),
    ...(panel.title === undefined
      ? []
      : [
          {
            ...above,
            text: text(panel.title),
            x: (domain.x[0] + domain.x[1]) / 2,
            xanchor: "center",
            yshift: titleRise,
            font: { size: 14 },
          },
        ]),
    ...(remarks.length === 0
      ? []
      : [
          {
            ...above,
            text: remarks.map(text).join("<br>"),
            align: "right",
            x: domain.x[1],
            xanchor: "right",
            font: { size: 11 },
          },
        ]),
  ];
}

export function toPlotly(drawing: Drawing): PlotlyFigure {
  const { panels, height, names, colorOf } = arrange(drawing);
  // The margins stay the same in pixels, however wide the page is.
  const boxes = panels.map(({ box }) => box);
  const [left, top] = [
    Math.min(...boxes.map((box) => box.left)),
    Math.min(...boxes.map((box) => box.top)),
  ];
  const [right, bottom] = [
    Math.max(...boxes.map((box) => box.left + box.width)),
    Math.max(...boxes.map((box) => box.top + box.height)),
  ];
  const annotations: Fields[] = [];
  const layout: Fields = {
    ...THEME,
    ...(drawing.title !== undefined && {
      title: { text: text(drawing.title), x: 0.5, y: 1 - 8 / height, yanchor: "top" },
    }),
    height,
    margin: { l: left, t: top, r: WIDTH - right, b: height - bottom },
    barmode: "overlay",
    showlegend: names.length > 0,
    legend: {
      orientation: "h",
      x: 0.5,
      xanchor: "center",
      y: -50 / (bottom - top),
      yanchor: "top",
    },
    annotations,
  };
  const listed = new Set<unknown>([undefined]);
  const data = panels.flatMap((placed, at) => {
    const { panel, box } = placed;
    const suffix = at === 0 ? "" : String(at + 1);
    const domain = {
      x: [box.left, box.left + box.width].map((pixel) => (pixel - left) / (right - left)),
      y: [box.top + box.height, box.top].map((pixel) => (bottom - pixel) / (bottom - top)),
    };
    const [first] = panel.traces;
    const isScene = first?.kind === "surface";
    if (isScene) {
      layout[`scene${suffix}`] = {
        domain,
        xaxis: axisOf(panel.x),
        yaxis: axisOf(panel.y),
        zaxis: axisOf({ label: first.label }),
        aspectmode: "manual",
        aspectratio: { x: 1.2, y: 1.2, z: 0.7 },
      };
    } else {
      const plain = first?.kind === "picture" && {
        constrain: "domain",
        showgrid: false,
        zeroline: false,
      };
      layout[`xaxis${suffix}`] = {
        ...axisOf(withRoom(panel, "x")),
        ...plain,
        domain: domain.x,
        anchor: `y${suffix}`,
      };
      layout[`yaxis${suffix}`] = {
        ...axisOf(withRoom(panel, "y")),
        ...plain,
        domain: domain.y,
        anchor: `x${suffix}`,
      };
    }
    annotations.push(...annotationsOf(placed, suffix, domain));
    const colorbar = {
      x: domain.x[1],
      y: domain.y[0],
      yanchor: "bottom",
      len: domain.y[1] - domain.y[0],
      ypad: 0,
      thickness: 12,
      outlinewidth: 0,
      exponentformat: "power",
      minexponent: 5,
    };
    return panel.traces.map((trace, position) => {
      const name = nameOf(trace);
      const showlegend = !listed.has(name);
      listed.add(name);
      return {
        ...traceOf(trace, colorOf(trace, position), colorbar),
        ...(isScene ? { scene: `scene${suffix}` } : { xaxis: `x${suffix}`, yaxis: `y${suffix}` }),
        showlegend,
        legendgroup: name,
      };
    });
  });
  return { data, layout, config: CONFIG };
}
