/** The ranges and labels of the axes in a figure's SVG. */
import { formatNumber, MUTED, printable, RULE } from "../markup.js";
import {
  type Axis,
  isField,
  isFlat,
  type Panel,
  type Range,
  shownTicks,
  type Trace,
} from "./drawing.js";
import { fieldExtent } from "./raster.js";

type Fields = Record<string, unknown>;

export const FONT = { fontFamily: "sans-serif", fontSize: 12 };

/** What a trace covers, if it fills its axis. */
function filledRange(trace: Trace | undefined, side: "x" | "y"): Range | undefined {
  if (trace?.kind === "picture") {
    return [-0.5, (side === "x" ? trace.width : trace.height) * trace.step - 0.5];
  }
  return trace !== undefined && isField(trace) ? fieldExtent(trace, trace[side]) : undefined;
}

/** The lowest and highest that the marks reach. */
export function reach({ traces, ...axes }: Panel, side: "x" | "y"): Range {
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
  for (const note of axes.notes ?? []) {
    [low, high] = [Math.min(low, note[side]), Math.max(high, note[side])];
  }
  return low <= high ? [low, high] : [1, 1];
}

export function rangeOf(panel: Panel, side: "x" | "y"): Range {
  const { range, isLog, ticks } = panel[side];
  const fixed =
    range ?? filledRange(panel.traces[0], side) ?? (ticks && [-0.5, ticks.length - 0.5]);
  if (fixed) {
    return fixed as Range;
  }
  const reached = reach(panel, side);
  const [low, high] = reached.map((end) =>
    isLog ? Math.log10(end) : Math.min(Math.max(end, -4e307), 4e307),
  );
  const isPoint = isFlat(reached) || isFlat([low, high]);
  const isTight = side === "x" && panel.traces.every(({ kind }) => kind !== "points");
  const margin = isPoint
    ? Math.max(Math.abs(high) / 10, 1)
    : isTight
      ? 0
      : (high - low) * (panel.notes?.length ? 0.1 : 0.05);
  const restsOnZero =
    low === 0 && !isLog && !isPoint && panel.traces.some(({ kind }) => kind === "bars");
  const ends = [restsOnZero ? 0 : low - margin, high + margin];
  return (isLog ? ends.map((end) => 10 ** Math.min(Math.max(end, -323), 308)) : ends) as [
    number,
    number,
  ];
}

/** ECharts labels only the powers of ten of a log axis, and rounds other labels to 20 decimals. */
function ownLabels([min, max]: Range, isLog = false): number[] | undefined {
  if (isLog ? max / min >= 20 : max - min >= 1e-18) {
    return undefined;
  }
  const precision = Math.ceil(Math.log10((8 * Math.max(max, -min)) / (max - min)));
  return [0.1, 0.5, 0.9]
    .map((share) => (isLog ? min * (max / min) ** share : min + (max - min) * share))
    .map((value) => Number(value.toPrecision(Math.min(Math.max(precision, 1), 17))));
}

export function axisOf(
  { label: name = "", isLog, isReversed, ticks }: Axis,
  [min, max]: Range,
  gridIndex: number,
  nameGap: number,
): Fields {
  // An end such as -0.4 or -0.5 is the edge of a bar or a pixel, and lies between the other labels.
  const isEdge = (end: number): boolean =>
    end === -0.5 || (!isLog && Math.abs(max - min) > 1 && !Number.isInteger(2 * end));
  const isRound = (end: number): boolean => Number(end.toPrecision(1)) === end && !isEdge(end);
  const customValues = ticks ? shownTicks(ticks) : ownLabels([min, max], isLog);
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
      ...(customValues
        ? { customValues }
        : { showMinLabel: isRound(min), showMaxLabel: isRound(max) }),
      formatter: (value: number) =>
        ticks ? printable(ticks[value] ?? "") : formatNumber(value, 15),
    },
  };
}
