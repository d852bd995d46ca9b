/** The files that `secd verilog` writes. */

import type { Image } from "../assembler/image.js";
import { checkedHeap, formatReadmemh, type LoadOptions, load } from "../assembler/load.js";
import { shortened } from "../grammar/wording.js";
import { calgary } from "../microcode/built-in.js";
import type { Microprogram } from "../microcode/microprogram.js";
import { describeRows } from "../microcode/print.js";
import { buildChip } from "../rtl/chip.js";
import { printTestBench } from "../rtl/verilog/bench.js";
import { printCore, printRam, printSystem } from "../rtl/verilog/core.js";
import { RESERVED_SYMBOLS } from "../rtl/word.js";
import { checkOpcodes } from "../sim/simulation.js";

export interface VerilogOptions extends LoadOptions {
  readonly microcode?: Microprogram;
}

/** Texts by file name. With a program, there is a `memory.hex` too. */
export function verilogFiles(image?: Image, options: VerilogOptions = {}): Map<string, string> {
  const { microcode = calgary() } = options;
  if (image) checkOpcodes(image, microcode);
  const chip = buildChip(microcode.rows, checkedHeap(options.heap));
  // Tools obey a comment that starts with a word such as `verilator`, so a label is set in brackets.
  const comments = describeRows(microcode).map(({ label, transfer, control }) =>
    shortened([label && `[${label}]`, transfer, control].filter(Boolean).join("  "), 200),
  );
  const files = new Map([
    ["secd_core.v", printCore(chip, comments)],
    ["secd_ram.v", printRam(chip)],
    ["secd_system.v", printSystem(chip, microcode)],
    ["secd_bench.v", printTestBench(chip, image ? load(image, options).symbols : RESERVED_SYMBOLS)],
  ]);
  return image ? files.set("memory.hex", formatReadmemh(image, options)) : files;
}
