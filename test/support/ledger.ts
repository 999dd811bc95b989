/** What each test has really compared. coverage.ts adds up the names when a run ends. */
import { afterEach, beforeEach } from "vitest";
import { traced } from "./tracing.ts";

let compared = new Set();
/** For each line of the test that asks for comparisons, its first error, or null once one gave values. */
let sites = new Map();

beforeEach(() => {
  [compared, sites] = [new Set(), new Map()];
});

afterEach(({ task }) => {
  task.meta.compared = [...compared];
  const [idle] = [...sites.values()].filter((error) => error !== null);
  if (idle !== undefined) {
    throw new Error(
      `no values were compared, since both sides always failed: ${idle}\n` +
        "If the failure is what you test, pass { fails: true } with the tolerance.",
    );
  }
});

/** Says that the results of these public names agreed with an oracle's. */
export function credit(names) {
  for (const name of names) {
    compared.add(name);
  }
}

/** Credits the names that `work` uses, if `check` accepts its result. It is for samples and files. */
export async function checked(work, check) {
  const [result, names] = traced(work);
  await check(result);
  credit(names);
}

/** The place in a test file from which the caller was reached. */
export function callSite() {
  const { prepareStackTrace } = Error;
  Error.prepareStackTrace = (_, frames) => frames;
  const frames = new Error().stack;
  Error.prepareStackTrace = prepareStackTrace;
  return String(frames.find((frame) => frame.getFileName()?.endsWith(".test.ts")));
}

/** A sweep may meet errors, but each site must come to values at least once. */
export function noteOutcome(site, error) {
  if (error === undefined || !sites.has(site)) {
    sites.set(site, error ?? null);
  }
}
