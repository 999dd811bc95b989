/** The names that a cell has without declaring them. */

/** Figures of arrays: lines, histograms, images, surfaces and spectra. */
export * as plot from "../../display/plot.js";
export { profile, timeit } from "../../numeric/entries/cells.js";
export { cuda, dist, np } from "../../numeric/index.js";
export { comms } from "./comms.js";
export { display } from "./display.js";
export { input } from "./input.js";
export { interact } from "./interact.js";
export { progress } from "./progress.js";
