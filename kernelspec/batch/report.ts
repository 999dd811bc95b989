/** Makes the figures of an executed notebook interactive in nbconvert's HTML, with no network. */
import { liveFigure, plotlyScript } from "../../display/figures/page.js";
import { PLOTLY_TYPE } from "../../display/figures/plotly.js";

interface Notebook {
  cells: { outputs?: { data?: Record<string, unknown> }[] }[];
}

/** nbconvert prefers HTML to SVG, so each figure gets some. Only the first carries plotly.js. */
export function withLiveFigures(text: string): string {
  const notebook = JSON.parse(text) as Notebook;
  const figures = notebook.cells.flatMap(({ outputs = [] }) =>
    outputs.flatMap(({ data }) => (data?.[PLOTLY_TYPE] ? [data] : [])),
  );
  figures.forEach((data, at) => {
    const svg = [data["image/svg+xml"] ?? ""].flat().join("");
    data["text/html"] = `${at === 0 ? plotlyScript() : ""}${liveFigure(data[PLOTLY_TYPE], svg)}`;
  });
  return JSON.stringify(notebook);
}
