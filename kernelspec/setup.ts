/** Fetches and builds what is missing. */

import { existsSync, readdirSync, renameSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { availableParallelism, totalmem } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { findGpu } from "../numeric/cuda/devices.js";
import { recordedToolchain } from "../numeric/distributed/toolchain.js";
import { describeToolkit, recordToolkit, releaseFor } from "./cuda-setup.js";
import {
  CUDA,
  DEVELOPMENT,
  DUCC,
  DUCC_FOLDER,
  ENVIRONMENT,
  HOME,
  JUPYTER,
  nvidiaFolder,
  PYTHON,
  TOOLS,
  XSIMD_CARRIER,
  XSIMD_FOLDER,
} from "./dependencies.js";
import { writeKernelSpecs } from "./kernel-spec.js";
import { setUpMpi } from "./mpi-setup.js";
import { findCompiler, findPython } from "./prerequisites.js";
import { runQuietly } from "./programs.js";
import { fingerprint, isCurrent, ROOT, withLock } from "./stamps.js";
import { installStep, pipInstall, say, step } from "./steps.js";

const BUILD = join(ROOT, "build");
const NATIVE_STAMP = join(BUILD, "Release", ".stamp");
/** The checkout's own Jupyter data folder, so that `lab` and `run` touch none of the user's. */
const JUPYTER_DATA = join(BUILD, "jupyter");
/** What one compiler process may need for the FFT's templates. */
const BYTES_PER_JOB = 1.5 * 2 ** 30;

async function fetchBuildTools(): Promise<void> {
  if (!existsSync(PYTHON)) {
    rmSync(ENVIRONMENT, { recursive: true, force: true });
  }
  await step(
    join(ENVIRONMENT, "created.stamp"),
    "",
    `creating a Python environment in ${HOME}`,
    () => runQuietly(findPython().command, ["-m", "venv", "--clear", ENVIRONMENT]),
  );
  await installStep("tools", "fetching CMake, Ninja and OpenBLAS", TOOLS);
  await step(join(XSIMD_FOLDER, ".stamp"), XSIMD_CARRIER, "fetching xsimd", async () => {
    const unpacked = join(XSIMD_FOLDER, "wheel");
    rmSync(XSIMD_FOLDER, { recursive: true, force: true });
    await pipInstall("--no-deps", "--target", unpacked, XSIMD_CARRIER);
    renameSync(join(unpacked, "pythran", "xsimd"), join(XSIMD_FOLDER, "xsimd"));
    rmSync(unpacked, { recursive: true });
  });
  await step(join(DUCC_FOLDER, ".stamp"), DUCC.sha256, "fetching ducc's FFT", () =>
    runQuietly(PYTHON, [
      join(ROOT, "kernelspec", "fetch_source.py"),
      DUCC.requirement,
      DUCC.sha256,
      DUCC_FOLDER,
    ]),
  );
}

/** Unpacks NVIDIA's packages, and returns their folder. */
export async function fetchNvidia(what: string, packages: readonly string[]): Promise<string> {
  const folder = nvidiaFolder(packages);
  await withLock(`${folder}.lock`, () =>
    step(join(folder, ".stamp"), packages.join(), `fetching ${what}`, () => {
      rmSync(folder, { recursive: true, force: true });
      return pipInstall("--no-deps", "--target", folder, ...packages);
    }),
  );
  return folder;
}

/** Needs the addon, to ask the driver. */
async function setUpCuda(): Promise<void> {
  const found = findGpu();
  const gpu =
    typeof found === "string"
      ? null
      : { driver: found.driver.cuDriverGetVersion(), architecture: found.architecture };
  const usable = gpu && releaseFor(gpu);
  if (gpu !== null && usable === null) {
    say("the GPU is left unused: it needs driver 525 and compute capability 5.0, or later");
  }
  const release = usable ?? CUDA[13];
  const compiler = await fetchNvidia("NVIDIA's compiler", release.compiler);
  const libraries =
    usable && (await fetchNvidia("cuBLAS, cuFFT and cuSOLVER, about 1 GB", release.libraries));
  recordToolkit(
    describeToolkit(release, compiler, libraries, gpu && usable ? gpu.architecture : 0),
  );
}

/** The environment in which to run Jupyter and the build tools. */
export function toolEnvironment(): NodeJS.ProcessEnv {
  const prepend = (folder: string, paths: string | undefined): string =>
    paths ? folder + delimiter + paths : folder;
  return {
    ...process.env,
    // The packages are installed without bytecode, and would be compiled again at every start.
    PYTHONDONTWRITEBYTECODE: "",
    PATH: prepend(dirname(PYTHON), process.env.PATH),
    JUPYTER_PATH: prepend(JUPYTER_DATA, process.env.JUPYTER_PATH),
  };
}

async function buildNative(): Promise<void> {
  const library = join(ENVIRONMENT, "lib");
  const [version] = readdirSync(library).filter((name) => name.startsWith("python"));
  const folders = {
    XSIMD_DIR: XSIMD_FOLDER,
    DUCC_DIR: DUCC_FOLDER,
    OPENBLAS_DIR: join(library, version, "site-packages", "scipy_openblas64"),
  };
  const jobs = Math.max(
    1,
    Math.min(availableParallelism(), Math.floor(totalmem() / BYTES_PER_JOB)),
  );
  const options = { cwd: ROOT, env: { ...toolEnvironment(), CXX: findCompiler().command } };
  const cmakeJs = createRequire(import.meta.url).resolve("cmake-js/bin/cmake-js");
  const definitions = Object.entries(folders).map(([name, folder]) => `--CD${name}=${folder}`);
  // The cache holds absolute paths, which are wrong once the checkout has moved.
  rmSync(join(BUILD, "CMakeCache.txt"), { force: true });
  await runQuietly(
    process.execPath,
    [cmakeJs, "configure", "-G", "Ninja", ...definitions],
    options,
  );
  let shown = 0;
  const onLine = (line: string): void => {
    const progress = /^\[(\d+)\/(\d+)\]/.exec(line);
    if (progress !== null && performance.now() - shown > 10_000) {
      shown = performance.now();
      say(`  built ${progress[1]} of ${progress[2]} files`);
    }
  };
  await runQuietly("cmake", ["--build", BUILD, "--parallel", String(jobs)], { ...options, onLine });
}

function nativeFingerprint(): string {
  return fingerprint(["native", "CMakeLists.txt"], `${HOME} ${process.arch}`);
}

export function isNativeCurrent(): boolean {
  return isCurrent(NATIVE_STAMP, nativeFingerprint());
}

export async function setUp({ development = false, mpi = false } = {}): Promise<void> {
  if (process.platform === "win32") {
    throw new Error("Windows is not supported; use WSL");
  }
  if (!isNativeCurrent()) {
    findCompiler(); // fails before anything is downloaded
  }
  const lock = join(HOME, "setup.lock");
  await withLock(lock, fetchBuildTools);
  const outcomes = await Promise.allSettled([
    withLock(join(BUILD, "native.lock"), () =>
      step(
        NATIVE_STAMP,
        nativeFingerprint(),
        "building the native code, which takes a few minutes at first",
        buildNative,
      ),
    ),
    withLock(lock, async () => {
      await step(
        join(ENVIRONMENT, "jupyter.stamp"),
        JUPYTER.join(" "),
        "fetching JupyterLab, nbconvert and plotly",
        async () => {
          await pipInstall(...JUPYTER);
          // jsonschema works without this optional checker, whose import takes seconds at every start.
          await runQuietly(PYTHON, ["-m", "pip", "uninstall", "--yes", "rfc3987-syntax"]);
        },
      );
      if (development) {
        await installStep(
          "development",
          "fetching NumPy, SciPy, mpmath and the linters",
          DEVELOPMENT,
        );
      }
    }),
  ]);
  for (const outcome of outcomes) {
    if (outcome.status === "rejected") {
      throw outcome.reason;
    }
  }
  if (process.platform === "linux") {
    await setUpCuda();
  }
  await withLock(lock, () => setUpMpi(mpi || (development && recordedToolchain() === null)));
  writeKernelSpecs(JUPYTER_DATA);
}
