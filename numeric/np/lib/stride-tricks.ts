export { sliding_window_view } from "../manipulation/ranks.js";
