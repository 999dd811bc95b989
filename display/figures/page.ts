/** HTML that draws a plotly figure with no network, and shows its SVG where no script runs. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { html, Markup } from "../markup.js";

/** Nothing in a script may look like its end tag, or like the start of a comment. */
function script(source: string): Markup {
  return new Markup(`<script>${source.replace(/<(\/script|!--)/gi, "\\x3c$1")}</script>`);
}

/** The page may have a module loader, which must not take plotly.js for itself. */
export function plotlyScript(): Markup {
  const source = readFileSync(createRequire(import.meta.url).resolve("plotly.js-dist-min"), "utf8");
  return script(`(function (define, module) {${source}\n}).call(window);`);
}

/** It must come after `plotlyScript` in the page. */
export function liveFigure(figure: unknown, svg: string): Markup {
  const draw = `{
  const place = document.currentScript.previousElementSibling;
  const figure = JSON.parse(${JSON.stringify(JSON.stringify(figure)).replaceAll("<", "\\u003c")});
  place.replaceChildren();
  Plotly.newPlot(place, { ...figure, config: { ...figure.config, responsive: true } });
}`;
  return html`<div><img style="max-width:100%" alt="A figure" src="data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")}"></div>${script(draw)}`;
}

export function pageOf(title: string, figure: unknown, svg: string): string {
  return String(html`<!doctype html>
<html><head><meta charset="utf-8"><title>${title}</title>${plotlyScript()}</head>
<body>${liveFigure(figure, svg)}</body></html>
`);
}
