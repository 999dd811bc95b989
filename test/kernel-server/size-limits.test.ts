/** What is past a limit is refused by name, without first taking the memory that it would need. */
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { numpy } from "../support/oracle.ts";
import { startSession } from "../support/session.ts";

const { folder, run, lastValue } = startSession();
const MEBIBYTE = 2 ** 20;

async function restart(memoryLimit = "") {
  process.env.WARPBOOK_MEMORY_LIMIT = memoryLimit;
  await run("%reset");
  delete process.env.WARPBOOK_MEMORY_LIMIT;
}

/** The error of a cell, and by how many MiB it raised the most memory that the evaluator has held. */
async function attempt(code) {
  const status = `/proc/${await lastValue("np.ones(2).sum(); process.pid")}/status`;
  const peak = () => Number(/^VmHWM:\s*(\d+)/m.exec(readFileSync(status, "utf8"))[1]) / 1024;
  const before = peak();
  const { error } = await run(code);
  return { error, growth: peak() - before };
}

/** A gzip file may be several in a row. */
function writeGzip(name, ...parts) {
  const packed = parts.flatMap(([text, times]) => new Array(times).fill(gzipSync(text)));
  writeFileSync(join(folder, name), Buffer.concat(packed));
}

test("a small .gz that unpacks past 2 GiB", async () => {
  writeGzip("huge.gz", [Buffer.alloc(16 * MEBIBYTE, "0"), 129]);
  const { error, growth } = await attempt('np.loadtxt("huge.gz")');
  expect(error).toMatch(/^ValueError: huge\.gz.*at most 2 GiB/);
  expect(growth).toBeLessThan(150);
});

test("an output past 400 MiB", async () => {
  for (const code of [
    'display.html("x".repeat(3e8))',
    'display({ "text/plain": "x".repeat(4.3e8) }, { raw: true })',
    '({ [Symbol.for("Jupyter.display")]: () => ({ "text/html": "x".repeat(5e8) }) })',
  ]) {
    const { error, growth } = await attempt(`const kept = 1; ${code}`);
    expect([error, await lastValue("kept")]).toEqual([expect.stringMatching(/400 MiB/), "1"]);
    expect(growth).toBeLessThan(50);
  }
});

test("long text and long messages arrive", async () => {
  const { stdout, error, outputs } = await run(
    'console.log("😀".repeat(2e6)); throw new Error("x".repeat(3e6))',
  );
  expect([stdout.length, outputs.every(({ text }) => text.isWellFormed())]).toEqual([
    4e6 + 1,
    true,
  ]);
  expect(error).toBe(`Error: ${"x".repeat(MEBIBYTE)}…`);
});

test("what unpacks past the memory limit, and what just fits", async () => {
  await restart("64M");
  await numpy('np.savez_compressed(path, np.zeros(2 ** 28, "uint8"))\n""', {
    path: join(folder, "huge.npz"),
  });
  for (const code of ['np.load("huge.npz")', 'np.read_csv("huge.gz")', 'np.loadtxt("/dev/zero")']) {
    const { error, growth } = await attempt(code);
    expect(error).toMatch(/64 MiB/);
    expect(growth).toBeLessThan(100);
  }
  writeGzip("fits.gz", ["1\n", 1], [`${"#".repeat(MEBIBYTE)}\n`, 40], ["2\n", 1]);
  expect(await lastValue('np.loadtxt("fits.gz").tolist()')).toBe("[ 1, 2 ]");
});
