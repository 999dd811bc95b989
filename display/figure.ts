import type { NDArray } from "../numeric/core/ndarray.js";
import { readBytes } from "../numeric/core/transfer.js";
import { type Bundle, RENDER } from "./bundle.js";
import { thinned } from "./thinning.js";

export interface Labels {
  title?: string;
  xlabel?: string;
  ylabel?: string;
}

export interface Series {
  readonly x: NDArray<"float64">;
  readonly y: NDArray<"float64">;
}

/** plotly.js reads a few HTML tags in labels, and entities as the characters that they name. */
function label(text: string | undefined): { title?: { text: string } } {
  if (text === undefined) {
    return {};
  }
  return {
    title: { text: text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;") },
  };
}

function typedArray(values: NDArray): { dtype: "f8"; bdata: string } {
  return { dtype: "f8", bdata: Buffer.from(readBytes(values)).toString("base64") };
}

/** A plot. It shows as a cell's last value, as a statement of its own, or through `display`. */
export class Figure {
  /** The numbers of each line, in full. */
  readonly series: readonly Series[];
  readonly #labels: Labels;

  /** @internal */
  constructor(series: readonly Series[], labels: Labels) {
    this.series = series;
    this.#labels = labels;
  }

  /** @internal */
  [RENDER](): Bundle {
    const { title, xlabel, ylabel } = this.#labels;
    const data = this.series.map(thinned).map(({ x, y }) => ({
      type: "scatter",
      mode: x.size === 1 ? "markers" : "lines",
      x: typedArray(x),
      y: typedArray(y),
      line: { width: 1.5 },
    }));
    const layout = {
      ...label(title),
      xaxis: label(xlabel),
      yaxis: label(ylabel),
      margin: { t: title === undefined ? 30 : 60, r: 30, b: 50, l: 70 },
    };
    return { "application/vnd.plotly.v1+json": { data, layout } };
  }

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    const points = this.series.reduce((total, { x }) => total + x.size, 0);
    const title = this.#labels.title === undefined ? "" : ` ${JSON.stringify(this.#labels.title)}`;
    return `<Figure${title}: ${this.series.length} series, ${points} points>`;
  }
}
