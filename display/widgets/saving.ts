/**
 * A JupyterLab extension that saves each `interact` as its last result, in ordinary outputs. A
 * notebook would otherwise hold only the widget's id, which means nothing once the kernel has gone.
 * It runs in the browser as it is, so it imports nothing. kernelspec/setup/lab-extension.ts installs it.
 */

export const VIEW_TYPE = "application/vnd.jupyter.widget-view+json";
/** Stands beside the view of an `interact`, and names the Output widget that holds its `Result`. */
export const RESULT_TYPE = "application/vnd.warpbook.interact+json";

type Fields = Record<string, unknown>;
type Bundle = Fields & Partial<Record<typeof VIEW_TYPE | typeof RESULT_TYPE, { model_id: string }>>;

export interface Result {
  readonly outputs: readonly Fields[];
  /** As in "n = 3, log = false". */
  readonly settings: string;
}

interface Output {
  readonly output_type?: string;
  readonly data?: Bundle;
  /** A caption's: the widget that it stands for, and how many outputs after it are its result. */
  readonly metadata?: { warpbook?: { view: Bundle; settings: string; count: number } };
}

/** The little of JupyterLab that is used here. */
interface Signal<Value> {
  connect(listener: (sender: unknown, value: Value) => void): void;
}

interface Context {
  readonly ready: Promise<void>;
  readonly model: {
    dirty: boolean;
    readonly defaultKernelName: string;
    readonly cells: Iterable<{ outputs?: { toJSON(): Output[]; fromJSON(list: Output[]): void } }>;
    getMetadata(key: string): unknown;
    toJSON(): { cells: { outputs?: Output[] }[] };
  };
  readonly sessionContext: {
    readonly ready: Promise<void>;
    readonly iopubMessage: Signal<{
      content: { comm_id?: string; data?: { state?: Partial<Result> } };
    }>;
    readonly session: {
      kernel: { requestCommInfo(filter: object): Promise<{ content: { comms?: Fields } }> } | null;
    } | null;
  };
}

interface Application {
  readonly docRegistry: {
    addWidgetExtension(
      kind: string,
      extension: { createNew(panel: unknown, context: Context): void },
    ): unknown;
  };
}

/** By the id of their Output widget. */
type Results = Map<string, Result>;

/** A line that gives the controls' values, and then the result. */
function saved(output: Output, results: Results): Output[] {
  const { [VIEW_TYPE]: view, [RESULT_TYPE]: holder } = output.data ?? {};
  const result = holder && results.get(holder.model_id);
  if (result === undefined) {
    return [output];
  }
  const { outputs, settings } = result;
  const caption: Output = {
    output_type: "display_data",
    data: { "text/plain": `${settings} (run the cell to get its controls)`.trim() },
    metadata: {
      warpbook: {
        view: { [VIEW_TYPE]: view, [RESULT_TYPE]: holder },
        settings,
        count: outputs.length,
      },
    },
  };
  return [caption, ...outputs];
}

/** Undoes `saved` for the widgets that the kernel still has, as it does after a page is reloaded. */
function revived(outputs: readonly Output[], live: Fields, results: Results): Output[] {
  const shown: Output[] = [];
  for (let at = 0; at < outputs.length; at++) {
    const { view, settings = "", count = 0 } = outputs[at].metadata?.warpbook ?? {};
    const id = view?.[RESULT_TYPE]?.model_id;
    if (id === undefined || !Object.hasOwn(live, id)) {
      shown.push(outputs[at]);
      continue;
    }
    if (!results.has(id)) {
      results.set(id, { outputs: outputs.slice(at + 1, at + 1 + count) as Fields[], settings });
    }
    const data = { ...view, "text/plain": settings };
    shown.push({ output_type: "display_data", data, metadata: {} });
    at += count;
  }
  return shown;
}

/** A notebook that was saved without this extension has a still beside each widget's id. */
function withoutDeadView(output: Output, live: Fields): Output {
  const { [VIEW_TYPE]: view, [RESULT_TYPE]: _, ...still } = output.data ?? {};
  const isDead = view !== undefined && !Object.hasOwn(live, view.model_id);
  return isDead && Object.keys(still).length > 0 ? { ...output, data: still } : output;
}

async function restore(context: Context, results: Results): Promise<void> {
  const { model, sessionContext } = context;
  await context.ready;
  await sessionContext.ready;
  if (!model.defaultKernelName.startsWith("warpbook")) {
    return;
  }
  const reply = await sessionContext.session?.kernel?.requestCommInfo({});
  const live = reply?.content.comms ?? {};
  const hasSavedWidgets = model.getMetadata("widgets") !== undefined;
  const wasDirty = model.dirty;
  for (const { outputs } of model.cells) {
    const before = outputs?.toJSON() ?? [];
    const after = revived(before, live, results).map((output) =>
      hasSavedWidgets ? output : withoutDeadView(output, live),
    );
    if (after.some((output, at) => output !== before[at])) {
      outputs?.fromJSON(after);
    }
  }
  model.dirty = wasDirty;
}

/** One notebook may be open in several views. */
const followed = new WeakSet<Context>();

function follow(context: Context): void {
  if (followed.has(context)) {
    return;
  }
  followed.add(context);
  const { model, sessionContext } = context;
  const results: Results = new Map();
  sessionContext.iopubMessage.connect((_, { content: { comm_id: id, data } }) => {
    const { outputs, settings } = data?.state ?? {};
    if (id !== undefined && Array.isArray(outputs) && typeof settings === "string") {
      // An export saves first only if there are changes.
      model.dirty ||= settings !== (results.get(id)?.settings ?? settings);
      results.set(id, { outputs, settings });
    }
  });
  // Changing the outputs themselves at each save would draw the controls afresh, under the pointer.
  const toJSON = model.toJSON.bind(model);
  model.toJSON = () => {
    const notebook = toJSON();
    const cells = notebook.cells.map((cell) =>
      cell.outputs === undefined
        ? cell
        : { ...cell, outputs: cell.outputs.flatMap((output) => saved(output, results)) },
    );
    return { ...notebook, cells };
  };
  restore(context, results).catch(console.error);
}

/** A reopened figure is a picture until the pointer is over it, and a narrower page would cut it off. */
const STYLE = "<style>.jp-RenderedPlotly .plot-img { max-width: 100% }</style>";
declare const document: { head: { insertAdjacentHTML(place: string, markup: string): void } };

export const plugin = {
  id: "warpbook:saving",
  description: "Saves each interact() as its last result.",
  autoStart: true,
  activate({ docRegistry }: Application): void {
    document.head.insertAdjacentHTML("beforeend", STYLE);
    docRegistry.addWidgetExtension("Notebook", { createNew: (_, context) => follow(context) });
  },
};
