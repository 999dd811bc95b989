/** Makes the snapshot of the language worker; see kernel-server/compiler/snapshot.ts. */
import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import type TS from "typescript";
import {
  hasSnapshot,
  snapshotFile,
  WORKER,
  WORKER_FLAGS,
  workerEnvironment,
} from "../../kernel-server/compiler/snapshot.js";
import { withLock } from "../stamps.js";
import { runQuietly } from "./programs.js";
import { say } from "./steps.js";

/** A snapshot's entry point can load only Node's own modules, so ours are joined into one script. */
function bundle(entry: string): string {
  const ts: typeof TS = createRequire(import.meta.url)("typescript");
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2023 };
  const urls = new Set([pathToFileURL(entry).href]);
  const modules: string[] = [];
  for (const url of urls) {
    const source = readFileSync(new URL(url), "utf8").replaceAll("import.meta.url", "$url");
    for (const { fileName } of ts.preProcessFile(source).importedFiles) {
      if (fileName.startsWith(".")) {
        urls.add(new URL(fileName, url).href);
      }
    }
    const { outputText } = ts.transpileModule(source, { compilerOptions });
    modules.push(`${JSON.stringify(url)}: (exports, require, $url) => {\n${outputText}\n}`);
  }
  return `const modules = { ${modules.join(",\n")} };
    const loaded = {};
    function load(url) {
      if (!(url in loaded)) {
        const find = (name) => (name.startsWith(".") ? load(new URL(name, url).href) : require(name));
        modules[url]((loaded[url] = {}), find, url);
      }
      return loaded[url];
    }
    load(${JSON.stringify(pathToFileURL(entry).href)});`;
}

export function makeSnapshot(): Promise<void> {
  const file = snapshotFile();
  return withLock(`${file}.lock`, async () => {
    if (hasSnapshot()) {
      return;
    }
    say("preparing the type checker");
    const [script, partial] = [`${file}.cjs`, `${file}.part`];
    writeFileSync(script, bundle(WORKER));
    try {
      const flags = [...WORKER_FLAGS, "--snapshot-blob", partial, "--build-snapshot", script];
      await runQuietly(process.execPath, flags, { env: workerEnvironment() });
      renameSync(partial, file);
    } catch (error) {
      say(`kernels will start more slowly, because ${(error as Error).message}`);
    } finally {
      rmSync(script);
    }
  });
}
