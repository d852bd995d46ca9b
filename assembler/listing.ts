/** The listing: each word of an image with its address, its meaning and its source line. */
import { lineOf, lineText } from "../grammar/source.js";
import { formatTable } from "../grammar/table.js";
import { shortened } from "../grammar/wording.js";
import { type Cell, hexWord, wordFormat } from "../rtl/word.js";
import { atomIn } from "./cells.js";
import { operationAt, operationText } from "./code.js";
import { cellsOf, type Image, valuesOf } from "./image.js";
import { CLASSIC_SET } from "./instructions.js";
import { NIL } from "./value.js";

export function describeCell(cell: Cell, symbols: readonly string[]): string {
  return `${cell.tag} ${"car" in cell ? `${cell.car} . ${cell.cdr}` : shortened(String(atomIn(cell, symbols)))}`;
}

export function formatListing(image: Image): string {
  const format = wordFormat(image.addressBits);
  const values = valuesOf(image);
  let shownLine = 0;
  const rows = cellsOf(image).map((cell, address) => {
    const row = [
      String(address),
      hexWord(format, image.words[address] ?? 0),
      describeCell(cell, image.symbols),
    ];
    const span = image.origins.get(address)?.span;
    const operation = span && operationAt(values[address] ?? NIL, CLASSIC_SET);
    if (!span || !operation) return row;
    const line = lineOf(span);
    const text = line === shownLine ? "" : shortened(lineText(image.source, line).trim(), 72);
    shownLine = line;
    return [...row, operationText(operation), String(line), text];
  });
  return formatTable([["address", "word", "meaning", "instruction", "line", "source"], ...rows], "rlllrl");
}
