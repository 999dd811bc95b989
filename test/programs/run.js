// `npm run test:programs [-- COUNT [SEED [LARGEST]]]`: compares COUNT random programs with NumPy.
import { randomInt } from "node:crypto";
import { availableParallelism } from "node:os";
import { ANY_SIZE, comparisons, countThrown } from "./compare.js";
import { EXECUTORS } from "./executors.js";

const given = process.argv.slice(2).map(Number);
if (given.length > 3 || !given.every((value) => Number.isSafeInteger(value) && value >= 0)) {
  console.error("usage: npm run test:programs [-- COUNT [SEED [LARGEST]]], with whole numbers");
  process.exit(2);
}
if (!Object.hasOwn(EXECUTORS, process.env.EXECUTOR ?? "usual")) {
  console.error(`EXECUTOR must be one of ${Object.keys(EXECUTORS).join(", ")}`);
  process.exit(2);
}
const [count = 2000, seed = randomInt(2 ** 31), largest = ANY_SIZE] = given;
const totals = { programs: 0, statements: 0, valuesCompared: 0, errorsCompared: 0, mismatches: 0 };

async function compareRange(first, length) {
  for await (const { program, report } of comparisons(first, length, largest)) {
    totals.statements += program.statements;
    totals.valuesCompared += program.expected.length - countThrown(program);
    totals.errorsCompared += countThrown(program);
    if (report !== undefined) {
      totals.mismatches++;
      process.exitCode = 1;
      console.log(`${report}\n`);
    }
    if (++totals.programs % 1000 === 0) {
      console.log(`${totals.programs} programs have run`);
    }
  }
}

// Each share has its own compiler, which takes some hundreds of programs to warm up.
const shares = Math.min(Math.ceil(count / 2000), availableParallelism(), 8);
const startOf = (share) => Math.floor((count * share) / shares);
console.log(`Seeds ${seed} to ${seed + count - 1}`);
await Promise.all(
  Array.from({ length: shares }, (_, at) =>
    compareRange(seed + startOf(at), startOf(at + 1) - startOf(at)),
  ),
);
console.log(totals);
