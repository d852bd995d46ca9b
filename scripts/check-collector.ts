// Runs a collector on every heap of four cells, which is too slow for the tests.
//   npm run check-collector -- [MICROPROGRAM [every]]
import { grouped } from "../grammar/wording.js";
import { checkEveryHeap } from "../inspect/collector/small-heaps.js";
import { builtInMicrocode } from "../microcode/built-in.js";

const [name = "calgary", subsets] = process.argv.slice(2);
const microcode = builtInMicrocode(name);
if (!microcode) throw new Error(`${name} is not a built-in microprogram`);
const { collections, complaint } = checkEveryHeap(microcode, 4, subsets === "every" ? "every" : "in turn");
console.log(`${name}, 4 cells: ${grouped(collections)} collections, ${complaint ?? "all correct"}`);
process.exitCode = complaint ? 1 : 0;
