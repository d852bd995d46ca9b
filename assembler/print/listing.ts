/** The listing: each word of an image with its address, its meaning and its source line. */

import { formatTable } from "../../base/table.js";
import { shortened } from "../../base/wording.js";
import { lineOf, lineText } from "../../grammar/source.js";
import { atomInRef, type Cell, hexWord, wordFormat } from "../../rtl/word.js";
import { NIL } from "../../values/value.js";
import { assembleSource } from "../assemble.js";
import { atomIn } from "../image/cells.js";
import { operationAt, operationText } from "../image/code.js";
import { cellsOf, type Image, instructionSetOf, valuesOf } from "../image/image.js";
import { printStack } from "../typed/check.js";
import { disassemble } from "./disassemble.js";

export function describeCell(cell: Cell, symbols: readonly string[]): string {
  // An atom that lies in a field is quoted, to tell it from an address.
  const field = (ref: number): string =>
    ref < 0 ? `'${shortened(String(atomIn(atomInRef(ref), symbols)))}` : String(ref);
  return `${cell.tag} ${"car" in cell ? `${field(cell.car)} . ${field(cell.cdr)}` : shortened(String(atomIn(cell, symbols)))}`;
}

export function formatListing(image: Image): string {
  const format = wordFormat(image.addressBits);
  const values = valuesOf(image);
  // An image keeps only the type of its result, so the others are inferred again. The addresses come out the same.
  const typed =
    image.resultType &&
    assembleSource({ name: image.source.name, text: disassemble(image), isCompiled: true }).origins;
  let shownLine = 0;
  const rows = cellsOf(image).map((cell, address) => {
    const word = hexWord(format, image.words[address] ?? 0);
    const row = [String(address), word, describeCell(cell, image.symbols)];
    const span = image.origins.get(address)?.span;
    const operation = span && operationAt(values[address] ?? NIL, instructionSetOf(image));
    if (!span || !operation) return row;
    const line = lineOf(span);
    const text = line === shownLine ? "" : shortened(lineText(image.source, line).trim(), 72);
    shownLine = line;
    const stack = typed ? [printStack(typed.get(address)?.stack)] : [];
    return [...row, operationText(operation), ...stack, String(line), text];
  });
  const stackHeading = typed ? ["stack"] : [];
  const headings = ["address", "word", "meaning", "instruction", ...stackHeading, "line", "source"];
  return formatTable([headings, ...rows], typed ? "rllllrl" : "rlllrl");
}
