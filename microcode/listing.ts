/** A microprogram with its encoded words. */
import { formatTable } from "../base/table.js";
import { chipNamed } from "../rtl/chips.js";
import { formatTableRom } from "./calgary/table.js";
import type { Microprogram } from "./microprogram.js";
import { describeRows } from "./print.js";

export function formatMicrocode(
  microprogram: Microprogram,
  format: "listing" | "table" | "readmemh",
): string {
  if (format === "table") return formatTableRom(microprogram);
  const words = chipNamed(microprogram.chip).format.encode(microprogram.rows);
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
