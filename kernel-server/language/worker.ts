/** The language worker's entry point. */
import { parentPort } from "node:worker_threads";
import type { Answer, Call } from "./client.js";
import { Language } from "./language.js";

const language = new Language();
// Parses the libraries' declarations while the user is still typing the first cell.
language.compileCell("np.zeros(1) * 2", "", "warn");

parentPort?.on("message", ({ method, values }: Call) => {
  let answer: Answer;
  try {
    answer = { value: Reflect.apply(language[method], language, values) };
  } catch (error) {
    answer = { error: `the cell could not be compiled: ${String(error)}` };
  }
  parentPort?.postMessage(answer);
});
