/** Every function's comparison with NumPy, with its inputs on three ranks. */
import { afterAll, beforeAll } from "vitest";
import { dist } from "../../../dist/numeric/index.js";
import { testCases } from "../../support/cases.ts";
import { scratchFolder } from "../../support/folders.ts";
import { ALGEBRA } from "../cases/algebra.ts";
import { BUILDING } from "../cases/building.ts";
import { COMPUTING } from "../cases/computing.ts";
import { SELECTING } from "../cases/selecting.ts";
import { UFUNCS } from "../cases/ufuncs.ts";

process.chdir(scratchFolder());
process.removeAllListeners("warning");
beforeAll(() => dist.init({ ranks: 3, threads: 1 }));
afterAll(dist.shutdown);

testCases([BUILDING, SELECTING, COMPUTING, ALGEBRA, UFUNCS].flat(), (inputs) =>
  Object.fromEntries(
    Object.entries(inputs).map(([name, array], at) => [
      name,
      dist.scatter(array, new dist.Slab((at + array.size) % array.ndim)),
    ]),
  ),
);
