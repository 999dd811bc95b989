/** Chooses an MPI, and compiles native/mpi with it. */
import { existsSync, rmSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import type { Toolchain } from "../../numeric/dist/toolchain.js";
import { recordedToolchain, toolchainFile } from "../../numeric/dist/toolchain.js";
import { writeAtomically } from "../../numeric/np/io/atomic.js";
import { fingerprint, ROOT } from "../stamps.js";
import { ENVIRONMENT, MPICH } from "./dependencies.js";
import { findCompiler } from "./prerequisites.js";
import { outputOf, runQuietly } from "./programs.js";
import { installStep, step } from "./steps.js";

const OWN_FOLDER = join(ENVIRONMENT, "bin");

function hasMpi(folder: string): boolean {
  return folder !== "" && ["mpicxx", "mpiexec"].every((name) => existsSync(join(folder, name)));
}

/** The folder of the site's MPI, or null to use the one from PyPI. */
function siteFolder(): string | null {
  const { WARPBOOK_MPI, PATH = "" } = process.env;
  if (!WARPBOOK_MPI) {
    return PATH.split(delimiter).find(hasMpi) ?? null;
  }
  if (WARPBOOK_MPI !== "pypi" && !hasMpi(join(WARPBOOK_MPI, "bin"))) {
    throw new Error(
      `WARPBOOK_MPI is ${WARPBOOK_MPI}, which is neither "pypi" nor a folder with bin/mpicxx and bin/mpiexec`,
    );
  }
  return WARPBOOK_MPI === "pypi" ? null : resolve(WARPBOOK_MPI, "bin");
}

function compileBridge(folder: string): Promise<void> {
  const flags = ["-std=c++17", "-O2", "-shared", "-fPIC", "-I", "native"];
  const parameters = [...flags, "native/mpi/module.cpp", "-o", "build/Release/mpi.so"];
  if (folder !== OWN_FOLDER) {
    return runQuietly(join(folder, "mpicxx"), parameters, { cwd: ROOT });
  }
  // We know where our own MPICH's files are, and its wrapper would look for another compiler.
  const libraries = join(ENVIRONMENT, "lib");
  const name = process.platform === "darwin" ? "libmpi.12.dylib" : "libmpi.so.12";
  const linking = [join(libraries, name), "-Xlinker", "-rpath", "-Xlinker", libraries];
  return runQuietly(
    findCompiler().command,
    [...parameters, "-I", join(ENVIRONMENT, "include"), ...linking],
    { cwd: ROOT },
  );
}

/** With `chooses` false, it only keeps an MPI that was set up before up to date. */
export async function setUpMpi(chooses: boolean): Promise<void> {
  const recorded = recordedToolchain();
  if (!chooses && recorded === null) {
    return;
  }
  const folder =
    chooses || recorded === null ? (siteFolder() ?? OWN_FOLDER) : dirname(recorded.launcher);
  if (folder === OWN_FOLDER) {
    await installStep("mpi", "fetching MPICH", [MPICH]);
  }
  const module = join(ROOT, "build", "Release", "mpi.so");
  const stamp = join(ROOT, "build", "mpi.stamp");
  if (recorded === null) {
    rmSync(stamp, { force: true });
  }
  await step(
    stamp,
    fingerprint(["native/mpi"], `${folder} ${module}`),
    "building the bridge to MPI",
    async () => {
      await compileBridge(folder);
      const launcher = join(folder, "mpiexec");
      const version = (outputOf(launcher, ["--version"]) ?? "")
        .replace(/\s+/g, " ")
        .replace(/^HYDRA.*?Version: (\S+).*/, "MPICH $1")
        .replace(/ Report bugs.*/, "");
      writeAtomically(
        toolchainFile(),
        JSON.stringify({ launcher, module, version } satisfies Toolchain, null, 2),
      );
    },
  );
}
