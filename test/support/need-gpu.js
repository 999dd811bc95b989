// Stops `npm run test:gpu` where there is no GPU, so that it cannot pass on the simulator.
import { gpuOrReason } from "../../dist/numeric/backends/cuda/devices.js";

const found = gpuOrReason();
if (typeof found === "string") {
  console.error(`There is no GPU to test on: ${found}.`);
  process.exitCode = 1;
}
