/** `warpbook run`: executes a notebook or a script without a browser. */
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, extname, resolve } from "node:path";
import { parseArgs, stripVTControlCharacters } from "node:util";
import type { Sink } from "../kernel-server/sandbox/messages.js";
import { Session } from "../kernel-server/session.js";
import { PYTHON } from "./dependencies.js";
import { runInForeground } from "./programs.js";
import { setUp, toolEnvironment } from "./setup.js";

const print: Sink = (output) => {
  if (output.kind === "stream") {
    process[output.name].write(output.text);
  } else {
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

/** The result goes to NAME.nbconvert.ipynb, and the input stays as it is. */
function runNotebook(path: string): Promise<number> {
  const flags = ["--to", "notebook", "--execute", "--ExecutePreprocessor.kernel_name=warpbook"];
  // nbconvert takes its argument as a pattern.
  const literal = path.replace(/[[*?]/g, "[$&]");
  return runInForeground(PYTHON, ["-m", "nbconvert", ...flags, literal], {
    env: toolEnvironment(),
  });
}

export async function run(parameters: string[]): Promise<number> {
  const { positionals } = parseArgs({ args: parameters, allowPositionals: true });
  const [file] = positionals;
  if (positionals.length !== 1 || ![".ipynb", ".ts"].includes(extname(file))) {
    throw new Error("run takes one file: a .ipynb notebook or a .ts script");
  }
  if (!existsSync(file)) {
    throw new Error(`there is no file ${file}`);
  }
  await setUp();
  return extname(file) === ".ts" ? runScript(resolve(file)) : runNotebook(resolve(file));
}
