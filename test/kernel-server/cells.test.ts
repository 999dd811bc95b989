import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";
import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { startSession } from "../support/session.ts";

const { session, folder, run, lastValue } = startSession();

// biome-ignore format: one case a line
test.each([
  ["const k = 1 ⟶ const f = () => k ⟶ const k = 2; f()", "2"],
  ["await 0; g(); function g() { return 4 } ⟶ g()", "4"],
  ["class P { x = 1; static of() { return new P() } } ⟶ class Q extends P {} ⟶ [new Q().x, P.of()]", "[ 1, P { x: 1 } ]"],
  ["interface I { n: number } enum E { A, B = A + 2 } ⟶ const i: I = { n: E.B }; i", "{ n: 2 }"],
  ["const { p, q = p + 1, ...rest } = { p: 1, r: 3 } as any ⟶ ({ p, q, rest })", "{ p: 1, q: 2, rest: { r: 3 } }"],
  ["for (var n = 0; n < 3; n++) { var last = n } ⟶ [n, last]", "[ 3, 2 ]"],
  ["var visits = (visits ?? 0) + 1 ⟶ var visits = (visits ?? 0) + 1; visits", "2"],
  ["// @ts-nocheck\nglobalThis.ticks = 0; let ticked = 0; for (let n = 0; n < 3; n++) { globalThis.ticks++; ticked += ticks } ticked", "6"],
  ["// @ts-nocheck\nconst fixed = 0; let refused = 0; for (const write of [() => ([fixed] = [1]), () => (fixed ||= 1), () => (fixed &&= 1), () => fixed++, () => { for (fixed of [1]); }]) try { write() } catch { refused++ } [fixed, refused]", "[ 0, 4 ]"],
  ["export default class { static { globalThis.made = 1 } } ⟶ export default function () {} globalThis.made", "1"],
  ["if (true) { var rate = 1 } function step() { return rate } ⟶ rate = 2; step()", "2"],
  ["var turn = 0, seen = []; const look = () => seen.push(turn) ⟶ for (var turn = 5; turn < 7; turn++) look(); for (var turn of [8]) look(); seen", "[ 5, 6, 8 ]"],
  ["fresh = 5 ⟶ fresh + 1", "6"],
  ["const plot = 3, display = 4 ⟶ plot + display", "7"],
  ["let hits = 0; const hit = () => hits++ ⟶ for (let j = 0; j < 3; j++) { hit(); hits += 10 } hits", "33"],
  ["export const shown = 1; export function named() {} ⟶ [shown, named.name]", "[ 1, 'named' ]"],
  ["let quiet; quiet = 3", undefined],
  ["const window = 1; 'window' in globalThis", "false"],
  ["", undefined],
])("%s", async (cells, expected) => {
  expect(await lastValue(cells)).toBe(expected);
});

// biome-ignore format: one case a line
test.each([
  "var log = []; var t = (x) => (log.push(x), x); t(1) + t(2) * t(3); t([5])[t(0)] += t(4); log",
  "var id = (x) => x; var f = (x) => x + (x = 5) + x; var g = (x) => { x += x++ + id(x); return x }; [f(1), g(2), f('a')]",
  "var o = { n: 1, get v() { return this.n++ }, set v(x) { this.n = x * 10 }, m() { return this } }; o.v += 2; [o.n, o['m']() === o]",
  "var self = function () { 'use strict'; return this }; [self(), typeof nowhere, [1, 2][0, 1], null?.[0], '2' * '3', 1n + 2n, [] + {}].map(String)",
  "class C { #n = 1; bump(x, y = x * 2) { this.#n += y; return -this.#n } } function* seq(x) { yield x + (yield x * 2) } var s = seq(3); [new C().bump(2), s.next(), s.next(4)]",
  "var found = 0, steps = 0; outer: for (var a = 0; a < 9; a++) for (let b = 0; b < 9; b++) { if (b > a) continue outer; found += b; if (steps++ > 20) break outer } [found, steps]",
  "var mix = (xs, z) => { for (let n = 0; n < xs.length; n++) { z = z + xs[n]; xs[n] *= 2 } return [z, [...xs]] }; [mix([1, 2], ''), mix(new Uint8Array([200, 1]), 0), mix(['1'], 1)]",
  "var got = [], read = () => got.push([v1, v2]); for (var { v1, v2 = v1 + 1 } of [{ v1: 1 }]) { read(); var v1 = 7, v2 = v1 * 2; read(); { let v1 = 0; v1++ } var v1; read() } for (var v1 in { k: 0 }) read(); got",
  "let x1 = 1, y1 = 2; for (let n = 0; n < 3; n++) { [x1, y1] = [y1, x1 + y1]; ({ x1 = 0 } = { x1 }) } [x1, y1]",
])("ordinary JavaScript keeps Node's meaning: %s", async (code) => {
  const { result, error } = await run(code);
  expect({ result, error }).toEqual({ result: inspect(runInNewContext(code), { depth: 4 }), error: undefined });
});

describe("errors", () => {
  test("a failed declaration does not spoil the name, and earlier ones stay", async () => {
    expect((await run("let v = missing()")).error).toBe("ReferenceError: missing is not defined");
    expect(await lastValue("let v = 3; v")).toBe("3");
    expect((await run("const ok = 1; throw 7")).traceback).toMatch(
      /--> 1 const ok = 1; throw 7\n[\s\S]*Uncaught: 7/,
    );
    expect(await lastValue("ok")).toBe("1");
  });

  test("a traceback shows the cells' own lines and none of ours", async () => {
    await lastValue("enum F { A }\nfunction fail(x) {\n  return x + np.ones(3);\n}");
    const { traceback } = await run("enum G { A }\nfail(np.ones(2));");
    expect(traceback).toMatch(
      /In\[\d+\], line 2\n[\s\S]*--> 2 fail\(np[\s\S]*line 3, in fail\n[\s\S]*--> 3 {3}return x \+/,
    );
    expect(traceback).not.toMatch(/dist|\.js|\$/);
  });

  test("messages use the user's names", async () => {
    expect((await run("const num = 1; num()")).error).toBe("TypeError: num is not a function");
    expect((await run("num = 2")).error).toMatch(/^TypeError: Assignment to constant variable num/);
    expect((await run("1;\nconst = 2")).traceback).toMatch(/line 2[\s\S]*SyntaxError/);
  });

  test("an error in a timer is shown, and the session lives", async () => {
    const record = await run(
      'setTimeout(() => { throw new Error("late") }); Promise.reject(new Error("lost")); 1',
    );
    await expect.poll(() => record.stderr, { timeout: 10_000 }).toMatch(/lost[\s\S]*late/);
    expect(await lastValue("ok")).toBe("1");
  });
});

describe("output", () => {
  test("every line arrives before the cell ends", async () => {
    const { stdout, stderr } = await run(
      'for (let n = 0; n < 200; n++) console.log("same"); console.error("other")',
    );
    expect([stdout, stderr]).toEqual(["same\n".repeat(200), "other\n"]);
  });

  test("a timer's output belongs to the cell that set it", async () => {
    const first = await run(
      'let fired = false; setTimeout(() => { console.log("A"); fired = true }, 200); 0',
    );
    const second = await run("while (!fired) await new Promise((done) => setTimeout(done, 20))");
    expect([first.stdout, second.stdout]).toEqual(["A\n", ""]);
  });
});

describe("imports", () => {
  test("a package, JSON, Node's own modules, and TypeScript with operators", async () => {
    mkdirSync(join(folder, "node_modules/esm-only"), { recursive: true });
    writeFileSync(
      join(folder, "node_modules/esm-only/package.json"),
      '{"type":"module","exports":{"import":"./a.js"}}',
    );
    writeFileSync(join(folder, "node_modules/esm-only/a.js"), "export default 1");
    writeFileSync(join(folder, "data.json"), '{"two":2}');
    writeFileSync(
      join(folder, "util.ts"),
      'import { np } from "warpbook";\nexport interface T {}\nexport const twice = (x) => x * 2 + np.ones(1);',
    );
    const imports =
      'import one from "esm-only"; import data from "./data.json"; import * as path from "node:path"; import { twice, T } from "./util.ts"';
    expect(
      await lastValue(`${imports} ⟶ [one, data.two, path.sep, twice(np.ones(1)).tolist()]`),
    ).toBe("[ 1, 2, '/', [ 3 ] ]");
  });

  test("an edited file is loaded afresh, and its lines show in tracebacks", async () => {
    writeFileSync(
      join(folder, "util.ts"),
      'type A = 1;\nexport function twice() {\n  throw new Error("new");\n}',
    );
    expect((await run('import { twice } from "./util.ts"; twice()')).traceback).toMatch(
      /util\.ts, line 3[\s\S]*Error: new/,
    );
    expect((await run('import { absent } from "./util.ts"')).error).toMatch(/^SyntaxError.*absent/);
    expect((await run('await import("./nowhere.ts")')).error).toMatch(/nowhere\.ts/);
  });
});

test.each([
  "for (;;) count++",
  "await 0; for (;;) count++",
  "await new Promise((done) => setTimeout(done)); for (;;) count++",
  "for (;;) { count++; await new Promise((done) => setTimeout(done, 5)) }",
  "count++; await new Promise(() => {})",
  "for (;;) { grid['1:'] = grid[':-1'] + 1; count++ }",
])("an interrupt ends `%s` and keeps the variables", async (loop) => {
  await lastValue("let count = 0; const grid = np.zeros(1e6)");
  const { error } = await run(`console.log("started"); ${loop}`, () =>
    setTimeout(() => session.interrupt(), 200),
  );
  expect(error).toBe("KeyboardInterrupt: ");
  const settled =
    "const seen = count; await new Promise((done) => setTimeout(done, 50)); [seen > 0, count === seen, grid[0]]";
  expect(await lastValue(settled)).toBe("[ true, true, 0 ]");
});

test.each(["process.exit(3)", 'process.kill(process.pid, "SIGSEGV"); for (;;) {}'])(
  "after %s the next cell runs",
  async (code) => {
    await lastValue("const lost = 1");
    expect((await run(code)).error).toMatch(/variables are gone/);
    expect((await run("lost")).error).toMatch(/^ReferenceError/);
    expect(await lastValue("np.ones(2).sum()")).toBe("2");
  },
);

test.each([
  ["a sum of 2,400 arrays", `one${" + one".repeat(2399)}`, 2400],
  ["1,200 levels of brackets", `${"(one + ".repeat(1200)}one${")".repeat(1200)}`, 1201],
  [
    "490 levels of calls",
    `const next = (x) => x + 1; ${"next(".repeat(490)}1.0${")".repeat(490)} * one`,
    491,
  ],
])("%s is within the limit, and runs", async (_, code, total) => {
  expect(await lastValue(`const one = np.ones(1) ⟶ ${code}`)).toBe(`array([${total}.])`);
});

test.each([
  ["a long sum", `1${" + 1".repeat(3000)}`],
  ["calls", `${"f(".repeat(600)}1${")".repeat(600)}`],
  ["lists", "[".repeat(300) + "]".repeat(300)],
  ["brackets", `${"(".repeat(1e5)}1${")".repeat(1e5)}`],
])("too deep a nesting of %s is refused", async (_, code) => {
  expect((await run(code)).error).toMatch(/^SyntaxError: the code is nested too deeply/);
});

test("types stay right from cell to cell", async () => {
  await lastValue("class Kept { #x = 1 } ⟶ function take(kept: Kept) { return 2 } ⟶ 1");
  expect(await lastValue("const kept = new Kept() ⟶ 1 ⟶ take(kept)")).toBe("2");
  // The same mistake is reported each time, and not in the cell after it.
  for (let turn = 0; turn < 2; turn++) {
    expect((await run("take({})")).stderr).toMatch(/not assignable/);
  }
  expect(await lastValue("take(kept) ⟶ const take = (x: string) => x ⟶ take('a')")).toBe("'a'");
});
