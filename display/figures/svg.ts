/** A drawing as SVG, through ECharts, which needs no browser. A surface becomes a heat map. */
import { createRequire } from "node:module";
import { formatNumber, MUTED, printable, RULE } from "../markup.js";
import { arrange, type Box, WIDTH } from "./arrangement.js";
import { colored } from "./colors.js";
import {
  type Axis,
  type Drawing,
  type Field,
  isField,
  type Panel,
  type Range,
  shownTicks,
  type Trace,
} from "./drawing.js";
import { fieldExtent, rasterOf } from "./raster.js";

type Fields = Record<string, unknown>;
type Place = (point: [number, number]) => [number, number];

/** The little of ECharts that is used here. Its own declarations need the DOM's. */
interface Charts {
  init(
    element: null,
    theme: null,
    options: Fields,
  ): { setOption(option: Fields): void; renderToSVGString(): string; dispose(): void };
}

const FONT = { fontFamily: "sans-serif", fontSize: 12 };

function label(text: string, x: number, y: number, style: Fields = {}, rotation = 0): Fields {
  return {
    type: "text",
    x,
    y,
    rotation,
    z: 10,
    style: {
      ...FONT,
      text: printable(text),
      fill: MUTED,
      align: "center",
      verticalAlign: "middle",
      ...style,
    },
  };
}

function image(source: string, { left, top, width, height }: Box): Fields {
  return { type: "image", style: { image: source, x: left, y: top, width, height } };
}

function colorbarOf({ kind, range, levels, colormap, label: title }: Field, box: Box): Fields[] {
  const left = box.left + box.width + 10;
  const ramp = Float64Array.from({ length: 255 }, (_, at) => 1 - (at + 0.5) / 255);
  const ticks = [0, 0.25, 0.5, 0.75, 1].map((share) => {
    const digits =
      3 + Math.max(0, Math.floor(Math.log10(Math.abs(range[0] / (range[1] - range[0])))));
    return label(
      formatNumber(range[0] * (1 - share) + range[1] * share, Math.min(digits, 15)),
      left + 16,
      box.top + (1 - share) * box.height,
      { align: "left", fontSize: 11 },
    );
  });
  const bar = image(colored(ramp, 1, colormap, kind === "contour" ? levels : 255), {
    ...box,
    left,
    width: 12,
  });
  return [
    bar,
    ...ticks,
    ...(title === undefined
      ? []
      : [label(title, left + 70, box.top + box.height / 2, {}, Math.PI / 2)]),
  ];
}

/** What a trace covers, if it fills its axis. */
function filledRange(trace: Trace | undefined, side: "x" | "y"): Range | undefined {
  if (trace?.kind === "picture") {
    return [-0.5, (side === "x" ? trace.width : trace.height) * trace.step - 0.5];
  }
  return trace !== undefined && isField(trace) ? fieldExtent(trace, trace[side]) : undefined;
}

/** The lowest and highest that the marks reach. */
function reach({ traces, ...axes }: Panel, side: "x" | "y"): Range {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const trace of traces.filter((other) => other.kind !== "picture")) {
    trace[side].forEach((value, at) => {
      const width = "widths" in trace ? trace.widths[at] : 0;
      const ends =
        trace.kind === "bars"
          ? side === "x"
            ? [value - width / 2, value + width / 2]
            : [0, value]
          : [value, side === "x" ? value + width : value];
      for (const end of ends.filter(
        (other) => Number.isFinite(other) && (other > 0 || !axes[side].isLog),
      )) {
        [low, high] = [Math.min(low, end), Math.max(high, end)];
      }
    });
  }
  return low <= high ? [low, high] : [1, 1];
}

function rangeOf(panel: Panel, side: "x" | "y"): Range {
  const { range, isLog, ticks } = panel[side];
  const fixed =
    range ?? filledRange(panel.traces[0], side) ?? (ticks && [-0.5, ticks.length - 0.5]);
  if (fixed) {
    return fixed as Range;
  }
  const [low, high] = reach(panel, side).map((end) =>
    isLog ? Math.log10(end) : Math.min(Math.max(end, -4e307), 4e307),
  );
  const isFlat = high - low <= 1e-12 * Math.abs(high);
  const isTight = side === "x" && panel.traces.every(({ kind }) => kind !== "points");
  const margin = isFlat
    ? Math.max(Math.abs(high) / 10, 1)
    : isTight
      ? 0
      : (high - low) * (panel.notes?.length ? 0.1 : 0.05);
  const restsOnZero =
    low === 0 && !isLog && !isFlat && panel.traces.some(({ kind }) => kind === "bars");
  const ends = [restsOnZero ? 0 : low - margin, high + margin];
  return (isLog ? ends.map((end) => 10 ** Math.min(Math.max(end, -323), 308)) : ends) as [
    number,
    number,
  ];
}

function axisOf(
  { label: name = "", isLog, isReversed, ticks }: Axis,
  [min, max]: Range,
  gridIndex: number,
  nameGap: number,
): Fields {
  const isRound = (end: number): boolean => Number(end.toPrecision(1)) === end && end !== -0.5;
  return {
    type: isLog ? "log" : "value",
    gridIndex,
    min,
    max,
    inverse: isReversed === true,
    name: printable(name),
    nameLocation: "middle",
    nameGap,
    nameTextStyle: { ...FONT, color: MUTED },
    axisLine: { show: false },
    axisTick: { show: false },
    splitLine: {
      show: ticks === undefined,
      showMinLine: false,
      showMaxLine: false,
      lineStyle: { color: RULE },
    },
    axisLabel: {
      ...FONT,
      color: MUTED,
      hideOverlap: true,
      ...(ticks
        ? { customValues: shownTicks(ticks) }
        : { showMinLabel: isRound(min), showMaxLabel: isRound(max) }),
      formatter: (value: number) =>
        ticks ? printable(ticks[value] ?? "") : formatNumber(value, 12),
    },
  };
}

/** Many marks as one path, which is far smaller than an element for each. */
function pathSeries(write: (place: Place) => string[], style: Fields, anchor: number[]): Fields {
  const renderItem = (_: unknown, { coord }: { coord: Place }): Fields => {
    const place: Place = (point) =>
      coord(point).map((pixel) => Math.round(Math.min(Math.max(pixel, -1e5), 1e5) * 4) / 4) as [
        number,
        number,
      ];
    return { type: "path", shape: { pathData: write(place).join("") }, style };
  };
  return { type: "custom", clip: true, renderItem, data: [anchor] };
}

function seriesOf(
  trace: Exclude<Trace, Field | { kind: "picture" }>,
  color: string,
  ranges: Range[],
  isLogY: boolean,
): Fields {
  const { x, y } = trace;
  const drawn = [...x.keys()].filter((at) => Number.isFinite(x[at]) && Number.isFinite(y[at]));
  const anchor = ranges.map(([low]) => low);
  const boxes = (
    corners: (at: number) => [[number, number], [number, number]],
    opacity: number,
  ): Fields =>
    pathSeries(
      (place) =>
        drawn.map((at) => {
          const [[left, top], [right, bottom]] = corners(at).map(place);
          return `M${left} ${top}H${Math.max(right, left + 0.5)}V${bottom}H${left}Z`;
        }),
      { fill: color, opacity },
      anchor,
    );
  switch (trace.kind) {
    case "bars":
      return boxes(
        (at) => [
          [x[at] - trace.widths[at] / 2, y[at]],
          [x[at] + trace.widths[at] / 2, isLogY ? anchor[1] : 0],
        ],
        trace.isTranslucent ? 0.6 : 1,
      );
    case "spans":
      return boxes(
        (at) => [
          [x[at], y[at] - 0.3],
          [x[at] + trace.widths[at], y[at] + 0.3],
        ],
        1,
      );
    case "points":
      return pathSeries(
        (place) => drawn.map((at) => `M${place([x[at], y[at]])}h0.1`),
        { fill: "none", stroke: color, lineWidth: x.length > 1000 ? 3 : 7, lineCap: "round" },
        anchor,
      );
    default: {
      const segment = (place: Place, at: number, order: number): string => {
        const [across, down] = place([x[at], y[at]]);
        return drawn[order - 1] !== at - 1
          ? `M${across} ${down}`
          : trace.kind === "steps"
            ? `H${across}V${down}`
            : `L${across} ${down}`;
      };
      return pathSeries(
        (place) => drawn.map((at, order) => segment(place, at, order)),
        { fill: "none", stroke: color, lineWidth: 1.5, lineJoin: "round" },
        anchor,
      );
    }
  }
}

/** A picture keeps its proportions. */
function fitted(box: Box, trace: Trace | undefined): Box {
  if (trace?.kind !== "picture") {
    return box;
  }
  const scale = Math.min(box.width / trace.width, box.height / trace.height);
  const [width, height] = [trace.width * scale, trace.height * scale];
  return {
    left: box.left + (box.width - width) / 2,
    top: box.top + (box.height - height) / 2,
    width,
    height,
  };
}

export function toSvg(drawing: Drawing, background = "transparent"): string {
  const { panels, height, names, colorOf } = arrange(drawing);
  const option = {
    grid: [] as Fields[],
    xAxis: [] as Fields[],
    yAxis: [] as Fields[],
    series: [] as Fields[],
    graphic: [] as Fields[],
  };
  if (drawing.title !== undefined) {
    option.graphic.push(label(drawing.title, WIDTH / 2, 18, { fontSize: 17 }));
  }
  panels.forEach(({ panel, box: room }, at) => {
    const box = fitted(room, panel.traces[0]);
    const ranges = [rangeOf(panel, "x"), rangeOf(panel, "y")];
    const axes = { xAxisIndex: at, yAxisIndex: at };
    option.grid.push({ ...box, outerBoundsMode: "none" });
    option.xAxis.push(axisOf(panel.x, ranges[0], at, 28));
    option.yAxis.push(axisOf(panel.y, ranges[1], at, 52));
    panel.traces.forEach((trace, position) => {
      if (trace.kind === "picture" || isField(trace)) {
        option.graphic.push(
          {
            ...image(
              isField(trace) ? rasterOf(trace, panel.y.isReversed === true) : trace.source,
              box,
            ),
            z: 5,
          },
          ...(isField(trace) ? colorbarOf(trace, box) : []),
        );
      } else {
        const color = colorOf(trace, position);
        option.series.push({
          ...seriesOf(trace, color, ranges, panel.y.isLog === true),
          ...axes,
          color,
          name: printable(trace.name ?? ""),
        });
      }
    });
    for (const { x, y, text } of panel.notes ?? []) {
      const renderItem = (_: unknown, { coord }: { coord: Place }): Fields =>
        label(text, ...coord([x, y]), { align: "left", verticalAlign: "bottom" });
      option.series.push({ type: "custom", ...axes, renderItem, data: [[x, y]] });
    }
    option.graphic.push(
      label(panel.title ?? "", box.left + box.width / 2, room.top - 24, { fontSize: 14 }),
      label(panel.remark ?? "", box.left + box.width, room.top - 8, {
        align: "right",
        fontSize: 11,
      }),
    );
  });
  const charts = createRequire(import.meta.url)("echarts/dist/echarts.min.js") as Charts;
  const chart = charts.init(null, null, { renderer: "svg", ssr: true, width: WIDTH, height });
  try {
    const legend = {
      show: names.length > 0,
      data: names.map(printable),
      bottom: 4,
      itemWidth: 14,
      itemHeight: 8,
      textStyle: { ...FONT, color: MUTED },
    };
    chart.setOption({ ...option, animation: false, backgroundColor: background, legend });
    // Its styles are for hovering, and would leak into a page that holds the SVG inline.
    return chart
      .renderToSVGString()
      .replace(/<style[\s\S]*?<\/style>| (?:ecmeta_\w+|class)="[^"<>]*"(?=[^<>]*>)/g, "")
      .replaceAll(
        "<image ",
        '<image preserveAspectRatio="none" image-rendering="optimizeSpeed" style="image-rendering:pixelated" ',
      );
  } finally {
    chart.dispose();
  }
}
