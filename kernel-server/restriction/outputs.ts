/** Makes a stranger's output harmless. JupyterLab runs a live kernel's scripts with its user's rights. */

import { createRequire } from "node:module";
import type sanitizeHtml from "sanitize-html";
import type { Output } from "../sandbox/messages.js";

/** JupyterLab shows SVG as an image, and cleans Markdown itself. */
const PASSIVE =
  /^(?:text\/(?:plain|markdown|latex)|image\/(?:png|jpeg|gif|svg\+xml)|application\/(?:json|vnd\.plotly\.v1\+json))$/;

function withoutScripts(markup: string): string {
  const sanitize: typeof sanitizeHtml = createRequire(import.meta.url)("sanitize-html");
  return sanitize(markup, {
    allowedTags: [...sanitize.defaults.allowedTags, "img", "details", "summary", "svg", "path"],
    allowedAttributes: {
      "*": ["style", "class", "title", "width", "height", "colspan", "rowspan", "open"],
      img: ["src", "alt"],
      svg: ["viewbox", "preserveaspectratio", "role"],
      path: ["d", "fill", "fill-opacity", "stroke", "stroke-width", "vector-effect"],
    },
    allowedSchemes: ["data"],
    allowProtocolRelative: false,
    parseStyleAttributes: false,
  });
}

/** Null for an output that is not passed on, as a comm's messages are not. */
export function harmless(output: Output): Output | null {
  switch (output.kind) {
    case "stream":
      return {
        kind: "stream",
        name: output.name === "stderr" ? "stderr" : "stdout",
        text: String(output.text),
      };
    case "notice":
      return { kind: "notice", text: String(output.text) };
    case "clear":
      return { kind: "clear", wait: output.wait === true };
    case "display":
    case "update":
    case "result": {
      const kept = Object.entries(output.data).flatMap(([type, content]) =>
        type === "text/html"
          ? [[type, withoutScripts(String(content))]]
          : PASSIVE.test(type)
            ? [[type, type.endsWith("json") ? content : String(content)]]
            : [],
      );
      return {
        kind: output.kind,
        data: Object.fromEntries(kept),
        id: output.id === undefined ? undefined : String(output.id),
      };
    }
    default:
      return null;
  }
}
