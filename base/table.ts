/** Text tables with aligned columns. */
import { widthOf } from "./width.js";
import { printable } from "./wording.js";

/** `alignment` has a letter for each column: `l` for left, `r` for right. A table in parts shares its `widths`. */
export function formatTable(
  rows: readonly (readonly string[])[],
  alignment: string,
  widths: number[] = [],
): string {
  const cells = rows.map((row) => row.map(printable));
  for (const row of cells) {
    for (const [column, text] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, widthOf(text));
  }
  const pad = (text: string, column: number): string => {
    const padding = " ".repeat((widths[column] ?? 0) - widthOf(text));
    return alignment[column] === "r" ? padding + text : text + padding;
  };
  return cells.map((row) => `${row.map(pad).join("  ").trimEnd()}\n`).join("");
}
