/** Runs recorded cells in a build's session, and compares what they show. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const FIGURE = "application/vnd.plotly.v1+json";
/** The wording around these may change. */
const VALUES =
  /\b(?:figure|true|false|nan|inf|bool|(?:u?int|b?float|complex)\d+)\b|-?\d+\.?\d*(?:e[-+]?\d+)?/gi;

const joined = (text) => [text ?? ""].flat().join("");

/** The text of outputs, in a session's form or a notebook's. A figure is just the word. */
function textOf(outputs) {
  const parts = outputs.map(({ name, text, data }) =>
    name === "stdout"
      ? joined(text)
      : data?.[FIGURE]
        ? "figure\n"
        : data
          ? `${joined(data["text/plain"])}\n`
          : "",
  );
  return parts.join("");
}

/** The code of each cell of a notebook, and the text of the outputs that it holds. */
export const cellsOf = (notebook) =>
  notebook.cells
    .filter((cell) => cell.cell_type === "code")
    .map(({ source, outputs }) => ({ code: joined(source), text: textOf(outputs) }));

/** Gives `work` a function that runs a cell, in the current folder. */
export async function withSession(root, work) {
  const { Session } = await import(pathToFileURL(join(root, "dist/kernel-server/session.js")));
  const session = new Session();
  let count = 0;
  try {
    return await work(async (code) => {
      const outputs = [];
      const failure = await session.execute(code, `In[${++count}]`, (output) =>
        outputs.push(output),
      );
      // Times differ from run to run.
      const kept = /^%%time\b/.test(code)
        ? outputs.filter(({ kind }) => kind === "result")
        : outputs;
      return { error: failure?.message, all: textOf(outputs), text: textOf(kept) };
    });
  } finally {
    await session.close();
  }
}

/** The first value of `before` that `after` lacks, taking both in order. More may be shown. */
export function lostValue(before, after) {
  const shown = after.match(VALUES) ?? [];
  let next = 0;
  return before.match(VALUES)?.find((old) => {
    // The last of eight printed digits can depend on the processor.
    const allowance = /[.e]/.test(old) ? 2e-7 * Math.abs(old) : -1;
    const matches = (value, at) =>
      at >= next && (value === old || Math.abs(value - old) <= allowance);
    next = shown.findIndex(matches) + 1;
    return next === 0;
  });
}

/** A cell has the `text` that it once showed, or a `pattern` for it. */
export async function cellBreaks(run, cells) {
  const breaks = [];
  await run("%reset");
  for (const cell of cells) {
    const { error, all, text } = await run(cell.code);
    const lost = lostValue(cell.text ?? "", text);
    if (error !== undefined) {
      breaks.push(`${cell.code}\nfails: ${error}`);
    } else if (lost !== undefined || !new RegExp(cell.pattern ?? "").test(all)) {
      breaks.push(`${cell.code}\ndoes not show ${lost ?? cell.pattern}, but:\n${all}`);
    }
  }
  return breaks;
}
