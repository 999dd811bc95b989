/** Node's module hooks for cells: local TypeScript, JSON, and reloading of edited files. */
import { existsSync, statSync } from "node:fs";
import type { InitializeHook, LoadHook, ResolveHook } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { stripVTControlCharacters } from "node:util";
import type { HookPorts } from "./imports.js";
import type { Command, CompiledModule, Event } from "./messages.js";

const CELL_PREFIX = "warpbook-cell:";
const OWN_CODE = new URL("../..", import.meta.url).href;
const OWN_MODULES = new Map([
  ["warpbook", new URL("numeric/index.js", OWN_CODE).href],
  ["warpbook:runtime", new URL("runtime.js", import.meta.url).href],
]);

let ports: HookPorts;
let requests = 0;
const waiting = new Map<number, (module: CompiledModule) => void>();

/** Node never reloads a URL, so after any edit all local files get new ones. */
let generation = 0;
const stamps = new Map<string, string>();

function stampOf(path: string): string {
  const status = statSync(path, { throwIfNoEntry: false, bigint: true });
  return `${status?.mtimeNs} ${status?.size}`;
}

export const initialize: InitializeHook<HookPorts> = (given) => {
  ports = given;
  ports.compiler.on("message", ({ request, module }: Command & { type: "compiled" }) => {
    waiting.get(request)?.(module);
    waiting.delete(request);
  });
};

/** TypeScript lets `./a` and `./a.js` name `./a.ts`. */
function withExtension(specifier: string, parentURL: string | undefined): string {
  if (!/^\.{0,2}\//.test(specifier) || !parentURL?.startsWith("file:")) {
    return specifier;
  }
  const candidates = [specifier, `${specifier.replace(/\.js$/, "")}.ts`, `${specifier}.js`];
  return candidates.find((candidate) => existsSync(new URL(candidate, parentURL))) ?? specifier;
}

export const resolve: ResolveHook = async (given, context, next) => {
  let specifier = given;
  let { parentURL } = context;
  if (given.startsWith(CELL_PREFIX)) {
    const [folder, wanted]: [string, string] = JSON.parse(given.slice(CELL_PREFIX.length));
    specifier = wanted;
    parentURL = pathToFileURL(`${folder}/[cell]`).href;
    if ([...stamps].some(([path, stamp]) => stampOf(path) !== stamp)) {
      stamps.clear();
      generation++;
    }
  }
  const own = OWN_MODULES.get(specifier);
  if (own !== undefined) {
    return { url: own, shortCircuit: true };
  }
  const resolved = await next(withExtension(specifier, parentURL), { ...context, parentURL });
  const { url } = resolved;
  const importAttributes = /\.json$/.test(url) ? { type: "json" } : context.importAttributes;
  if (!url.startsWith("file:") || url.includes("/node_modules/") || url.startsWith(OWN_CODE)) {
    return { ...resolved, importAttributes };
  }
  const path = fileURLToPath(url);
  stamps.set(path, stamps.get(path) ?? stampOf(path));
  const versioned = new URL(url);
  versioned.searchParams.set("version", String(generation));
  return { ...resolved, url: versioned.href, importAttributes };
};

export const load: LoadHook = async (url, context, next) => {
  if (!url.startsWith("file:") || !/\.m?ts$/.test(fileURLToPath(url))) {
    return next(url, context);
  }
  const request = ++requests;
  const module = await new Promise<CompiledModule>((answer) => {
    waiting.set(request, answer);
    ports.compiler.postMessage({
      type: "compile",
      request,
      path: fileURLToPath(url),
    } satisfies Event);
  });
  if ("failure" in module) {
    const { message, traceback } = module.failure;
    throw new SyntaxError(
      stripVTControlCharacters([message, ...traceback.slice(0, -1)].join("\n")),
    );
  }
  ports.scripts.postMessage([url, module.script]);
  return { format: "module", source: module.script.code, shortCircuit: true };
};
