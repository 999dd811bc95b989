// Times a user's kernel on the simulator. These are the host's times, and say nothing of a GPU's.
import { readFileSync } from "node:fs";
import { cuda, np } from "../dist/numeric/index.js";
import { median, TURNS } from "./measure.js";

const SIDE = 256;
const CONFIGURATION = { grid: [SIDE / 16, SIDE / 16], block: [16, 16] };

export const SIMULATOR = ["launch", "analyze", "check"].map((method) => ({
  name: `tiled ${SIDE}² float32 matmul, ${method}`,
  method,
}));

/** The first call includes compiling, unless the cache on disk has the kernel. */
export function measureSimulator({ name, method }) {
  np.use("cpu");
  const [a, b] = [0, 1].map(() => np.rint(np.random.randn(SIDE, SIDE)).astype("float32"));
  const expected = np.matmul(a, b);
  np.use("sim");
  const source = readFileSync(
    new URL("../test/numeric/cuda/classroom.cu", import.meta.url),
    "utf8",
  );
  const kernel = cuda.compile(source).tiled_matmul;
  const c = np.zeros_like(a);
  const times = Array.from({ length: 1 + TURNS }, () => {
    const start = performance.now();
    const result = kernel[method](CONFIGURATION, SIDE, a, b, c);
    cuda.synchronize();
    const time = performance.now() - start;
    if (method === "launch" ? c.ne(expected).any() : result.problems?.length > 0) {
      throw new Error(`${name}: the result is wrong`);
    }
    return time;
  });
  return { first: times[0], later: median(times.slice(1)) };
}
