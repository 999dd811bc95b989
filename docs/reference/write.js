/** Writes the pages in this folder from the doc comments. `npm run docs` runs it. */

import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { readReference } from "./read.js";

const LEGEND =
  "Generated from the doc comments by `npm run docs`. A `?` marks an optional parameter, and braces hold\n" +
  "those that go by name only. `→` gives the result, where `scalar` is a plain number, boolean or complex number.";

function pageOf(name) {
  const [owner, ...path] = name.split(".");
  return owner === "Generator" ? "np.random" : path.length > 1 ? `${owner}.${path[0]}` : owner;
}

function section(entry, entries) {
  const { name, symbol, calls, options, summary, examples } = entry;
  const original = entries.find(
    (other) => other.symbol === symbol && other.name.endsWith(`.${symbol.name}`),
  );
  if (original !== undefined && original !== entry) {
    return `## ${name}\n\nThe same as \`${original.name}\`.`;
  }
  const code = (lines, language = "ts") =>
    lines.length > 0 && `\`\`\`${language}\n${lines.join("\n")}\n\`\`\``;
  const notes = [...options]
    .filter(([, note]) => note)
    .map(([key, note]) => `- \`${key}\`: ${note}`);
  const keys = options.size > 0 && `By name: \`${[...options.keys()].join("`, `")}\`.`;
  return [`## ${name}`, summary, code(calls, "text"), keys, notes.join("\n"), code(examples)]
    .filter(Boolean)
    .join("\n\n");
}

/** The text of each page, by its file's name. */
export function pagesOf(entries) {
  const titles = [...new Set(entries.map(({ name }) => pageOf(name)))].sort();
  const links = titles.map((title) => `[${title}](${title}.md)`).join(" · ");
  return Object.fromEntries(
    titles.map((title) => {
      const sections = entries
        .filter(({ name }) => pageOf(name) === title)
        .map((entry) => section(entry, entries));
      const heading = `# ${title}\n\n${links}\n\n${LEGEND}`;
      return [`${title}.md`, `${[heading, ...sections].join("\n\n")}\n`];
    }),
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const [file, text] of Object.entries(pagesOf(readReference()))) {
    writeFileSync(new URL(file, import.meta.url), text);
  }
}
