// Stands in for yargs's string-width in the bundle. The real one compiles a pattern for every emoji as it loads.
export { widthOf as default } from "../base/width.js";
