/** A profile's timeline, its memory and its roofline. */

import type { ProfileEvent } from "../../numeric/entries/figures.js";
import {
  formatTime,
  groupBy,
  laneOf,
  type Profile,
  placeOf,
} from "../../numeric/entries/figures.js";
import type { Panel, Spans } from "../figures/drawing.js";
import { Figure } from "../figures/figure.js";
import { formatNumber } from "../markup.js";
import { remarkOnReduced, remarkOnSome } from "../plots/remarks.js";

/** Events that are closer than this share of the timeline are drawn as one. */
const RESOLUTION = 1 / 800;
const KIND_NAMES = {
  kernel: "kernels",
  library: "matmul and FFT",
  copy: "copies",
  element: "single elements",
  compile: "compiling",
  message: "communication",
};

interface Slot {
  readonly event: ProfileEvent;
  readonly start: number;
  end: number;
  count: number;
}

function merged(slots: readonly Slot[], gap: number): Slot[] {
  const result: Slot[] = [];
  for (const slot of slots) {
    const last = result.at(-1);
    if (last !== undefined && slot.end - last.start < gap) {
      last.end = slot.end;
      last.count++;
    } else {
      result.push(slot);
    }
  }
  return result;
}

/** With simulated work there are no times to draw, so each event gets one step. */
function timeline({ events, milliseconds }: Profile, isTimed: boolean): Panel {
  const slots = events.map(
    (event, at): Slot =>
      isTimed
        ? { event, start: event.start, end: event.start + (event.milliseconds ?? 0), count: 1 }
        : { event, start: at, end: at + 0.9, count: 1 },
  );
  const length = isTimed
    ? slots.reduce((latest, { end }) => Math.max(latest, end), milliseconds)
    : events.length;
  const lanes = [...new Set(events.map(laneOf))].sort((a, b) =>
    a.localeCompare(b, "en", { numeric: true }),
  );
  const traces = groupBy(slots, ({ event }) => event.kind).map((ofKind): Spans => {
    const drawn = groupBy(ofKind, ({ event }) => laneOf(event)).flatMap((lane) =>
      merged(lane, length * RESOLUTION),
    );
    const column = (read: (slot: Slot) => number): Float64Array => Float64Array.from(drawn, read);
    const labels = drawn.map(({ event, start, end, count }) =>
      [
        event.name + (count > 1 ? ` and ${count - 1} more` : ""),
        placeOf(event.origin),
        isTimed ? formatTime(end - start) : "",
      ]
        .filter(Boolean)
        .join(", "),
    );
    return {
      kind: "spans",
      name: KIND_NAMES[ofKind[0].event.kind],
      x: column(({ start }) => start),
      y: column(({ event }) => lanes.indexOf(laneOf(event))),
      widths: column(({ start, end }) => end - start),
      labels,
    };
  });
  return {
    title: "Timeline",
    remarks:
      traces.reduce((sum, { x }) => sum + x.length, 0) < events.length
        ? [remarkOnReduced(events.length, "events", traces, "joining close ones")]
        : [],
    traces,
    x: {
      label: isTimed ? "Milliseconds" : "Order of events (the simulator has no times)",
      range: [0, length],
    },
    y: { ticks: lanes, isReversed: true, range: [-0.5, lanes.length - 0.5] },
  };
}

function memoryPanel({ memory, milliseconds }: Profile, isTimed: boolean): Panel {
  const points = memory.map((sample, at) => [
    isTimed ? sample.milliseconds : Math.max(at - 1, 0),
    sample.bytes / 2 ** 20,
  ]);
  const stretch = Math.ceil(points.length / 1000);
  // Of each stretch, only the highest is drawn.
  const drawn = points
    .filter((_, at) => at % stretch === 0)
    .map(([x], at) => [
      x,
      Math.max(...points.slice(at * stretch, (at + 1) * stretch).map(([, y]) => y)),
    ]);
  drawn.push([
    isTimed ? Math.max(milliseconds, points[points.length - 1][0]) : memory.length - 1,
    points[points.length - 1][1],
  ]);
  const [x, y] = [0, 1].map((side) => Float64Array.from(drawn, (point) => point[side]));
  return {
    title: "Memory in arrays",
    remarks:
      stretch > 1 ? [remarkOnReduced(points.length, "points", [{ y }], "keeping the peaks")] : [],
    traces: [{ kind: "steps", x, y }],
    x: { label: isTimed ? "Milliseconds" : "Order of events" },
    y: { label: "MiB", range: [0, 1.1 * Math.max(...y, 0.1)] },
  };
}

function roofline(profile: Profile): Panel[] {
  const timed = profile.kernels.filter(
    ({ milliseconds, operations }) => milliseconds && operations > 0,
  );
  const limits = timed.length > 0 ? profile.limits : null;
  if (limits === null) {
    return [];
  }
  const kernels = timed.filter(({ device }) => device === limits.device).slice(0, 50);
  const x = Float64Array.from(kernels, ({ operations, bytes }) => operations / Math.max(bytes, 8));
  const y = Float64Array.from(
    kernels,
    ({ operations, milliseconds }) => operations / (milliseconds ?? 0) / 1e6,
  );
  const ridge = limits.operationsPerSecond / limits.bytesPerSecond;
  const roofX = Float64Array.of(
    Math.min(...x, ridge / 10) / 2,
    ridge,
    Math.max(...x, ridge * 10) * 2,
  );
  const roof = roofX.map(
    (intensity) => Math.min(intensity * limits.bytesPerSecond, limits.operationsPerSecond) / 1e9,
  );
  return [
    {
      title: `Roofline of ${limits.device}`,
      remarks: [
        `measured: ${formatNumber(limits.bytesPerSecond / 1e9, 3)} GB/s, ${formatNumber(limits.operationsPerSecond / 1e9, 3)} GFLOP/s`,
        ...remarkOnSome(timed.length - kernels.length, timed.length, "kernels not drawn"),
      ],
      traces: [
        { kind: "points", x, y },
        { kind: "line", x: roofX, y: roof, name: "the machine's limit" },
      ],
      x: { label: "Operations for each byte", isLog: true },
      y: { label: "10⁹ operations a second", isLog: true },
      notes: kernels.slice(0, 3).map(({ origins: [origin], name }, at) => ({
        x: x[at],
        y: y[at],
        text: placeOf(origin ?? null) || name,
      })),
    },
  ];
}

export function profileFigure(profile: Profile): Figure {
  const isTimed = profile.events.every(({ milliseconds }) => milliseconds !== null);
  return new Figure({
    rows: [[timeline(profile, isTimed)], [memoryPanel(profile, isTimed), ...roofline(profile)]],
  });
}
