// Runs a collector on every heap of four cells, which is too slow for the tests.
//   npm run check-collector -- [COLLECTOR [CHIP [every]]]
import { grouped } from "../base/wording.js";
import { checkEveryHeap } from "../inspect/collector/small-heaps.js";
import { chooseMicrocode } from "../microcode/choose.js";

const [name = "mark-sweep", chip, subsets] = process.argv.slice(2);
const microcode = chooseMicrocode({ chip, collector: name });
const { collections, complaint } = checkEveryHeap(microcode, 4, subsets === "every" ? "every" : "in turn");
console.log(`${name}, 4 cells: ${grouped(collections)} collections, ${complaint ?? "all correct"}`);
process.exitCode = complaint ? 1 : 0;
