/** `warpbook run`: executes a notebook or a script without a browser. */
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, extname, join, resolve } from "node:path";
import { parseArgs, stripVTControlCharacters } from "node:util";
import type { Sink } from "../kernel-server/sandbox/messages.js";
import { Session } from "../kernel-server/session.js";
import { PYTHON } from "./dependencies.js";
import { runInForeground } from "./programs.js";
import { withLiveFigures } from "./report.js";
import { setUp, toolEnvironment } from "./setup.js";

const FORMATS = ["notebook", "html", "markdown", "latex", "pdf"];

const print: Sink = (output) => {
  if (output.kind === "stream") {
    process[output.name].write(output.text);
  } else if (output.kind === "notice") {
    process.stderr.write(output.text);
  } else if (output.kind === "display" || output.kind === "result") {
    console.log(output.data["text/plain"]);
  }
};

/** Like a notebook, a script finds its files and imports beside itself. */
async function runScript(path: string): Promise<number> {
  const code = readFileSync(path, "utf8").replace(/^\ufeff?(#!.*)?/, "");
  process.chdir(dirname(path));
  const session = new Session();
  const interrupt = (): void => session.interrupt();
  process.on("SIGINT", interrupt);
  const failure = await session.execute(code, basename(path), print);
  process.off("SIGINT", interrupt);
  if (failure === null) {
    await session.drain();
  } else {
    const traceback = failure.traceback.join("\n");
    console.error(process.stderr.isTTY ? traceback : stripVTControlCharacters(traceback));
  }
  await session.close();
  return failure === null ? 0 : 1;
}

function nbconvert(
  path: string,
  flags: string[],
  variables: NodeJS.ProcessEnv = {},
): Promise<number> {
  // nbconvert takes its argument as a pattern.
  const literal = path.replace(/[[*?]/g, "[$&]");
  return runInForeground(PYTHON, ["-m", "nbconvert", ...flags, literal], {
    env: { ...toolEnvironment(), ...variables },
  });
}

/** The result goes beside the notebook, which stays as it is. */
async function runNotebook(path: string, format: string): Promise<number> {
  const execute = ["--execute", "--ExecutePreprocessor.kernel_name=warpbook"];
  if (format !== "html") {
    return nbconvert(
      path,
      ["--to", format, ...execute],
      /pdf|latex/.test(format) ? { WARPBOOK_PLOT_PNG: "1" } : {},
    );
  }
  const folder = mkdtempSync(join(tmpdir(), "warpbook-"));
  try {
    const executed = join(folder, basename(path));
    const status = await nbconvert(path, ["--to", "notebook", ...execute, "--output-dir", folder]);
    if (status !== 0) {
      return status;
    }
    writeFileSync(executed, withLiveFigures(readFileSync(executed, "utf8")));
    return await nbconvert(executed, ["--to", "html", "--output-dir", dirname(path)]);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export async function run(parameters: string[]): Promise<number> {
  const { positionals, values } = parseArgs({
    args: parameters,
    allowPositionals: true,
    options: { to: { type: "string" } },
  });
  const [file] = positionals;
  if (positionals.length !== 1 || ![".ipynb", ".ts"].includes(extname(file))) {
    throw new Error("run takes one file: a .ipynb notebook or a .ts script");
  }
  if (values.to !== undefined && (extname(file) === ".ts" || !FORMATS.includes(values.to))) {
    throw new Error(`--to is for a notebook, and takes one of ${FORMATS.join(", ")}`);
  }
  if (!existsSync(file)) {
    throw new Error(`there is no file ${file}`);
  }
  await setUp();
  return extname(file) === ".ts"
    ? runScript(resolve(file))
    : runNotebook(resolve(file), values.to ?? "notebook");
}
