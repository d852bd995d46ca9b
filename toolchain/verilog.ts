/** The files that `secd verilog` writes. */

import { type Image, usesTerminal } from "../assembler/image/image.js";
import { checkedHeap, type LoadOptions, load, readmemhOf } from "../assembler/image/load.js";
import { listed, shortened } from "../base/wording.js";
import { refuse } from "../grammar/diagnostic.js";
import { chooseMicrocode, type MicrocodeChoice } from "../microcode/choose.js";
import { withDialect } from "../microcode/dialects.js";
import { describeRows } from "../microcode/print.js";
import { BOARDS, boardFiles } from "../rtl/board/icebreaker.js";
import { chipNamed } from "../rtl/chips.js";
import { printTestBench } from "../rtl/verilog/bench.js";
import { printCore, printRam, printSystem } from "../rtl/verilog/system.js";
import { RESERVED_SYMBOLS } from "../rtl/word.js";
import { checkOpcodes } from "../sim/simulation.js";
import { checkSuitsBoard, signatureOf } from "./board/bitstream.js";

export interface VerilogOptions extends Pick<LoadOptions, "args" | "heap">, MicrocodeChoice {
  /** Gives a design for that FPGA board, in place of the test bench. It takes no program. */
  readonly board?: (typeof BOARDS)[number];
}

/** Texts by file name. With a program, there is a `memory.hex` too. */
export function verilogFiles(image?: Image, options: VerilogOptions = {}): Map<string, string> {
  if (image && usesTerminal(image))
    refuse("an Oxford program needs a terminal, which the Verilog test bench lacks");
  const microcode = withDialect(chooseMicrocode(options), image?.dialect);
  if (options.board !== undefined) {
    if (!BOARDS.includes(options.board))
      refuse(`there is no board ${shortened(options.board)}`, undefined, `there is ${listed(BOARDS, "and")}`);
    if (image)
      refuse(
        "a bitstream holds no program: it runs any",
        undefined,
        "leave the file out, and run it later with secd board",
      );
    checkSuitsBoard(microcode, options.heap);
  }
  if (image) checkOpcodes(image, microcode);
  const chip = chipNamed(microcode.chip);
  const memory = image && load(image, { ...options, microcode });
  const core = chip.build(microcode.rows, checkedHeap(options.heap));
  // Tools obey a comment that starts with a word such as `verilator`, so a label is set in brackets.
  const comments = describeRows(microcode).map(({ label, transfer, control }) =>
    shortened([label && `[${label}]`, transfer, control].filter(Boolean).join("  "), 200),
  );
  const coreFile = ["secd_core.v", printCore(core, comments)] as const;
  if (options.board) return new Map([coreFile, ...boardFiles(core, microcode, signatureOf(microcode))]);
  const files = new Map([
    coreFile,
    ["secd_ram.v", printRam(core)],
    ["secd_system.v", printSystem(core, microcode)],
    ["secd_bench.v", printTestBench(core, microcode.collector, memory?.symbols ?? RESERVED_SYMBOLS)],
  ]);
  return memory ? files.set("memory.hex", readmemhOf(memory, chip)) : files;
}
