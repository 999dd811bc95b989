/** Views that show the same elements more than once. */
export * as stride_tricks from "./stride-tricks.js";
