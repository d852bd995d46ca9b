/** Times one run in a process of its own, so that it is cold: generating and compiling the engine count. */
import { readFileSync } from "node:fs";
import { assemble, type RunOptions, run } from "../index.js";

const [file = "", json = "{}"] = process.argv.slice(2);
const image = assemble(readFileSync(file, "utf8"));
const began = performance.now();
const { cycles, result } = run(image, JSON.parse(json) as RunOptions);
console.log(JSON.stringify({ cycles, result, seconds: (performance.now() - began) / 1000 }));
