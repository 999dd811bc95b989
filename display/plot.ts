/** Everything under `plot`. */
export { line } from "./line.js";
export { spectrum } from "./spectrum.js";
