/** Times one run in a process of its own, so that it is cold: generating and compiling the engine count. */
import { readFileSync } from "node:fs";
import { assemble, type RunOptions, readMicrocode, run } from "../index.js";

const [file = "", json = "{}", microcodeFile] = process.argv.slice(2);
const image = assemble(readFileSync(file, "utf8"));
const microcode = microcodeFile ? readMicrocode(readFileSync(microcodeFile, "utf8")) : undefined;
const began = performance.now();
const { cycles, result } = run(image, { ...(JSON.parse(json) as RunOptions), microcode });
console.log(JSON.stringify({ cycles, result, seconds: (performance.now() - began) / 1000 }));
