import { bind, toNumber } from "../numeric/core/arguments.js";
import { ValueError } from "../numeric/core/errors.js";
import { formatShape } from "../numeric/core/shape.js";
import type { ArrayLike } from "../numeric/core/types.js";
import { toArray } from "../numeric/creation/convert.js";
import { type NDArray, np } from "../numeric/index.js";
import { Figure, type Labels, type Series } from "./figure.js";
import { LABEL_KEYS, toLabels } from "./inputs.js";

export interface SpectrumOptions extends Labels {
  /** Samples per unit of time; 1 by default. */
  sampleRate?: number;
}

/** A real sine is split between two bins, so every bin that has a mirror image is doubled. */
function oneSided(signal: NDArray<"float64">, sampleRate: number): Series {
  const { size } = signal;
  const y = np.abs(np.fft.rfft(signal.sub(signal.mean()), { norm: "forward" }));
  const mirrored = y.get(`1:${Math.ceil(size / 2)}`);
  mirrored.mul(2, mirrored);
  return { x: np.arange(y.size, { dtype: "float64" }).mul(sampleRate).div(size), y };
}

function twoSided(signal: NDArray<"complex128">, sampleRate: number): Series {
  const { size } = signal;
  const amplitudes = np.abs(np.fft.fft(signal.sub(signal.mean()), { norm: "forward" }));
  const bins = np.arange(-Math.floor(size / 2), Math.ceil(size / 2));
  return { x: bins.astype("float64").mul(sampleRate).div(size), y: amplitudes.get(bins) };
}

/**
 * Draws a signal's amplitude at each frequency, in the signal's own units, with the mean removed
 * and no window. Complex signals show negative frequencies too.
 * @example plot.spectrum([0, 3, 0, -3], { sampleRate: 4 })
 */
export function spectrum(signal: ArrayLike, options?: SpectrumOptions): Figure;
export function spectrum(signal: unknown, ...rest: unknown[]): Figure {
  const given = bind("spectrum", rest, [], ["sampleRate", ...LABEL_KEYS]);
  const sampleRate = toNumber(given.sampleRate ?? 1, "sampleRate");
  if (!(sampleRate > 0 && Number.isFinite(sampleRate))) {
    throw new ValueError(`sampleRate must be positive and finite, not ${sampleRate}`);
  }
  const samples = toArray(signal);
  if (samples.ndim !== 1 || samples.size === 0) {
    throw new ValueError(
      `a signal must be a vector of samples, not of shape ${formatShape(samples.shape)}`,
    );
  }
  const finite = np.isfinite(samples);
  if (!finite.all()) {
    const position = Number(finite.argmin());
    throw new ValueError(`sample ${position} of the signal is ${String(samples.item(position))}`);
  }
  const series =
    samples.dtype.kind === "c"
      ? twoSided(np.asarray(samples, "complex128"), sampleRate)
      : oneSided(np.asarray(samples, "float64"), sampleRate);
  const xlabel = given.sampleRate === undefined ? "Frequency (cycles per sample)" : "Frequency";
  return new Figure([series], toLabels(given, { xlabel, ylabel: "Amplitude" }));
}
