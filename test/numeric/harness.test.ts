/** The comparison with NumPy must itself be able to fail. */
import { afterAll, describe, expect, test } from "vitest";
import { np } from "../../dist/numeric/index.js";
import { checkLine } from "../support/cases.ts";
import { uncompared } from "../support/coverage.ts";
import { agree, agreeOnCall } from "../support/oracle.ts";
import { traced } from "../support/tracing.ts";

test("a call that refuses a dtype does not hide a wrong value beside it", async () => {
  // The two languages' remainders differ only where x3 is complex, which invert refuses.
  const line = "[np.invert(x3), -7 % (1 + 2 * np.iscomplexobj(x3))]";
  await expect(checkLine(line)).rejects.toThrow(/complex64.* is -1, expected 2/);
});

test("each call of a line must give values, or after ! must fail", async () => {
  await expect(checkLine("[np.sum(x3), np.reshape(x3, 2)]")).rejects.toThrow(/never gave values/);
  await expect(checkLine("! [np.invert(f3), np.sum(f3)]")).rejects.toThrow(/were to fail/);
});

test.fails("errors on both sides do not pass for a comparison", async () => {
  await agreeOnCall("ones", [2]);
  await agreeOnCall("ones", [-1]);
});

test("a failure that is asked for must happen, and must be no accident", async () => {
  const fails = { fails: true };
  await expect(agreeOnCall("ones", [2], fails)).rejects.toThrow(/was to fail/);
  await expect(agree("np.invert(0.5)", () => np.mistyped(0.5), {}, fails)).rejects.toThrow(
    /is not a function/,
  );
});

test("an array does not pass for a list of results", async () => {
  await expect(agree("1.0, 1.0", () => np.ones(2))).rejects.toThrow(/expected 2 results/);
});

test("a trace holds what the test calls, and not what that calls or what is only named", () => {
  const [, names] = traced((np) => [
    np.max,
    np.add.reduce(np.linalg.inv(np.eye(2)).T).std(),
    np.pi,
  ]);
  expect(names.sort().join(" ")).toBe(
    "ndarray.T ndarray.std np.eye np.linalg.inv np.pi ufunc.reduce",
  );
});

describe("the record of a test", () => {
  let record: { compared?: string[] };
  afterAll(() => expect(record.compared).toEqual(["np.sum", "np.ones"]));

  test("names only what gave values that agreed", async ({ task }) => {
    record = task.meta;
    await checkLine("np.sum(f3)");
    await checkLine("! np.invert(f3)");
    await agreeOnCall("ones", [2]);
    await agreeOnCall("zeros", [-1], { fails: true });
    await expect(agree("2.0", (_, np) => np.sqrt(9))).rejects.toThrow(/is 3, expected 2/);
  });
});

test("a name counts as compared only in a test that passed", () => {
  const ended = (state, meta) => ({ result: () => ({ state }), meta: () => meta });
  const tests = [
    ended("passed", { needed: ["np.sum", "np.max", "np.min"] }),
    ended("passed", { compared: ["np.sum"] }),
    ended("failed", { compared: ["np.max"] }),
  ];
  expect(uncompared(tests)).toEqual(["np.max", "np.min"]);
  expect(uncompared(tests.slice(1))).toHaveLength(1);
});
