// Times work on two ranks beside one, and counts the bytes that go between them.
import { dist, np } from "../dist/numeric/index.js";
import { profile } from "../dist/numeric/profiling/profile.js";
import { median, TURNS } from "./measure.js";

const SIDE = 4096;
const STEPS = 20;
const ROUNDS = 3;

export const DISTRIBUTED = [
  {
    name: "256³ complex FFT",
    make: (options) =>
      np.random.default_rng(0).random([256, 256, 256], options).astype("complex128"),
    work: (a) => np.fft.fftn(a),
    // Each rank must give the other half of its half.
    minimum: (256 ** 3 * 16) / 2,
  },
  {
    name: `Jacobi stencil, ${SIDE}², ${STEPS} steps`,
    make: (options) => np.random.default_rng(0).random([SIDE, SIDE], options),
    work(u) {
      for (let step = 0; step < STEPS; step++) {
        u.set(
          "1:-1, 1:-1",
          u
            .get(":-2, 1:-1")
            .add(u.get("2:, 1:-1"))
            .add(u.get("1:-1, :-2"))
            .add(u.get("1:-1, 2:"))
            .mul(0.25),
        );
      }
      return u;
    },
    minimum: STEPS * 2 * (SIDE - 2) * 8,
  },
];

export async function measureDistributed({ name, make, work }) {
  np.use("cpu");
  const expected = work(make({}));
  const times = { 1: [], 2: [] };
  let sent = 0;
  for (let round = 0; round < ROUNDS; round++) {
    for (const ranks of [1, 2]) {
      await dist.init({ ranks, threads: 1 });
      const input = make({ distribution: dist.Slab.X });
      np.sync(input);
      const { result, events } = profile(() => work(input));
      if (
        round === 0 &&
        !(np.abs(dist.gather(result).sub(expected)).max() <= 1e-12 * np.abs(expected).max())
      ) {
        throw new Error(`${name}: the result on ${ranks} ranks is wrong`);
      }
      sent = events.reduce((total, { kind, bytes }) => total + (kind === "message" ? bytes : 0), 0);
      for (let turn = 0; turn < TURNS; turn++) {
        const start = performance.now();
        np.sync(work(input));
        times[ranks].push(performance.now() - start);
      }
    }
  }
  dist.shutdown();
  return { one: median(times[1]), two: median(times[2]), sent };
}
