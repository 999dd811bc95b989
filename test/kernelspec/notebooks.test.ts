import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { toolEnvironment } from "../../dist/kernelspec/setup/environment.js";
import { ROOT } from "../../dist/kernelspec/stamps.js";
import { scratchFolder } from "../support/folders.ts";
import { decoded, isolated, notebookOf, PLOTLY, warpbook } from "../support/jupyter.ts";

const folder = scratchFolder();
const outputsOf = (name) =>
  JSON.parse(readFileSync(join(folder, name), "utf8")).cells.flatMap(
    ({ outputs }) => outputs ?? [],
  );

test("nbconvert finds the year and the day in Seattle's temperatures", () => {
  const csv = join(ROOT, "node_modules/vega-datasets/data/seattle-weather-hourly-normals.csv");
  const load = `const temperature = np.loadtxt(${JSON.stringify(csv)}, { delimiter: ",", skiprows: 1, usecols: 2 });`;
  const cells = [
    load,
    "[temperature.size, temperature.mean().toFixed(4)]",
    "plot.spectrum(temperature)",
  ];
  writeFileSync(join(folder, "weather.ipynb"), notebookOf(...cells));
  const { status, stderr } = spawnSync(
    "jupyter",
    ["nbconvert", "--to", "notebook", "--execute", "weather.ipynb"],
    {
      cwd: folder,
      env: { ...toolEnvironment(), ...isolated(folder) },
      encoding: "utf8",
    },
  );
  expect(status, stderr).toBe(0);

  const [summary, figure] = outputsOf("weather.nbconvert.ipynb");
  expect(summary.data["text/plain"]).toEqual(["[ 8759, '11.1276' ]"]);
  const [{ x, y }] = figure.data[PLOTLY].data;
  const peaks = decoded(y)
    .map((amplitude, bin) => ({ amplitude, bin }))
    .sort((a, b) => b.amplitude - a.amplitude);
  expect(peaks.slice(0, 2).map(({ bin, amplitude }) => [bin, amplitude.toFixed(3)])).toEqual([
    [1, "6.748"],
    [365, "2.881"],
  ]);
  expect(decoded(x)[365]).toBe(365 / 8759);
});

test("a failing notebook gives a failing exit code", () => {
  writeFileSync(join(folder, "bad [1].ipynb"), notebookOf("np.ones(2) + np.ones(3)"));
  expect(warpbook(folder, ["run", "bad [1].ipynb"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("(2,) (3,)"),
  });
});
