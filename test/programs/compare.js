// Runs a range of random programs as cells and in NumPy, and reports those that differ.
import { difference, shrunk } from "./failures.js";
import { Generator } from "./generator.js";
import { Notebook, PRELUDE } from "./notebook.js";

const PROGRAMS_IN_A_CELL = 20;
/** Shrinking one takes seconds. */
const MOST_SHRUNK = 3;
export const ANY_SIZE = 2 ** 31;

function command(count, seed, largest) {
  const device = ["WARPBOOK_DEVICE", "EXECUTOR"]
    .map((name) => (process.env[name] ? `${name}=${process.env[name]} ` : ""))
    .join("");
  return `${device}npm run test:programs -- ${count} ${seed}${largest < ANY_SIZE ? ` ${largest}` : ""}`;
}

async function reportOn(batch, suspect, { generator, notebook, largest }) {
  const { program, problem } = await shrunk(suspect, generator, notebook);
  const [count, seed] = problem ? [1, suspect.seed] : [batch.length, batch[0].seed];
  return [
    `Program ${suspect.seed}: ${problem ?? "it differs only beside the others of its batch"}`,
    `const see = console.log;\n${PRELUDE}`,
    ...program.cells.map((cell, at) => `// Cell ${at + 1}\n${cell}`),
    `# Python\n${program.python}`,
    `To repeat it: ${command(count, seed, largest)}`,
  ].join("\n\n");
}

/** How each program differs, if it does. An error ends a cell for all, so then each runs alone. */
async function problemsIn(batch, notebook) {
  const outcomes = await notebook.run(batch);
  const [{ complaint }] = outcomes;
  if (complaint === "" || batch.length === 1) {
    return batch.map((program, at) => difference(program, outcomes[at]));
  }
  const problems = [];
  for (const program of batch) {
    problems.push(...(await problemsIn([program], notebook)));
  }
  return problems.some(Boolean) ? problems : problems.with(-1, complaint);
}

/** Yields each `program`, and a `report` if it differs from NumPy. */
export async function* comparisons(first, count, largest = ANY_SIZE) {
  const tools = { generator: new Generator(largest), notebook: new Notebook(), largest };
  const batchFrom = (start) =>
    Promise.all(
      Array.from({ length: Math.min(PROGRAMS_IN_A_CELL, count - start) }, (_, at) =>
        tools.generator.program(first + start + at),
      ),
    );
  let mismatches = 0;
  try {
    let batch = await batchFrom(0);
    for (let done = batch.length; batch.length > 0; done += batch.length) {
      const [problems, next] = await Promise.all([
        problemsIn(batch, tools.notebook),
        batchFrom(done),
      ]);
      for (const [at, program] of batch.entries()) {
        if (problems[at] === undefined) {
          yield { program };
        } else if (++mismatches <= MOST_SHRUNK) {
          yield { program, report: await reportOn(batch, program, tools) };
        } else {
          const advice = `To shrink it: ${command(1, program.seed, largest)}`;
          yield { program, report: `Program ${program.seed}: ${problems[at]}\n${advice}` };
        }
      }
      batch = next;
    }
  } finally {
    tools.generator.close();
    await tools.notebook.close();
  }
}

/** A statement that throws on both sides has shown only that the kinds of error agree. */
export function countThrown({ expected }) {
  return expected.filter(({ kind }) => kind.endsWith("Error")).length;
}
