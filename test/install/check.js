// `npm run test:install [-- --build]`: installs the package as a user would, from its tarball and
// from a git URL, and runs the tour. Root does it as `nobody`. The native code comes from the
// caller's cache unless --build is given; all else is fetched afresh.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { PYTHON } from "../../dist/kernelspec/setup/dependencies.js";
import { ROOT } from "../../dist/kernelspec/stamps.js";
import { cacheFolder } from "../../dist/numeric/base/folders.js";

const NOBODY = 65534;
const PROGRAM = `import { np } from "warpbook";
const total: number = np.arange(4, { dtype: "float64" }).mul(2).sum();
// @ts-expect-error: this is no dtype, so the line passes only if the types were found
export const wrong = () => np.zeros(2, { dtype: "float65" });
console.log(total);
`;

const scratch = mkdtempSync(join(tmpdir(), "warpbook-install-"));
const [home, source] = [join(scratch, "a home"), join(scratch, "source")];
const cache = join(home, ".cache", "warpbook");
const isRoot = process.getuid() === 0;
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^(?:npm_|WARPBOOK_|XDG_|JUPYTER_)/.test(name),
);

async function run(cwd, command, ...parameters) {
  const env = { ...Object.fromEntries(inherited), HOME: home, npm_config_audit: "false" };
  const user = isRoot ? { uid: NOBODY, gid: NOBODY } : {};
  return (await promisify(execFile)(command, parameters, { cwd, env, ...user })).stdout.trim();
}

async function prepare() {
  const isSource = (path) => !/^(?:\.git|node_modules|dist|build)$/.test(relative(ROOT, path));
  cpSync(ROOT, source, { recursive: true, filter: isSource });
  mkdirSync(cache, { recursive: true });
  if (!process.argv.includes("--build")) {
    cpSync(join(cacheFolder(), "native"), join(cache, "native"), { recursive: true });
  }
  const packing = ["pack", "--pack-destination", scratch];
  const { stdout } = await promisify(execFile)("npm", packing, { cwd: ROOT });
  if (isRoot) {
    await promisify(execFile)("chown", ["-R", `${NOBODY}:${NOBODY}`, scratch]);
  }
  await run(source, "git", "init");
  await run(source, "git", "add", ".");
  await run(source, "git", "-c", "user.name=test", "-c", "user.email=", "commit", "-m", "source");
  return {
    tarball: join(scratch, stdout.trim().split("\n").at(-1)),
    git: `git+${pathToFileURL(source)}`,
  };
}

function checkTour(path) {
  const cells = JSON.parse(readFileSync(path, "utf8")).cells.filter(
    ({ cell_type }) => cell_type === "code",
  );
  const outputs = cells.flatMap((cell) => cell.outputs);
  assert.ok(cells.every((cell) => cell.execution_count > 0));
  assert.ok(outputs.some(({ data }) => data?.["image/svg+xml"] ?? data?.["image/png"]));
  assert.deepEqual(
    outputs.filter(({ output_type, name }) => output_type === "error" || name === "stderr"),
    [],
  );
}

async function check(kind, wanted) {
  const folder = join(scratch, `from ${kind}`);
  await run(scratch, "mkdir", folder);
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  writeFileSync(join(folder, "program.ts"), PROGRAM);
  await run(folder, "npm", "install", "--no-save", wanted);
  await run(folder, "cp", "node_modules/warpbook/notebooks/tour.ipynb", ".");
  await run(folder, "npx", "warpbook", "install", "--prefix", "jupyter");
  await run(folder, "npx", "warpbook", "run", "tour.ipynb", "--output", "done.ipynb");
  checkTour(join(folder, "done.ipynb"));
  await run(folder, "npx", "tsc", "--strict", "--module", "nodenext", "program.ts");
  assert.equal(await run(folder, "node", "program.js"), "12");
  console.log(`installed from ${kind}: the tour, the import and its types work`);
  return folder;
}

/** Jupyter finds the kernel by itself, with none of the settings that `warpbook run` gives it. */
async function checkRegistration(folder) {
  await run(folder, "npx", "warpbook", "install");
  const python = join(cache, relative(cacheFolder(), PYTHON));
  const conversion = ["--to", "notebook", "--execute", "--output", "plain.ipynb", "tour.ipynb"];
  await run(folder, python, "-m", "nbconvert", ...conversion);
  checkTour(join(folder, "plain.ipynb"));
  console.log("the registered kernel runs the tour in plain nbconvert");
}

try {
  // Side by side, so that two set-ups share one empty cache.
  const sources = Object.entries(await prepare());
  const outcomes = await Promise.allSettled(sources.map((pair) => check(...pair)));
  assert.ifError(outcomes.find(({ reason }) => reason)?.reason);
  await checkRegistration(outcomes[0].value);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
