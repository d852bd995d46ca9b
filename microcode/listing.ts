/** A microprogram with its encoded words. */
import { formatTable } from "../grammar/table.js";
import { encodeMicroinstruction, TARGET_LOW, targetBitsFor } from "../rtl/microinstruction.js";
import type { Microprogram } from "./microprogram.js";
import { describeRows } from "./print.js";
import { formatTableRom } from "./table.js";

function wordsOf({ rows }: Microprogram): string[] {
  const digits = Math.ceil((TARGET_LOW + targetBitsFor(rows.length)) / 4);
  return rows.map((row) => encodeMicroinstruction(row).toString(16).padStart(digits, "0"));
}

export function formatMicrocode(
  microprogram: Microprogram,
  format: "listing" | "table" | "readmemh",
): string {
  if (format === "table") return formatTableRom(microprogram);
  const words = wordsOf(microprogram);
  if (format === "readmemh") return `${words.join("\n")}\n`;
  const rows = describeRows(microprogram).map(({ address, label, transfer, control, remarks }) => [
    String(address),
    words[address] ?? "",
    label && `${label}:`,
    transfer,
    control,
    remarks,
  ]);
  return formatTable([["address", "word", "label", "transfer", "control", "remarks"], ...rows], "rlllll");
}
