/** A misspelt column is `undefined`, and whatever goes wrong with that lists the columns. */
import { beforeAll, expect, test } from "vitest";
import { startSession } from "../support/session.ts";

const { run, lastValue } = startSession();

beforeAll(() =>
  lastValue(`const lines = ["day,temp", "1,5", "2,6"], days = np.arange(2);
    const table = np.read_csv(lines), named = np.genfromtxt(lines, { delimiter: ",", names: true });
    np.savez("run.npz", named); const archive = np.load("run.npz")`),
);

test.each([
  "plot.line(days, table.Temp)",
  "plot.scatter(table.Temp, table.day)",
  "table.Temp.mean()",
  "np.mean(table.temperature)",
  "plot.line(days, table.Temp - 273.15)",
  "days * named.Temp",
  "const { day, Temp } = archive; np.stack([day, Temp])",
  "const y = table.rain ⟶ np.mean(y)",
])("%s lists the columns", async (cells) => {
  let error: string | undefined;
  for (const code of cells.split("⟶")) {
    ({ error } = await run(code));
  }
  expect(error).toMatch(/has no \w+ "(Temp|temperature|rain)"; there are "day", "temp"/);
});

test("a misspelling that gives only NaN is a warning", async () => {
  expect(await run("table.Temp * 2")).toMatchObject({
    result: "NaN",
    stderr: expect.stringContaining('no column "Temp"; there are "day", "temp"'),
  });
});

test.each([
  ['[(await table) === table, "temp" in table, "Temp" in table]', "[ true, true, false ]"],
  ["[table.weight ?? 1, table.weight ? 2 : 3, (table.Temp ?? table.temp).sum()]", "[ 1, 3, 11 ]"],
  [
    "JSON.stringify([table.columns, named, { ...archive }.day])",
    `'[["day","temp"],{"day":[1,2],"temp":[5,6]},[1,2]]'`,
  ],
  ["archive", "{ day: array([1., 2.]), temp: array([5., 6.]) }"],
])("%s works, without a word", async (code, result) => expect(await lastValue(code)).toBe(result));

test("an old miss is not blamed for a later error", async () => {
  await lastValue("table.weight ⟶ 1");
  expect((await run("np.mean(undefined)")).error).not.toMatch(/column/);
});
