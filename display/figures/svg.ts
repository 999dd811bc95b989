/** A drawing as SVG, through ECharts, which needs no browser. A surface becomes a heat map. */
import { createRequire } from "node:module";
import { withUndo } from "../../numeric/entries/figures.js";
import { formatNumber, MUTED, printable } from "../markup.js";
import { arrange, type Box, REMARK_LINE, WIDTH } from "./arrangement.js";
import { colored } from "./colors.js";
import { type Drawing, type Field, isField, type Panel, type Trace } from "./drawing.js";
import { rasterOf } from "./raster.js";
import { axisOf, FONT, rangeOf } from "./svg-axes.js";
import { type Place, seriesOf } from "./svg-marks.js";

type Fields = Record<string, unknown>;

/** The little of ECharts that is used here. Its own declarations need the DOM's. */
interface Charts {
  init(
    element: null,
    theme: null,
    options: Fields,
  ): { setOption(option: Fields): void; renderToSVGString(): string; dispose(): void };
}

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

function asStill(panel: Panel): Panel {
  return panel.traces.some(({ kind }) => kind === "surface")
    ? { ...panel, remarks: [...(panel.remarks ?? []), "The surface is approximated by a heat map"] }
    : panel;
}

export function toSvg(drawing: Drawing, background = "transparent"): string {
  const rows = drawing.rows.map((row) => row.map(asStill));
  const { panels, height, names, colorOf } = arrange({ ...drawing, rows });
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
  panels.forEach(({ panel, box: room, remarks, titleRise }, at) => {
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
          z: 6,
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
      label(panel.title ?? "", box.left + box.width / 2, room.top - titleRise - 10, {
        fontSize: 14,
      }),
      ...remarks.map((line, down) =>
        label(line, room.left + room.width, room.top + 6 - REMARK_LINE * (remarks.length - down), {
          align: "right",
          fontSize: 11,
        }),
      ),
    );
  });
  const charts = createRequire(import.meta.url)("echarts/dist/echarts.min.js") as Charts;
  const chart = charts.init(null, null, { renderer: "svg", ssr: true, width: WIDTH, height });
  return withUndo(
    () => chart.dispose(),
    () => {
      const legend = {
        show: names.length > 0,
        data: names.map(printable),
        bottom: 4,
        itemGap: 24,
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
    },
  );
}
