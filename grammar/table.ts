/** Text tables with aligned columns. */
import stringWidth from "string-width";
import { printable } from "./wording.js";

const ASCII = /^[ -~]*$/;

function widthOf(text: string): number {
  return ASCII.test(text) ? text.length : stringWidth(text);
}

/** `alignment` has a letter for each column: `l` for left, `r` for right. */
export function formatTable(rows: readonly (readonly string[])[], alignment: string): string {
  const cells = rows.map((row) => row.map(printable));
  const widths = Array.from(alignment, (_, column) =>
    cells.reduce((widest, row) => Math.max(widest, widthOf(row[column] ?? "")), 0),
  );
  const pad = (text: string, column: number): string => {
    const padding = " ".repeat((widths[column] ?? 0) - widthOf(text));
    return alignment[column] === "r" ? padding + text : text + padding;
  };
  return cells.map((row) => `${row.map(pad).join("  ").trimEnd()}\n`).join("");
}
