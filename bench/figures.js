// Times figures of 10⁷ points in a cell, from sending the code to having the output.
import { Session } from "../dist/kernel-server/session.js";
import { median, runCell, TURNS } from "./measure.js";

export const FIGURES = [
  "line(x)",
  "scatter(x, y)",
  "hist(x)",
  "heatmap(z)",
  "image(z)",
  "spectrum(x)",
  "spectrogram(x)",
].map((call) => ({ name: `plot.${call}` }));

export async function measureFigure({ name }) {
  const session = new Session();
  try {
    await runCell(
      session,
      "const x = np.random.randn(1e7), y = np.random.randn(1e7), z = x.reshape(2500, 4000)",
    );
    const times = [];
    let bytes = 0;
    for (let turn = 0; turn <= TURNS; turn++) {
      const start = performance.now();
      const failure = await session.execute(name, "benchmark", ({ data }) => {
        times.push(performance.now() - start);
        bytes = JSON.stringify(data).length;
      });
      if (failure !== null) {
        throw new Error(failure.message);
      }
    }
    return { first: times[0], later: median(times.slice(1)), bytes };
  } finally {
    await session.close();
  }
}
