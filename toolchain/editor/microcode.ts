/** Facts about microassembly: its labels, and each row's encoding. */
import { lineOf, lineText, type Span } from "../../grammar/source.js";
import type { Microprogram } from "../../microcode/microprogram.js";
import { describeRows } from "../../microcode/print.js";
import { chipNamed } from "../../rtl/chips.js";
import { asCode, type Facts } from "./facts.js";
import type { Mender } from "./mender.js";
import { type Files, readInContext } from "./microcode-context.js";

/** A row with a slip keeps its label and its address. Any other line goes. */
export const MICROCODE_MENDER: Mender = {
  mend(text, slip, isAgain) {
    const lineStart = text.slice(0, slip.start).lastIndexOf("\n") + 1;
    const [line = "", label = ""] = /^([ \t]*\p{L}[\p{L}\d_-]*:)?.*/u.exec(text.slice(lineStart)) ?? [];
    const end = lineStart + line.length;
    const isRow = !isAgain && !line.trimStart().startsWith(".");
    return [
      isRow ? { start: lineStart + label.length, end, text: " nop" } : { start: lineStart, end, text: "" },
    ];
  },
};

function describeRow(microprogram: Microprogram, address: number): string {
  const { rows, chip } = microprogram;
  const { place = "", transfer = "", control = "" } = describeRows(microprogram)[address] ?? {};
  const word = chipNamed(chip).format.encode(rows)[address] ?? "";
  return `Row ${address} on ${chip}, ${asCode(place)}: ${asCode(`${transfer}  ${control}`.trim())}\n\nEncoding: ${asCode(word)}`;
}

export function readMicrocodeFacts(facts: Facts, files: Files): void {
  const { source } = facts;
  const reading = facts.attempt(() => readInContext(source, files));
  const { microprogram, errors = [], warnings = [] } = reading ?? {};
  for (const error of errors) facts.findings.push({ ...error, severity: "error" });
  for (const warning of warnings) facts.warn(warning);
  const labels = new Map<string, Span>();
  for (const statement of microprogram?.gathered?.statements ?? [])
    if (statement.kind === "label") labels.set(statement.name.value, statement.name);

  const uses: [string, Span][] = [];
  // A label is defined before a colon, and used after a word that takes one. A comment or a rule has none.
  const word =
    /;.*|\.rule\b.*|([^\s;:,()]+)[ \t]*:|(?:\b(?:jump|call)|\?(?:\([^)\n]*\))?|\.replace|\.(?:opcode|instruction)[ \t]+\d+)[ \t]+([^\s;:,()]+)/dgi;
  for (const { 1: defined, 2: used, indices } of source.text.matchAll(word)) {
    const [start = 0, end = 0] = indices?.[defined ? 1 : 2] ?? [];
    if (defined) labels.set(defined.toLowerCase(), { source, start, end });
    if (used) uses.push([used.toLowerCase(), { source, start, end }]);
  }
  for (const span of labels.values()) facts.defined(span, "function");
  for (const [name, span] of uses) if (labels.has(name)) facts.used(span, labels.get(name) as Span);
  if (!microprogram) return;

  facts.words = [...facts.words, ...chipNamed(microprogram.chip).format.registers];
  for (const [address, span] of microprogram.spans?.entries() ?? []) {
    if (span?.source.name !== source.name) continue;
    const lineStart = source.text.lastIndexOf("\n", span.start) + 1;
    const end = lineStart + lineText(source, lineOf(span)).replace(/\s*;.*/, "").length;
    facts.remarks.push({ span: { ...span, end }, text: () => describeRow(microprogram, address) });
  }
}
