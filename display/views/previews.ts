/** Small pictures of large arrays. */
import { type NDArray, np } from "../../numeric/index.js";
import { colored, SERIES_COLORS, shareOf } from "../figures/colors.js";
import type { Range } from "../figures/drawing.js";
import { html, type Markup } from "../markup.js";
import { finiteOnly, inBlocks, peaksOf, rangeOf } from "../plots/blocks.js";
import { toHost } from "../plots/devices.js";

const PIXELS = { side: 128, width: 256, height: 64 };
const CHARACTERS = { rows: 12, columns: 24, line: 48 };

/** The picture is a style, so where styles are dropped, its sketch in characters shows instead. */
function picture(source: string, width: number, height: number, sketch: string): Markup {
  return html`<div role="img" aria-label="A preview of the values" style="width:${width}px;height:${height}px;background-image:url('${source}');background-size:100% 100%;image-rendering:pixelated;print-color-adjust:exact"><pre style="display:none"><code>${sketch}</code></pre></div>`;
}

/** `shades` go from the lowest value to the highest. */
function sketchOf(cells: NDArray, most: readonly number[], range: Range, shades: string): string {
  const coarse = peaksOf(
    cells,
    cells.shape.map((length, axis) => Math.ceil(length / most[axis])),
  );
  const columns = coarse.size / (cells.ndim === 1 ? 1 : coarse.shape[0]);
  return Array.from(toHost(coarse), (value, at) => {
    const shade = shades[Math.round(shareOf(value, range) * (shades.length - 1))] ?? " ";
    return at > 0 && at % columns === 0 ? `\n${shade}` : shade;
  }).join("");
}

export function matrixPreview(matrix: NDArray): Markup {
  const cells = peaksOf(
    matrix,
    matrix.shape.map((length) => Math.ceil(length / PIXELS.side)),
  );
  const values = toHost(cells);
  const range = rangeOf(values);
  const source = colored(
    values.map((value) => shareOf(value, range)),
    cells.shape[1],
    "viridis",
  );
  const [height, width] = matrix.shape.map((length) =>
    Math.max(Math.round((PIXELS.side * length) / Math.max(...matrix.shape)), 32),
  );
  const sketch = sketchOf(cells, [CHARACTERS.rows, CHARACTERS.columns], range, "·░▒▓█");
  return picture(source, width, height, sketch);
}

/** The band between the lowest and the highest value of each stretch. */
export function vectorPreview(vector: NDArray): Markup {
  const { width, height } = PIXELS;
  const bands = (["min", "max"] as const).map((method) =>
    inBlocks(finiteOnly(vector), [Math.ceil(vector.size / width)], method),
  );
  const [low, high] = bands.map(toHost);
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
  const source = `data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")}`;
  const both = np.stack(bands, 1).ravel();
  return picture(source, width, height, sketchOf(both, [CHARACTERS.line], range, "▁▂▃▄▅▆▇█"));
}
