// npm run bench [PART…]

import { describeMachine } from "./benchmarks.js";
import { benchChips } from "./chips.js";
import { benchCollectorSpeed, benchCollectors } from "./collectors.js";
import { benchCycles } from "./cycles.js";
import { benchEditor } from "./editor.js";
import { benchEngines } from "./engines.js";
import { benchLab } from "./lab.js";
import { benchLimits } from "./limits.js";
import { benchMarking } from "./marking.js";
import { benchMicrocode } from "./microcode.js";
import { benchProcess } from "./process.js";
import { benchRatios } from "./ratios.js";
import { benchSynthesis } from "./synthesis.js";
import { benchTools } from "./tools.js";

const PARTS: ReadonlyMap<string, () => unknown> = new Map<string, () => unknown>([
  ["ratios", benchRatios],
  ["engines", benchEngines],
  ["process", benchProcess],
  ["tools", benchTools],
  ["limits", benchLimits],
  ["cycles", benchCycles],
  ["chips", benchChips],
  ["collectors", benchCollectors],
  ["collector-speed", benchCollectorSpeed],
  ["microcode", benchMicrocode],
  ["marking", benchMarking],
  ["editor", benchEditor],
  ["lab", benchLab],
  ["synthesis", benchSynthesis],
]);

console.log(`${describeMachine()}\n`);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : PARTS.keys()) {
  const part = PARTS.get(name);
  if (!part) throw new Error(`the parts are ${[...PARTS.keys()].join(", ")}`);
  await part();
}
