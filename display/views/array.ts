/** An array as a line of facts, a table of its corners and, if it is large, a preview. */

import { formatBytes } from "../../numeric/core/bytes.js";
import { withoutRepeats } from "../../numeric/core/layout.js";
import { formatShape } from "../../numeric/core/shape.js";
import { clusterOf } from "../../numeric/distributed/backend.js";
import type { Distribution } from "../../numeric/distributed/distributions.js";
import { spellRegion, toPartition } from "../../numeric/distributed/distributions.js";
import { volumeOf } from "../../numeric/distributed/regions.js";
import { type NDArray, np } from "../../numeric/index.js";
import { edgesOf, represent, wordsOf } from "../../numeric/printing/format.js";
import { colored, SERIES_COLORS, shareOf } from "../figures/colors.js";
import {
  block,
  code,
  formatCount,
  formatNumber,
  html,
  type Markup,
  MUTED,
  table,
} from "../markup.js";
import { finiteOnly, inBlocks, peaksOf, rangeOf } from "../plots/blocks.js";
import { beside, toHost } from "../plots/devices.js";
import type { Bundle } from "../rendering.js";

/** An axis that is longer is cut to its edges. */
const LONGEST_SHOWN = 12;
const EDGE = 3;
const PREVIEW = { side: 128, width: 256, height: 64 };

/** The positions shown along an axis, with null for the gap. */
function shownOf(length: number): (number | null)[] {
  const from = (start: number, count: number): number[] =>
    Array.from({ length: count }, (_, at) => start + at);
  return length > LONGEST_SHOWN
    ? [...from(0, EDGE), null, ...from(length - EDGE, EDGE)]
    : from(0, length);
}

function corners(matrix: NDArray, hasRows: boolean): Markup {
  const isCut = matrix.shape.map((length) => length > LONGEST_SHOWN);
  const words = wordsOf(edgesOf(matrix, isCut, EDGE), 2);
  const [rows, columns] = matrix.shape.map(shownOf);
  const heading = (position: number | null): Markup =>
    html`<th style="padding:1px 8px;text-align:right;font-weight:normal;color:${MUTED}">${position ?? ""}</th>`;
  let next = 0;
  const body = rows.map((row) => {
    const cells = columns.map(
      (column) =>
        html`<td style="padding:1px 8px;text-align:right;white-space:pre">${row === null ? "⋮" : column === null ? "…" : words[next++]}</td>`,
    );
    return html`<tr>${hasRows ? heading(row) : ""}${cells}</tr>`;
  });
  return html`<table style="margin:2px 0;font-family:monospace;table-layout:auto"><thead><tr>${hasRows ? heading(null) : ""}${columns.map(heading)}</tr></thead><tbody>${body}</tbody></table>`;
}

function matrixPreview(matrix: NDArray): Markup {
  const cells = peaksOf(
    matrix,
    matrix.shape.map((length) => Math.ceil(length / PREVIEW.side)),
  );
  const values = toHost(cells);
  const range = rangeOf(values);
  const source = colored(
    values.map((value) => shareOf(value, range)),
    cells.shape[1],
    "viridis",
  );
  const [height, width] = matrix.shape.map((length) =>
    Math.max(Math.round((PREVIEW.side * length) / Math.max(...matrix.shape)), 32),
  );
  return html`<img alt="A preview of the values" src="${source}" style="width:${width}px;height:${height}px;margin:0;image-rendering:pixelated">`;
}

/** The band between the lowest and the highest value of each stretch. */
function vectorPreview(vector: NDArray): Markup {
  const { width, height } = PREVIEW;
  const [low, high] = (["min", "max"] as const).map((method) =>
    toHost(inBlocks(finiteOnly(vector), [Math.ceil(vector.size / width)], method)),
  );
  const range = rangeOf(Float64Array.of(...low, ...high));
  const point = (values: Float64Array, at: number): string =>
    `${(((at + 0.5) * width) / low.length).toFixed(1)} ${(height - 2 - shareOf(values[at], range) * (height - 4)).toFixed(1)}`;
  const path = [...low.keys()]
    .map((at) =>
      Number.isNaN(low[at])
        ? ""
        : `${at === 0 || Number.isNaN(low[at - 1]) ? "M" : "L"}${point(low, at)}L${point(high, at)}`,
    )
    .join("");
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}"><path d="${path}" fill="none" stroke="${SERIES_COLORS[0]}" stroke-width="1.3" stroke-linejoin="round" stroke-linecap="round"/></svg>`;
  return html`<img alt="A preview of the values" style="margin:0" src="data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")}">`;
}

/** A broadcast array is summed up from its distinct elements, however often they repeat. */
function distinct(array: NDArray): NDArray {
  const once = array.viewAs(withoutRepeats(array.layout));
  return array.dtype.kind === "c" ? np.abs(once) : once;
}

function preview(array: NDArray, matrix: NDArray): Markup {
  const values = distinct(array);
  const [low, high] = [np.nanmin(values), np.nanmax(values)].map((end) =>
    values.dtype.kind === "f" ? formatNumber(Number(end), 6) : String(end),
  );
  const missing =
    values.dtype.kind === "f"
      ? `, ${formatCount(Number(np.isnan(values).sum()) * (array.size / values.size))} NaN`
      : "";
  const slice = distinct(matrix);
  const picture =
    Math.min(...slice.shape) === 1 && Math.min(...matrix.shape) === 1
      ? vectorPreview(slice.ravel())
      : matrixPreview(slice);
  return html`<div style="margin:4px 0">${picture}<div style="color:${MUTED};font-size:90%">${array.dtype.kind === "c" ? "magnitude " : ""}${low} to ${high}${missing}</div></div>`;
}

const MOST_RANKS_SHOWN = 16;

function partitionTable(
  array: NDArray,
  distribution: Distribution,
  hosts: readonly string[],
): Markup {
  const { regions } = toPartition(distribution, array.layout.shape, hosts.length);
  const largest = Math.max(...regions.map(volumeOf), 1);
  const ranks = [...regions.keys()].slice(0, MOST_RANKS_SHOWN);
  const bar = (rank: number): Markup =>
    html`<div style="height:8px;width:${(60 * volumeOf(regions[rank])) / largest}px;margin-top:4px;background:${SERIES_COLORS[rank % SERIES_COLORS.length]}"></div>`;
  return html`<div>${table(ranks, [
    { title: "rank", cell: (rank) => rank },
    { title: "host", cell: (rank) => hosts[rank], isText: true },
    {
      title: "holds",
      cell: (rank) =>
        volumeOf(regions[rank]) === 0 ? "nothing" : code(spellRegion(regions[rank])),
      isText: true,
    },
    { title: "size", cell: (rank) => formatBytes(volumeOf(regions[rank]) * array.itemsize) },
    { title: "", cell: bar },
  ])}${hosts.length > ranks.length ? `and ${hosts.length - ranks.length} more` : ""}</div>`;
}

export function arrayBundle(array: NDArray): Bundle {
  const { shape, dtype, device, nbytes, ndim, size } = array;
  return beside([array], () => {
    const leading = new Array<number>(Math.max(ndim - 2, 0)).fill(0);
    const { distribution } = array;
    const hosts = clusterOf(array)?.hosts ?? [];
    const spread = `on ${hosts.length} ${hosts.length === 1 ? "rank" : "ranks"}`;
    const facts = [
      formatShape(shape),
      dtype.name,
      device,
      formatBytes(nbytes),
      ...(distribution === null ? [] : [`${distribution.name} ${spread}`]),
      ...(leading.length > 0 && size > 0 ? [`showing [${[...leading, ":", ":"].join(", ")}]`] : []),
    ];
    const parts = [];
    if (size > 0) {
      const matrix: NDArray =
        ndim < 2 ? array.get(`${"None, ".repeat(2 - ndim)}...`) : array.get(...leading, "...");
      parts.push(corners(matrix, ndim > 1));
      if (Math.max(...matrix.shape) > LONGEST_SHOWN || size > 1000) {
        parts.push(preview(array, matrix));
      }
    }
    if (distribution !== null) {
      parts.push(partitionTable(array, distribution, hosts));
    }
    const heading = html`<div style="color:${MUTED};font-family:monospace">array ${facts.join(" · ")}</div>`;
    const content = html`<div style="display:flex;flex-wrap:wrap;gap:0 20px;align-items:center">${parts}</div>`;
    // The table of a stack is only its first matrix, so a small one is also written out.
    const whole =
      leading.length > 0 && size > 0 && size <= 1000
        ? html`<details><summary>All of it</summary><pre>${represent(array)}</pre></details>`
        : "";
    return {
      "text/plain": represent(array) + (distribution === null ? "" : `\n${distribution} ${spread}`),
      "text/html": block(heading, content, whole),
    };
  });
}
