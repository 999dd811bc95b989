/** Starts the real `warpbook` command, with Jupyter's own files kept in a scratch folder. */
import { spawn, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, vi } from "vitest";
import { ROOT } from "../../dist/kernelspec/stamps.js";

const COMMAND = join(ROOT, "kernelspec", "warpbook.js");

export function isolated(folder) {
  const names = [
    "JUPYTER_CONFIG_DIR",
    "JUPYTER_DATA_DIR",
    "JUPYTER_RUNTIME_DIR",
    "JUPYTERLAB_SETTINGS_DIR",
    "JUPYTERLAB_WORKSPACES_DIR",
  ];
  return Object.fromEntries(names.map((name) => [name, join(folder, name)]));
}

export function warpbook(folder, parameters, variables = {}) {
  const env = { ...process.env, ...isolated(folder), ...variables };
  return spawnSync(process.execPath, [COMMAND, ...parameters], {
    cwd: folder,
    env,
    encoding: "utf8",
  });
}

/** Returns a function that waits for the server, on this machine's loopback, and gives its details. */
export function startLab(folder) {
  const env = { ...process.env, ...isolated(folder) };
  const flags = [
    "lab",
    "--no-browser",
    "--ip=127.0.0.1",
    "--port=0",
    "--expose-app-in-browser",
    "--ZMQChannelsWebsocketConnection.limit_rate=False",
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
  ];
  const child = spawn(process.execPath, [COMMAND, ...flags], { cwd: folder, env, stdio: "ignore" });
  afterAll(() => new Promise((resolve) => child.on("exit", resolve).kill()));
  const details = async () => {
    const name = readdirSync(env.JUPYTER_RUNTIME_DIR).find((file) =>
      /^jpserver-.*json$/.test(file),
    );
    const found = JSON.parse(readFileSync(join(env.JUPYTER_RUNTIME_DIR, name), "utf8"));
    await fetch(`${found.url}api`);
    return found;
  };
  return () => vi.waitFor(details, { timeout: 300_000, interval: 200 });
}

export function notebookOf(...cells) {
  return JSON.stringify({
    nbformat: 4,
    nbformat_minor: 5,
    metadata: {
      kernelspec: { name: "warpbook", display_name: "Warpbook", language: "typescript" },
    },
    cells: cells.map((source, at) => ({
      id: `c${at}`,
      cell_type: "code",
      source,
      metadata: {},
      outputs: [],
      execution_count: null,
    })),
  });
}

export const PLOTLY = "application/vnd.plotly.v1+json";

export function decoded({ bdata }) {
  return [...new Float64Array(new Uint8Array(Buffer.from(bdata, "base64")).buffer)];
}
