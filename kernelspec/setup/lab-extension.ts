/** Installs display/widgets/saving.ts in the form in which JupyterLab finds a prebuilt extension. */
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { writeAtomically } from "../../numeric/np/io/atomic.js";
import { fingerprint, ROOT } from "../stamps.js";

/** JupyterLab expects a container of webpack's, which is these two functions. */
function containerOf(module: string): string {
  return `{
  const address = new URL("${module}", document.currentScript.src);
  (window._JUPYTERLAB ??= {}).warpbook = {
    init() {},
    get: () => import(address).then(({ plugin }) => () => ({ __esModule: true, default: plugin })),
  };
}
`;
}

export function writeLabExtension(dataFolder: string): void {
  const folder = join(dataFolder, "labextensions", "warpbook");
  const source = readFileSync(join(ROOT, "dist", "display", "widgets", "saving.js"), "utf8");
  // Browsers are told to keep these files for good, so their names follow their content.
  const stamp = fingerprint([], source + containerOf(""));
  const [module, entry] = [`saving.${stamp}.js`, `remoteEntry.${stamp}.js`];
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const description = {
    name: "warpbook",
    version,
    jupyterlab: { extension: true, _build: { load: `static/${entry}`, extension: "./extension" } },
  };
  mkdirSync(join(folder, "static"), { recursive: true });
  writeAtomically(join(folder, "static", module), source);
  writeAtomically(join(folder, "static", entry), containerOf(module));
  writeAtomically(join(folder, "package.json"), JSON.stringify(description, null, 2));
}
