/** Where the set-up puts what belongs to this installation, and how its tools are run. */
import { delimiter, dirname, join } from "node:path";
import { ROOT } from "../stamps.js";
import { PYTHON } from "./dependencies.js";

export const BUILD = join(ROOT, "build");
/** Our own Jupyter data folder, so that `lab` and `run` touch none of the user's. */
export const JUPYTER_DATA = join(BUILD, "jupyter");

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
