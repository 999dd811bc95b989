/** Lines, points and bars as ECharts series. */
import type { Field, Range, Trace } from "./drawing.js";

type Fields = Record<string, unknown>;
/** From a point of the data to pixels. */
export type Place = (point: [number, number]) => [number, number];

/** In pixels. */
const FAR = 1e5;

/** Many marks as one path, which is far smaller than an element for each. */
function pathSeries(write: (place: Place) => string[], style: Fields, anchor: number[]): Fields {
  const renderItem = (_: unknown, { coord }: { coord: Place }): Fields => {
    // What is not positive on a log axis, as an error bar's end may be, lies far to the left or below.
    const place: Place = (point) =>
      coord(point)
        .map((pixel, axis) => (Number.isNaN(pixel) ? [-FAR, FAR][axis] : pixel))
        .map((pixel) => Math.round(Math.min(Math.max(pixel, -FAR), FAR) * 4) / 4) as [
        number,
        number,
      ];
    return { type: "path", shape: { pathData: write(place).join("") }, style };
  };
  return { type: "custom", clip: true, renderItem, data: [anchor] };
}

export function seriesOf(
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
        {
          fill: "none",
          stroke: color,
          lineWidth: trace.look?.width ?? (x.length > 1000 ? 3 : 7),
          lineCap: "round",
        },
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
        {
          fill: "none",
          stroke: color,
          lineWidth: trace.look?.width ?? 1.5,
          lineJoin: "round",
          lineDash: trace.look?.isDashed ? [7, 5] : undefined,
        },
        anchor,
      );
    }
  }
}
