/** The line magics that need the evaluator. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import type { DeviceName } from "../../numeric/entries/cells.js";
import { device, use } from "../../numeric/entries/cells.js";
import type { Magic } from "../magics.js";
import { describeVariables } from "./descriptions.js";

async function npm(words: readonly string[]): Promise<void> {
  // Without a prefix, npm would change whichever project it finds above the notebook.
  const flags = ["--prefix", process.cwd(), "--no-audit", "--no-fund"];
  const child = spawn("npm", [...words, ...flags], { stdio: ["ignore", "inherit", "inherit"] });
  const [status] = await once(child, "close");
  if (status !== 0) {
    throw new Error(`npm ${words.join(" ")} failed`);
  }
}

export async function obeyMagic({ name, words }: Magic): Promise<void> {
  if (name === "%npm") {
    await npm(words);
  } else if (name === "%who") {
    const rows = Object.entries(describeVariables(null));
    const width = rows.reduce((widest, [variable]) => Math.max(widest, variable.length), 0);
    process.stdout.write(
      rows.map(([variable, held]) => `${variable.padEnd(width)}  ${held}\n`).join("") ||
        "There are no variables.\n",
    );
  } else if (words.length > 0) {
    use(words[0] as DeviceName);
  } else {
    process.stdout.write(`${device()}\n`);
  }
}
