/** The subcommands of `warpbook`. */
import { parseArgs } from "node:util";
import { doctor } from "./doctor.js";
import { install } from "./install.js";
import { lab } from "./lab.js";
import { run } from "./run.js";
import { setUp } from "./setup.js";

const USAGE = `Usage: warpbook COMMAND

  setup [--dev]          Fetch and build what is missing; --dev adds what the tests need
  lab [--tour] [FLAGS]   Start JupyterLab with the kernel; other flags go to JupyterLab
  run FILE [--to FORMAT] Execute a .ipynb notebook or a .ts script; --to html makes a report
  install [--user | --sys-prefix | --prefix DIR]
                         Register the kernel with your own Jupyter
  doctor                 Say what was found, and how to mend what was not`;

async function setup(parameters: string[]): Promise<number> {
  const { values } = parseArgs({ args: parameters, options: { dev: { type: "boolean" } } });
  await setUp({ development: values.dev });
  console.error("warpbook: ready");
  return 0;
}

const COMMANDS = new Map<string, (parameters: string[]) => number | Promise<number>>(
  Object.entries({ setup, lab, run, install, doctor }),
);

/** Resolves to the exit code. */
export async function main([name, ...parameters]: string[]): Promise<number> {
  const command = COMMANDS.get(name);
  const wantsHelp = (words: string[]): boolean => words.includes("--help") || words.includes("-h");
  if (name === "help" || wantsHelp([name]) || (command !== lab && wantsHelp(parameters))) {
    console.log(USAGE);
    return 0;
  }
  if (command === undefined) {
    console.error(
      name === undefined ? USAGE : `warpbook: unknown command ${JSON.stringify(name)}\n\n${USAGE}`,
    );
    return 2;
  }
  return command(parameters);
}
