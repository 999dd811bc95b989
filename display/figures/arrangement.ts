/** Where each panel goes, in pixels of a figure of the usual width. */
import { SERIES_COLORS } from "./colors.js";
import { type Drawing, isField, nameOf, type Panel, type Trace } from "./drawing.js";

export const WIDTH = 800;
export const REMARK_LINE = 14;

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

export interface Placed {
  readonly panel: Panel;
  /** The area inside the axes. */
  readonly box: Box;
  /** The panel's remarks, in lines that fit above it. */
  readonly remarks: readonly string[];
  /** How far above the box the title's foot is. */
  readonly titleRise: number;
}

export interface Arrangement {
  readonly panels: readonly Placed[];
  readonly height: number;
  /** The names for a legend along the bottom. */
  readonly names: readonly string[];
  colorOf(trace: Trace, position: number): string;
}

function remarkLines({ remarks = [], traces }: Panel, width: number): string[] {
  const characters = Math.floor((width - (traces.some(isField) ? 100 : 34)) / 6);
  const line = new RegExp(`\\S.{0,${characters - 1}}(?= |$)|\\S{${characters}}`, "g");
  return remarks.flatMap((remark) => remark.match(line) ?? []);
}

export function arrange({ rows, title }: Drawing): Arrangement {
  const usual = rows.length === 1 ? (rows[0].length === 1 ? 380 : 330) : 270;
  const remarks = rows.map((row) => row.map((panel) => remarkLines(panel, WIDTH / row.length)));
  // The usual margin has room for one line.
  const rises = remarks.map(
    (row) => REMARK_LINE * (Math.max(1, ...row.map(({ length }) => length)) - 1),
  );
  // A timeline needs only room for its lanes.
  const heights = rows.map(
    ([{ traces, y }], down) =>
      rises[down] + (traces[0]?.kind === "spans" ? 110 + 36 * (y.ticks?.length ?? 1) : usual),
  );
  const topOf = (row: number): number =>
    heights.slice(0, row).reduce((sum, height) => sum + height, title === undefined ? 0 : 32);
  const panels = rows.flatMap((row, down) =>
    row.map((panel, across) => {
      const width = WIDTH / row.length;
      const longestTick = Math.max(0, ...(panel.y.ticks ?? []).map((tick) => tick.length));
      const left = Math.min(Math.max(70, 7 * longestTick + 16), width / 2);
      const right = panel.traces.some(isField) ? 90 : 24;
      const top = rises[down] + (row.some((other) => other.title !== undefined) ? 44 : 26);
      return {
        panel,
        remarks: remarks[down][across],
        titleRise: REMARK_LINE + rises[down],
        box: {
          left: across * width + left,
          top: topOf(down) + top,
          width: width - left - right,
          height: heights[down] - top - 50,
        },
      };
    }),
  );
  const names = [
    ...new Set(rows.flat().flatMap(({ traces }) => traces.flatMap((trace) => nameOf(trace) ?? []))),
  ];
  const legendLines = Math.ceil(
    names.reduce((pixels, name) => pixels + 7 * name.length + 50, 0) / WIDTH,
  );
  return {
    panels,
    height: topOf(rows.length) + 26 * legendLines,
    names,
    // One name has one colour in every panel.
    colorOf(trace, position) {
      const name = nameOf(trace);
      return (
        ("look" in trace ? trace.look?.color : undefined) ??
        SERIES_COLORS[(name === undefined ? position : names.indexOf(name)) % SERIES_COLORS.length]
      );
    },
  };
}
