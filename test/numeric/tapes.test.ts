/** Calls that keep coming are replayed from tapes, and small draws come from batches. Neither may show in a result. */
import { describe, expect, test, vi } from "vitest";
import { tapeCounts } from "../../dist/numeric/backends/cpu/tapes/taped.js";
import { np } from "../../dist/numeric/index.js";
import { profile } from "../../dist/numeric/profiling/profile.js";
import { countKernels, DEVICE, withEngine } from "../support/engine.ts";
import { agree } from "../support/oracle.ts";

const TURNS = 8;
const rng = np.random.default_rng(3);
const turns = (work) => Array.from({ length: TURNS }, (_, turn) => work(turn));
const onCpu = (count) => (DEVICE === "cpu" ? count : 0);

function countReplays(work) {
  const before = tapeCounts.replayed;
  work();
  return tapeCounts.replayed - before;
}

// biome-ignore format: one case a line
test.each([
  ["np.median(x[3:10])", (x) => np.median(x)],
  ["np.pad(x[3:10], 2, mode='reflect')", (x) => np.pad(x, 2, { mode: "reflect" })],
  ["np.convolve(x[3:10], x[3:10][::-1])", (x) => np.convolve(x, np.flip(x))],
  ["np.interp(x[3:10], [0, 4, 8], [1, 0, 2])", (x) => np.interp(x, [0, 4, 8], [1, 0, 2])],
  ["np.argsort(x[3:10], kind='stable')", (x) => x.argsort()],
  ["np.gradient(x[3:9].reshape(2, 3))", (x) => np.gradient(x.get(":6").reshape(2, 3))],
  ["np.subtract.accumulate(x[3:10])", (x) => np.subtract.accumulate(x)],
])("%s is replayed on other elements, at other offsets", async (python, work) => {
  let replays = 0;
  for (let turn = 0; turn < TURNS; turn++) {
    const whole = rng.integers(0, 9, 40).astype("float64");
    const x = whole.get(`${turn}:`);
    const ours = () => {
      const before = tapeCounts.replayed;
      const result = work(x.get("3:10"));
      replays += tapeCounts.replayed - before;
      return result;
    };
    await agree(python, ours, { x });
  }
  expect(replays).toBeGreaterThanOrEqual(onCpu(TURNS - 3));
});

test("an error that depends on the elements still comes", () => {
  turns(() => np.linalg.cholesky(np.eye(3).mul(4)));
  const unit = np.eye(3);
  expect(countReplays(() => np.linalg.cholesky(unit))).toBe(onCpu(1));
  expect(() => np.linalg.cholesky(np.eye(3).neg())).toThrow(/positive definite/);
  turns(() => np.testing.assert_allclose(np.ones(5), np.ones(5)));
  expect(() => np.testing.assert_allclose(np.ones(5), np.zeros(5))).toThrow(
    /5 of 5 elements differ/,
  );
});

test("an answer that was always no can become yes", () => {
  const answers = turns((turn) => np.allclose(np.full(9, turn), np.full(9, TURNS - 1)));
  expect(answers).toEqual(turns((turn) => turn === TURNS - 1));
});

test("a length that depends on the elements is not kept", () => {
  const counts = [1, 1, 1, 1, 1, 2, 3, 1];
  expect(counts.map((count) => np.unique(np.arange(11).mod(count)).size)).toEqual(counts);
});

test("each result has memory of its own, and a named tuple its names", () => {
  const results = turns((turn) => np.linalg.qr(np.eye(2).mul(turn + 1)));
  expect(results.map(({ R }) => Math.abs(R.get(0, 0)))).toEqual(turns((turn) => turn + 1));
});

test("writes, views and warnings are left to the function", () => {
  const out = np.zeros(3);
  expect(turns((turn) => np.cumsum(np.full(3, turn), { out }) === out && out.get(2))).toEqual(
    turns((turn) => 3 * turn),
  );
  const matrix = np.eye(3);
  expect(turns(() => np.shares_memory(np.diag(matrix), matrix))).toEqual(turns(() => true));
  const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  turns(() => np.cumsum(np.ones(3, "complex128"), { dtype: "float64" }));
  expect(warn).toHaveBeenCalledTimes(TURNS);
  warn.mockRestore();
});

test("a freed array is refused, and a scope frees a replayed result", () => {
  const x = np.ones(13);
  turns(() => np.tile(x, 2));
  const inner = [];
  np.scope(() => inner.push(np.tile(x, 2)));
  expect(() => inner[0].sum()).toThrow(/freed/);
  x.dispose();
  expect(() => np.tile(x, 2)).toThrow(/freed/);
});

test("a profile shows the kernels of a replay", () => {
  const x = np.linspace(1, 2, 21);
  turns(() => np.sinc(x));
  const { kernels } = profile(() => np.sinc(x));
  expect(kernels.reduce((total, { launches }) => total + launches, 0)).toBe(
    countKernels(() => np.sinc(x)),
  );
  expect(kernels.flatMap(({ fused }) => fused)).toContain("sin");
});

describe("draws in a loop", () => {
  const items = np.linspace(0, 1, 5);
  // biome-ignore format: one draw a line
  const DRAWS = [
    (g) => g.random(),
    (g) => g.standard_normal([2, 3], "float32"),
    (g) => g.normal(1, 2, []),
    (g) => g.gamma(0.5),
    (g) => g.poisson(30, 7),
    (g) => g.integers(-3, 4, { dtype: "int8", endpoint: true }),
    (g) => g.integers(0, 2n ** 63n - 2n ** 61n),
    (g, turn) => g.normal(turn, 1 / (turn + 1)),
    (g, turn) => g.normal(turn, 2, 3),
    (g, turn) => g.normal(items.mul(turn), 2),
    (g, turn) => g.uniform(0, turn, 2),
    (g, turn) => g.exponential(turn, 1),
    (g, turn) => g.laplace(-turn, 3),
    (g, turn) => g.uniform(-turn, 0.1),
    (g, turn) => g.exponential(turn / 7),
    (g, turn) => g.integers(turn + 1),
    (g, turn) => g.integers(-turn, 2 ** 52),
    (g) => g.choice([-1, 1.5]),
    (g) => g.choice(items),
    (g) => g.choice(items, 3),
    (g) => g.choice(3, { p: [0.2, 0.3, 0.5] }),
    (g) => g.permutation(6),
  ];
  const drawn = (draws) => {
    const g = np.random.default_rng(9);
    const all = Array.from({ length: 40 }, (_, turn) => draws.map((draw) => draw(g, turn))).flat();
    return all.map((value) =>
      value instanceof np.ndarray ? [value.dtype.name, value.tolist()] : value,
    );
  };

  test.each([...DRAWS.map((draw) => [String(draw), [draw]]), ["all in turn", DRAWS]])(
    "%s gives what it does without batches, in fewer kernels",
    (_, draws) => {
      const results = [];
      const [plain, batched] = [{ tapeSize: 0 }, {}].map((engine) =>
        countKernels(() => results.push(withEngine(engine, () => drawn(draws)))),
      );
      expect(results[1]).toEqual(results[0]);
      expect(batched < plain).toBe(DEVICE === "cpu");
    },
  );

  test("a bad parameter is refused at any turn, and takes no number", () => {
    const [g, twin] = [np.random.default_rng(1), np.random.default_rng(1)];
    turns((turn) => g.normal(0, turn));
    expect(() => g.normal(0, -1)).toThrow(/scale/);
    expect(g.random()).toBe(twin.random(TURNS + 1).get(-1));
  });
});

test("dispose() frees at every turn", () => {
  turns(() => {
    const x = np.ones(8);
    x.dispose();
    expect(() => x.sum()).toThrow(/freed/);
  });
});
