/**
 * Fails a run in which some public name had no successful comparison with NumPy or SciPy.
 *
 * The tests run in many processes, so each leaves its part in its metadata: ledger.ts the names that
 * it compared, and reference.test.ts the names that need it.
 */
import { dirname, join } from "node:path";

/** The names that no passing test compared. */
export function uncompared(tests) {
  const passed = tests
    .filter((test) => test.result().state === "passed")
    .map((test) => test.meta());
  const compared = new Set(passed.flatMap((meta) => meta.compared ?? []));
  const needed = passed.flatMap((meta) => meta.needed ?? []);
  return needed.length > 0 ? needed.filter((name) => !compared.has(name)) : ["(no list of names)"];
}

/** Whether these modules are all the files of test/numeric, with no test left out by a filter. */
async function isComplete(project, modules) {
  const ran = new Set(modules.map(({ moduleId }) => moduleId));
  const folder = join(project.config.root, "test/numeric");
  const { testFiles } = await project.globTestFiles();
  return (
    testFiles.every((file) => dirname(file) !== folder || ran.has(file)) &&
    project.vitest.getGlobalTestNamePattern() === undefined
  );
}

/** A plugin for one project. Unlike a reporter in the settings, it outlasts `--reporter`. */
export const comparisonCoverage = {
  name: "comparison-coverage",
  configureVitest({ vitest, project }) {
    vitest.config.reporters.push({
      async onTestRunEnd(everyModule, _errors, reason) {
        const modules = everyModule.filter((module) => module.project === project);
        const tests = modules.flatMap((module) => [...module.children.allTests()]);
        if (reason === "interrupted" || !(await isComplete(project, modules))) {
          return;
        }
        const names = uncompared(tests);
        if (names.length > 0) {
          process.exitCode = 1;
          vitest.logger.error(
            `FAIL No passing test compared these with NumPy or SciPy: ${names.join(", ")}`,
          );
        } else {
          vitest.logger.log("Every public name was compared with NumPy or SciPy.");
        }
      },
    });
  },
};
