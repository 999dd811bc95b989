/** The subcommands of `warpbook`. */
import { parseArgs } from "node:util";
import { run } from "../batch/run.js";
import { setUp } from "../setup/setup.js";
import { doctor } from "./doctor.js";
import { install } from "./install.js";
import { lab } from "./lab.js";

const USAGE = `Usage: warpbook COMMAND

  setup [--mpi] [--dev]  Fetch and build what is missing, and with the flags what ranks or the tests need
  lab [--tour] [FLAGS]   Start JupyterLab with the kernel; other flags go to JupyterLab
  run FILE… [OPTIONS]    Execute .ipynb notebooks or .ts scripts
      --to FORMAT        notebook, html, markdown, latex or pdf
      --output PATH      The result's file, or a folder for the results
      --timeout SECONDS  The most that a cell may take
      --device NAME      cpu, cuda or sim
      -p NAME=VALUE      Override a variable of the cell tagged "parameters"
      --restricted       Confine the code, which may be a stranger's
  install [--user | --sys-prefix | --prefix DIR]
                         Register the kernels with your own Jupyter
  doctor                 Say what was found, and how to mend what was not`;

async function setup(parameters: string[]): Promise<number> {
  const { values } = parseArgs({
    args: parameters,
    options: { dev: { type: "boolean" }, mpi: { type: "boolean" } },
  });
  await setUp({ development: values.dev, mpi: values.mpi });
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
