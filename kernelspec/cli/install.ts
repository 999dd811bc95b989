/** `warpbook install`: registers the kernel with the user's own Jupyter. */

import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { basename, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { obstacleToConfinement } from "../../kernel-server/confinement/confinement.js";
import { writeKernelSpecs } from "../setup/kernel-spec.js";
import { outputOf } from "../setup/programs.js";
import { setUp } from "../setup/setup.js";

function userDataFolder(): string {
  const { JUPYTER_DATA_DIR, XDG_DATA_HOME } = process.env;
  const usual =
    process.platform === "darwin"
      ? join(homedir(), "Library", "Jupyter")
      : join(XDG_DATA_HOME || join(homedir(), ".local", "share"), "jupyter");
  return JUPYTER_DATA_DIR || outputOf("jupyter", ["--data-dir"]) || usual;
}

function activePrefix(): string {
  const report = ["-c", "import sys; print(sys.prefix)"];
  const prefix = outputOf("python3", report) ?? outputOf("python", report);
  if (prefix === null) {
    throw new Error(
      "--sys-prefix needs a Python on the PATH; activate its environment, or use --prefix",
    );
  }
  return prefix;
}

function reportExtensions(installedIn: string): void {
  const paths = outputOf("jupyter", ["--paths", "--json"]);
  if (paths === null) {
    console.log(
      "There is no `jupyter` on the PATH to check for plots. `warpbook lab` brings its own.",
    );
    return;
  }
  const folders: string[] = [installedIn, ...JSON.parse(paths).data];
  const lacks = (name: string): boolean =>
    !folders.some((folder) => existsSync(join(folder, "labextensions", name)));
  if (lacks("jupyterlab-plotly")) {
    console.log(
      'Your Jupyter lacks the plotly extension, so plots will be still pictures. Add it: pip install "plotly>=6.1"',
    );
  }
  if (lacks("@jupyter-widgets/jupyterlab-manager")) {
    console.log(
      "Your Jupyter lacks the widgets extension, so interact() will have no controls. Add it: pip install jupyterlab_widgets",
    );
  }
}

export async function install(parameters: string[]): Promise<number> {
  const { values } = parseArgs({
    args: parameters,
    options: {
      user: { type: "boolean" },
      "sys-prefix": { type: "boolean" },
      prefix: { type: "string" },
    },
  });
  if (Object.keys(values).length > 1) {
    throw new Error("give only one of --user, --sys-prefix and --prefix");
  }
  const prefix = values["sys-prefix"] ? activePrefix() : values.prefix;
  const dataFolder = prefix === undefined ? userDataFolder() : resolve(prefix, "share", "jupyter");
  await setUp();
  const folders = writeKernelSpecs(dataFolder);
  for (const folder of folders) {
    console.log(`Installed the kernel ${basename(folder)} in ${folder}`);
  }
  if (folders.length === 1) {
    console.log(`The kernel warpbook-restricted was left out: ${obstacleToConfinement()}`);
  }
  reportExtensions(dataFolder);
  return 0;
}
