/** Imports for cells. module-hooks.ts does the resolving and loading, on Node's loader thread. */
import { register } from "node:module";
import { MessageChannel, type MessagePort } from "node:worker_threads";
import type { CompiledModule } from "./messages.js";
import { send } from "./output.js";
import { registerScript } from "./traceback.js";

/** What the hooks ask for, and what they are told. */
export interface CompileRequest {
  readonly request: number;
  readonly path: string;
  readonly url: string;
}
export interface CompileAnswer {
  readonly request: number;
  readonly module: CompiledModule;
}

type Namespace = Record<string, unknown>;

let hooks: MessagePort | undefined;
const urls = new Map<number, string>();

/** The loader thread takes tens of milliseconds to start, so only a cell that imports pays. */
function startHooks(): MessagePort {
  const { port1, port2 } = new MessageChannel();
  register("./module-hooks.js", { parentURL: import.meta.url, data: port2, transferList: [port2] });
  port1.on("message", ({ request, path, url }: CompileRequest) => {
    urls.set(request, url);
    send({ type: "compile", request, path });
  });
  port1.unref();
  return port1;
}

export function receiveCompiled({ request, module }: CompileAnswer): void {
  if ("script" in module) {
    registerScript(urls.get(request) ?? "", module.script);
  }
  urls.delete(request);
  hooks?.postMessage({ request, module } satisfies CompileAnswer);
}

export function importFromCell(
  specifier: unknown,
  options?: ImportCallOptions,
): Promise<Namespace> {
  hooks ??= startHooks();
  return import(`warpbook-cell:${JSON.stringify([process.cwd(), String(specifier)])}`, options);
}

/** For an import declaration, which fails if a name that it lists is missing. */
export async function importBindings(
  specifier: string,
  names: readonly string[],
): Promise<[Namespace]> {
  const namespace = await importFromCell(specifier);
  const missing = names.find((name) => !(name in namespace));
  if (missing !== undefined) {
    throw new SyntaxError(
      `the module '${specifier}' does not provide an export named '${missing}'`,
    );
  }
  return [namespace];
}
