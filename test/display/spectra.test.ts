import { expect, test } from "vitest";
import * as plot from "../../dist/display/plot.js";
import { np } from "../../dist/numeric/index.js";
import { agree } from "../support/oracle.ts";
import { sample } from "../support/samples.ts";

const WINDOWS = [
  "boxcar",
  "hann",
  "hamming",
  "blackman",
  "blackmanharris",
  "flattop",
  "bartlett",
  "tukey",
];
const ROUNDING = { scaled: 256 };
const SCIPY = "import scipy.signal as S\n";
const numbers = ({ series: [{ x, y }] }) => [x, y];
const wave = (bin, size) => np.arange(size).mul((2 * Math.PI * bin) / size);

test.each([64, 65])("the spectrum of %i samples agrees with SciPy's periodogram", async (size) => {
  const real = `import scipy.signal\nf, p = scipy.signal.periodogram(s, 50, scaling="spectrum")
f, np.sqrt(p * np.where(np.isclose(f, 25), 1, 2))`;
  await agree(
    real,
    ({ s }) => numbers(plot.spectrum(s, { sampleRate: 50 })),
    { s: sample("float64", [size]) },
    { scaled: 64 },
  );
  const complex = `import scipy.signal\nf, p = scipy.signal.periodogram(s, scaling="spectrum")
np.fft.fftshift(f), np.fft.fftshift(np.sqrt(p))`;
  await agree(
    complex,
    ({ s }) => numbers(plot.spectrum(s)),
    { s: sample("complex128", [size]) },
    { scaled: 64 },
  );
});

test.each(WINDOWS)(
  "under the %s window, a sine of 3 reads 3 and the density is Welch's",
  async (window) => {
    const [peak] = plot.spectrum(np.sin(wave(128, 1024)).mul(3), { window, sampleRate: 8 }).peaks;
    expect(peak).toEqual({ bin: 128, frequency: 1, value: expect.closeTo(3, 9) });
    const ours = ({ s }) =>
      numbers(
        plot.spectrum(s, { window, sampleRate: 8, scale: "density", nperseg: 101, noverlap: 30 }),
      );
    const name = window === "tukey" ? "('tukey', 0.25)" : `"${window}"`;
    await agree(
      `${SCIPY}S.welch(s, 8, ${name}, 101, 30)`,
      ours,
      { s: sample("float64", [1000]) },
      ROUNDING,
    );
  },
);

test("the defaults of a density are SciPy's, for a complex signal too", async () => {
  const ours = ({ s }) => numbers(plot.spectrum(s, { scale: "density" }));
  await agree(`${SCIPY}S.welch(s)`, ours, { s: sample("float64", [2000]) }, ROUNDING);
  await agree(
    `${SCIPY}[np.fft.fftshift(v) for v in S.welch(s)]`,
    ours,
    { s: sample("complex128", [2000]) },
    ROUNDING,
  );
});

test("decibels, phase, the mean and the peaks", () => {
  const signal = np
    .cos(wave(10, 256).add(0.7))
    .mul(10)
    .add(np.sin(wave(40, 256)).mul(0.1))
    .add(2);
  const { values, phase, peaks } = plot.spectrum(signal, { scale: "dB", phase: true, peaks: 2 });
  const read = [values.get(10), values.get(40), phase.get(10), phase.get(40)];
  expect(read).toEqual([20, -20, 0.7, -Math.PI / 2].map((value) => expect.closeTo(value, 9)));
  expect(peaks.map(({ bin }) => bin)).toEqual([10, 40]);
  expect(plot.spectrum(signal, { detrend: false }).values.get(0)).toBeCloseTo(2, 12);
});

test("a spectrogram is SciPy's", async () => {
  const names = { s: sample("float64", [3000]) };
  const ours =
    (options) =>
    ({ s }) => {
      const { frequencies, times, values } = plot.spectrogram(s, options);
      return [frequencies, times, values];
    };
  await agree(`${SCIPY}S.spectrogram(s, 100)`, ours({ sampleRate: 100 }), names, ROUNDING);
  await agree(
    `${SCIPY}S.spectrogram(s, 1, "hann", 65, 60)`,
    ours({ window: "hann", nperseg: 65, noverlap: 60 }),
    names,
    ROUNDING,
  );
});

test("a matrix has a 2-D spectrum", () => {
  const ours = ({ a }) => {
    const { values, rowFrequencies, frequencies } = plot.spectrum(a);
    return [values, rowFrequencies, frequencies];
  };
  const code =
    "F = np.fft\nabs(F.fftshift(F.fft2(a - a.mean()))) / a.size, F.fftshift(F.fftfreq(9)), F.fftshift(F.fftfreq(16))";
  return agree(code, ours, { a: sample("float64", [9, 16]) }, ROUNDING);
});

test.each([
  [{ window: "hanning" }, /window.*"hann"/],
  [{ window: [1, 2], nperseg: 4 }, /4 weights/],
  [{ nperseg: 600 }, /600 samples.*512/],
  [{ nperseg: 64, noverlap: 64 }, /overlap by 64/],
  [{ nperseg: 64, phase: true }, /no phase/],
  [{ scale: "db" }, /"dB"/],
])("%j is refused", (options, message) => {
  expect(() => plot.spectrum(np.ones(512), options)).toThrow(message);
});
