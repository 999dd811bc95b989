/** Imports for cells. module-hooks.ts does the resolving and loading, on Node's loader thread. */
import { register } from "node:module";
import { MessageChannel, type MessagePort } from "node:worker_threads";
import { moduleScripts } from "./traceback.js";

/**
 * From Node 24 on, the main thread sleeps while a hook runs. So the hooks reach the compiler
 * through the watchdog, and leave each script where a traceback will pick it up.
 */
export interface HookPorts {
  readonly compiler: MessagePort;
  readonly scripts: MessagePort;
}

type Namespace = Record<string, unknown>;

const { port1: compiler, port2 } = new MessageChannel();

/** The watchdog's end. */
export const compileRequests = port2;

let hasHooks = false;

/** The loader thread takes tens of milliseconds to start, so only a cell that imports pays. */
function startHooks(): void {
  hasHooks = true;
  const data: HookPorts = { compiler, scripts: moduleScripts };
  const transferList = Object.values(data);
  register("./module-hooks.js", { parentURL: import.meta.url, data, transferList });
}

export function importFromCell(
  specifier: unknown,
  options?: ImportCallOptions,
): Promise<Namespace> {
  if (!hasHooks) {
    startHooks();
  }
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
