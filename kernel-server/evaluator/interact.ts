/** Controls that call a function, over version 2.1 of the ipywidgets protocol. */
import { PLOTLY_TYPE } from "../../display/figures/plotly.js";
import type { Bundle } from "../../display/rendering.js";
import {
  type Control,
  identityOf,
  labelOf,
  modelOf,
  type ValueOf,
} from "../../display/widgets/controls.js";
import { RESULT_TYPE, type Result, VIEW_TYPE } from "../../display/widgets/saving.js";
import { describe } from "../../numeric/base/errors.js";
import { FLOAT, isOptions, type Origin, synchronize } from "../../numeric/entries/cells.js";
import { currentCell } from "./attribution.js";
import { type Comm, comms } from "./comms.js";
import { pending, showResult } from "./display.js";
import { itemOrigin, mark } from "./marks.js";
import type { Output } from "./messages.js";
import { diversion, emitDirectly } from "./output.js";
import { describeFailure } from "./traceback.js";

type State = Record<string, unknown>;

/** A model whose state is kept in step with the front end's. */
class Widget {
  readonly #state: State;
  readonly #comm: Comm;

  constructor(kind: string, state: State, onChange: (changes: State) => unknown = () => {}) {
    this.#state = { ...identityOf(kind), ...state };
    this.#comm = comms.open(
      "jupyter.widget",
      { state: this.#state, buffer_paths: [] },
      { metadata: { version: "2.1.0" } },
    );
    this.#comm.onMessage = ({ method, state: changes }) => {
      if (method === "request_state") {
        this.set(this.#state);
      } else if (method === "update" && isOptions(changes)) {
        Object.assign(this.#state, changes);
        this.#comm.send({ method: "echo_update", state: changes, buffer_paths: [] });
        return onChange(changes);
      }
      return undefined;
    };
  }

  get id(): string {
    return this.#comm.id;
  }

  set(changes: State): void {
    Object.assign(this.#state, changes);
    this.#comm.send({ method: "update", state: changes, buffer_paths: [] });
  }
}

/** Adds an output to a list of them in a notebook's format. */
function collect(outputs: State[], output: Output): void {
  const last = outputs.at(-1);
  if (output.kind === "stream" && last?.name === output.name) {
    last.text += output.text;
  } else if (output.kind === "stream") {
    outputs.push({ output_type: "stream", name: output.name, text: output.text });
  } else if (output.kind === "clear") {
    outputs.length = 0;
  } else if (output.kind === "notice") {
    collect(outputs, { kind: "stream", name: "stdout", text: output.text });
  } else if ("data" in output) {
    const earlier =
      output.kind === "update" ? outputs.find(({ id }) => id === output.id) : undefined;
    if (earlier !== undefined) {
      earlier.data = output.data;
    } else if (output.kind === "update") {
      // It belongs to a display outside the widget.
      emitDirectly(output);
    } else {
      outputs.push(
        Object.defineProperty(
          { output_type: "display_data", data: output.data, metadata: {} },
          "id",
          { value: output.id },
        ),
      );
    }
  }
}

async function show(work: () => unknown): Promise<void> {
  const value = work();
  const result = value instanceof Promise ? await value : value;
  synchronize();
  await showResult(result, "display");
}

/** All that `work` prints, displays, returns or throws. */
async function outputsOf(work: () => unknown): Promise<State[]> {
  const outputs: State[] = [];
  const fail = (error: unknown): void => {
    const { name, message, traceback } = describeFailure(error);
    outputs.push({ output_type: "error", ename: name, evalue: message, traceback });
  };
  let isAsync = false;
  diversion.sink = (output) => collect(outputs, output);
  const shown = show(() => {
    const value = work();
    isAsync = value instanceof Promise;
    return value;
  }).catch(fail);
  // The rest of the cell runs before a promise settles, and its output is not the widget's.
  if (!isAsync) {
    diversion.sink = null;
  }
  await shown;
  diversion.sink = null;
  return outputs;
}

/** A choice that was written as a float stays one. */
function originOfChoice(control: unknown, value: unknown): Origin {
  return itemOrigin(isOptions(control) ? control.options : control, value);
}

/**
 * Shows controls, and what `work` gives or prints for their values, again whenever one moves.
 * Where nobody can move them, as under nbconvert, it shows the first result alone.
 * @example interact(({ n }) => plot.line(np.arange(n) ** 2), { n: { min: 2, max: 50 } })
 */
export function interact<const Controls extends Record<string, Control>>(
  work: (values: { -readonly [Name in keyof Controls]: ValueOf<Controls[Name]> }) => unknown,
  controls: Controls,
): void;
export function interact(work: (values: never) => unknown, controls: unknown): void {
  if (typeof work !== "function" || !isOptions(controls)) {
    throw new TypeError(
      `interact() takes a function and an object of controls, not ${describe(work)} and ${describe(controls)}`,
    );
  }
  const models = Object.entries(controls).map(([name, control]) => ({
    name,
    ...modelOf(name, control),
  }));
  const values = Object.fromEntries(
    models.map(({ name, state, valueIn }) => [name, valueIn(state)?.value]),
  );
  const origins = (): (string | Origin)[] =>
    models.flatMap(({ name, kind }) => [
      name,
      kind === "FloatSlider" ? FLOAT : originOfChoice(controls[name], values[name]),
    ]);
  const call = (): unknown => work(mark({ ...values }, origins()) as never);
  const first = currentCell().isInteractive ? connect(models, values, call) : show(call);
  pending.add(first);
  // The end of the cell takes it from `pending`, and reports it if it has failed.
  first.catch(() => {});
}

async function connect(
  models: ({ name: string } & ReturnType<typeof modelOf>)[],
  values: State,
  call: () => unknown,
): Promise<void> {
  const result = new Widget("Output", { outputs: [] });
  const refresh = async (): Promise<State[]> => {
    const settings = Object.entries(values)
      .map(([name, value]) => `${name} = ${labelOf(value)}`)
      .join(", ");
    const outputs = await outputsOf(call);
    result.set({ outputs, settings } satisfies Result);
    return outputs;
  };
  const children = models.map(
    ({ name, kind, state, valueIn }) =>
      new Widget(kind, { ...state, description: name }, (changes) => {
        const found = valueIn(changes);
        if (found === undefined) {
          return undefined;
        }
        values[name] = found.value;
        return refresh();
      }),
  );
  const box = new Widget("VBox", {
    children: [...children, result].map(({ id }) => `IPY_MODEL_${id}`),
  });
  const view = {
    [VIEW_TYPE]: { version_major: 2, version_minor: 0, model_id: box.id },
    [RESULT_TYPE]: { model_id: result.id },
  };
  const id = `widget-${box.id}`;
  emitDirectly({
    kind: "display",
    id,
    data: { ...view, "text/plain": "Controls, which need the ipywidgets extension" },
  });
  // A front end without our extension saves this still of the first result. Updating it at every
  // move would draw the controls afresh, under the pointer.
  const last = (await refresh()).at(-1);
  const { [PLOTLY_TYPE]: _, ...still } = (last?.data ?? {
    "text/plain": last?.text ?? "",
  }) as Bundle;
  emitDirectly({ kind: "update", id, data: { ...still, ...view } });
}
