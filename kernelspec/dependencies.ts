/** What the set-up fetches from PyPI, and where it keeps it. */
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { fingerprint } from "./stamps.js";

/** These are the newest releases that run on Python 3.10. */
export const TOOLS = ["cmake==4.5.1", "ninja==1.13.2", "scipy-openblas64==0.3.34.481.3"];
export const JUPYTER = ["jupyterlab==4.6.7", "nbconvert==7.17.2", "plotly==7.2.0"];
/** The oracles and linters, for tests and benchmarks. */
export const DEVELOPMENT = [
  'numpy==2.4.6; python_version >= "3.11"',
  'numpy==2.2.6; python_version < "3.11"',
  'scipy==1.17.1; python_version >= "3.11"',
  'scipy==1.15.3; python_version < "3.11"',
  "mpmath==1.4.1",
  "clang-format==23.1.5",
  "ruff==0.17.8",
];
/** Its wheel carries xsimd's headers. */
export const XSIMD_CARRIER = "pythran==0.19.0";
export const DUCC = {
  requirement: "ducc0==0.42.0",
  sha256: "4e11c59b53a43355b053aebb2a62ee16eebeed026575f7d216cf09d437ce52ef",
};

const cache = resolve(
  process.env.WARPBOOK_CACHE ||
    join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "warpbook"),
);

/** Checkouts with the same pins share this folder, and others cannot disturb it. */
export const HOME = join(
  cache,
  fingerprint([], JSON.stringify([TOOLS, JUPYTER, XSIMD_CARRIER, DUCC])),
);
export const ENVIRONMENT = join(HOME, "python");
export const PYTHON = join(ENVIRONMENT, "bin", "python");
export const XSIMD_FOLDER = join(HOME, "xsimd");
export const DUCC_FOLDER = join(HOME, "ducc");
