/** The controls of `interact`, and the ipywidgets models that stand for them. */
import { inspect } from "node:util";
import { describe, ValueError } from "../../numeric/base/errors.js";
import { bind, isOptions, toNumber } from "../../numeric/entries/figures.js";

export interface Slider {
  min: number;
  max: number;
  /** By default, 1 if the ends and the value are whole and more than 1 apart, or else a hundredth of the range. */
  step?: number;
  /** Where it starts; by default the middle. */
  value?: number;
}

/**
 * A slider, as an object or as `[min, max, step?]`; a list of choices; or a check box. Numbers that
 * make no slider, such as `[256, 512, 1024]`, are choices.
 */
export type Control =
  Slider | readonly unknown[] | { options: readonly unknown[]; value?: unknown } | boolean;

export type ValueOf<C> = C extends boolean
  ? boolean
  : C extends { options: readonly (infer Choice)[] }
    ? Choice
    : C extends readonly [number, number] | readonly [number, number, number] | Slider
      ? number
      : C extends readonly (infer Choice)[]
        ? Choice
        : never;

type State = Record<string, unknown>;

export interface ControlModel {
  /** The model's name without "Model". */
  readonly kind: string;
  readonly state: State;
  /** The value that a state means. It is undefined if the front end has sent nonsense. */
  valueIn(state: State): { value: unknown } | undefined;
}

function slider(name: string, given: unknown): ControlModel {
  const fields = bind(name, [given], [], ["min", "max", "step", "value"]);
  const [min, max] = [toNumber(fields.min, `${name}.min`), toNumber(fields.max, `${name}.max`)];
  const isWhole = [min, max, fields.value ?? 0].every(Number.isInteger) && max - min > 1;
  const wanted = toNumber(fields.step ?? (isWhole ? 1 : (max - min) / 100), `${name}.step`);
  // With a longer step it could not move.
  const step = min < max ? Math.min(wanted, max - min) : wanted;
  const value = toNumber(
    fields.value ??
      Number((min + step * Math.floor((max - min) / step / 2 + 1e-9)).toPrecision(12)),
    `${name}.value`,
  );
  if (!(Number.isFinite(max - min) && min < max && step > 0 && value >= min && value <= max)) {
    throw new ValueError(
      `the slider ${name} cannot go from ${min} to ${max} in steps of ${step}, starting at ${value}`,
    );
  }
  const isInteger = [min, step, value].every(Number.isInteger);
  const places = Math.min(Math.max(Math.ceil(-Math.log10(step)) + 1, 1), 12);
  return {
    kind: isInteger ? "IntSlider" : "FloatSlider",
    state: {
      min,
      max,
      step,
      value,
      continuous_update: true,
      readout_format: isInteger ? "d" : `.${places}~f`,
    },
    valueIn: (state) =>
      typeof state.value === "number"
        ? { value: Math.min(Math.max(state.value, min), max) }
        : undefined,
  };
}

export function labelOf(choice: unknown): string {
  return typeof choice === "string"
    ? choice
    : typeof choice === "function" && choice.name
      ? choice.name
      : inspect(choice, { depth: 0, breakLength: Number.POSITIVE_INFINITY });
}

function dropdown(name: string, given: unknown): ControlModel {
  const { options, value } = bind(name, [given], [], ["options", "value"]);
  const index =
    !Array.isArray(options) || options.length === 0
      ? -1
      : value === undefined
        ? 0
        : options.indexOf(value);
  if (!Array.isArray(options) || index < 0) {
    throw new ValueError(
      `the drop-down ${name} needs a list of options, with its value among them`,
    );
  }
  const choices: unknown[] = [...options];
  return {
    kind: "Dropdown",
    state: { _options_labels: choices.map(labelOf), index },
    valueIn: (state) =>
      typeof state.index === "number" && state.index in choices
        ? { value: choices[state.index] }
        : undefined,
  };
}

export function modelOf(name: string, control: unknown): ControlModel {
  if (typeof control === "boolean") {
    return {
      kind: "Checkbox",
      state: { value: control },
      valueIn: ({ value }) => (typeof value === "boolean" ? { value } : undefined),
    };
  }
  if (Array.isArray(control)) {
    const [min, max, step] = control;
    const isRange =
      (control.length === 2 || control.length === 3) &&
      control.every(Number.isFinite) &&
      min < max &&
      (step === undefined || (step > 0 && step <= (max - min) * (1 + 1e-9)));
    return isRange ? slider(name, { min, max, step }) : dropdown(name, { options: control });
  }
  if (isOptions(control)) {
    return "options" in control ? dropdown(name, control) : slider(name, control);
  }
  throw new TypeError(
    `the control ${name} must be { min, max }, a list of choices or a boolean, not ${describe(control)}`,
  );
}

/** The fields by which a front end finds a model's code. */
export function identityOf(kind: string): State {
  const [module, version] =
    kind === "Output"
      ? ["@jupyter-widgets/output", "1.0.0"]
      : ["@jupyter-widgets/controls", "2.0.0"];
  return {
    _model_name: `${kind}Model`,
    _model_module: module,
    _model_module_version: version,
    _view_name: `${kind}View`,
    _view_module: module,
    _view_module_version: version,
  };
}
