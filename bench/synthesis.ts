/** The core's size on an iCE40, with and without its divider. */
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { verilogFiles } from "../index.js";
import { show } from "./measure.js";

const CELLS = ["SB_LUT4", "SB_CARRY", "SB_DFF", "SB_RAM40"];

function synthesise(verilog: string): string[] {
  const cwd = mkdtempSync(join(tmpdir(), "secd-bench-"));
  try {
    writeFileSync(join(cwd, "core.v"), verilog);
    const script =
      "read_verilog core.v; synth_ice40; tee -o report stat; tee -a report ltp t:SB_DFF* t:SB_RAM* %u %n";
    execFileSync("yosys", ["-q", "-p", script], { cwd });
    const report = readFileSync(join(cwd, "report"), "utf8");
    const total = (cell: string): number =>
      [...report.matchAll(new RegExp(`^ +${cell}\\w* +(\\d+)$`, "gm"))].reduce(
        (sum, [, count]) => sum + Number(count),
        0,
      );
    return [...CELLS.map(total).map(String), /length=(\d+)/.exec(report)?.[1] ?? "?"];
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

export function benchSynthesis(): void {
  if (spawnSync("yosys", ["-V"]).status !== 0) return console.log("Yosys is not installed.\n");
  const core = verilogFiles().get("secd_core.v") ?? "";
  show("Cells from synth_ice40", [
    ["core", ...CELLS, "longest path"],
    ["whole", ...synthesise(core)],
    ["without DIV and REM", ...synthesise(core.replace(/^ *ALU_(DIV|REM):.*\n/gm, ""))],
  ]);
}
