import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT } from "../../dist/kernelspec/stamps.js";
import { np } from "../../dist/numeric/index.js";
import { cellBreaks } from "./guards/cells.js";
import { flagBreaks } from "./guards/commands.js";
import { fileBreaks } from "./guards/files.js";
import { nameBreaks } from "./guards/names.js";
import { readJson } from "./guards/release.js";
import { RELEASES, testReleases } from "./releases.ts";

testReleases(["names", "files", "cells", "flags"]);

describe("a record that this build does not meet", () => {
  test("of names and parameters", async () => {
    const breaks = await nameBreaks(ROOT, {
      objects: { array: "np.ones(2)" },
      names: { "np.sum": "function", "np.pi": "function", "array.absent": "value" },
      parameters: {
        "np.sum": { required: "array", positional: [null, "dtype", "axis"], keywords: ["where"] },
        "array.max": { required: "", positional: ["along"], keywords: ["absent"] },
      },
    });
    expect(breaks).toEqual([
      "the function np.pi is gone",
      "the value array.absent is gone",
      "np.sum: parameter 2 is not dtype",
      "np.sum: parameter 3 is not axis",
      "array.max: parameter 1 is not along",
      "array.max refuses the option absent",
    ]);
  });

  test("of files", () => {
    const folder = join(RELEASES, "0.1.0");
    const cube = readJson(folder, "files.json").find(({ file }) => file === "cube-f.npy");
    const misread = [
      { ...cube, read: "np.load(path).T.reshape(2, 3, 4)" },
      { ...cube, read: "np.load(path).view('int64')" },
      { ...cube, file: "table.csv" },
    ];
    expect(fileBreaks(np, join(folder, "files"), [cube, ...misread])).toHaveLength(3);
  });

  test.each([
    [{ text: "array([1.5, 2. ]), and 3 more" }, 0],
    [{ text: "array([1.5001, 2. ])" }, 1],
    [{ text: "array([2. , 1.5])" }, 1],
    [{ text: "array([1.5, 2. ])", error: "too late" }, 1],
  ])("of a cell that gives %j", async (outcome, count) => {
    const cells = [{ code: "a", text: "array([1.5, 2. ])" }];
    expect(await cellBreaks(() => ({ all: "", ...outcome }), cells)).toHaveLength(count);
  });

  test("of flags", async () => {
    expect(await flagBreaks(ROOT, ["doctor --absent --no-such-flag"])).toHaveLength(1);
  });
});
