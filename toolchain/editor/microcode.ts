/** Facts about microassembly: its labels, and each row's encoding. */
import { lineOf, lineText, type Span } from "../../grammar/source.js";
import { analyseControl } from "../../microcode/analysis.js";
import { chooseMicrocode } from "../../microcode/choose.js";
import type { Microprogram } from "../../microcode/microprogram.js";
import { chipIn, isCollector } from "../../microcode/outline.js";
import { describeRows } from "../../microcode/print.js";
import { chipNamed } from "../../rtl/chips.js";
import { type MicrocodeOptions, readCollector, readMicrocode } from "../microcode.js";
import { asCode, type Facts } from "./facts.js";

/** A file that says it is a collector is read with its chip's own microprogram. */
function assembled(
  { source: { name: file, text } }: Facts,
  include: MicrocodeOptions["include"],
): Microprogram {
  if (!isCollector(text)) return readMicrocode(text, { file, include });
  return chooseMicrocode({ chip: chipIn(text), collector: readCollector(text, { file, include }) });
}

function describeRow(microprogram: Microprogram, address: number): string {
  const { rows, chip } = microprogram;
  const { place = "", transfer = "", control = "" } = describeRows(microprogram)[address] ?? {};
  const word = chipNamed(chip).format.encode(rows[address] ?? {}, rows.length);
  return `Row ${address} on ${chip}, ${asCode(place)}: ${asCode(`${transfer}  ${control}`.trim())}\n\nEncoding: ${asCode(word)}`;
}

export function readMicrocodeFacts(facts: Facts, include: MicrocodeOptions["include"]): void {
  const { source } = facts;
  const microprogram = facts.attempt(() => assembled(facts, include));
  const labels = new Map<string, Span>();
  for (const statement of microprogram?.gathered?.statements ?? [])
    if (statement.kind === "label") labels.set(statement.name.value, statement.name);

  const uses: [string, Span][] = [];
  // A label is defined before a colon, and used after a word that takes one.
  const word =
    /;.*|([^\s;:,()]+)[ \t]*:|(?:\b(?:jump|call)|\?(?:\([^)\n]*\))?|\.replace|\.(?:opcode|instruction)[ \t]+\d+)[ \t]+([^\s;:,()]+)/dgi;
  for (const { 1: defined, 2: used, indices } of source.text.matchAll(word)) {
    const [start = 0, end = 0] = indices?.[defined ? 1 : 2] ?? [];
    if (defined) labels.set(defined.toLowerCase(), { source, start, end });
    if (used) uses.push([used.toLowerCase(), { source, start, end }]);
  }
  for (const span of labels.values()) facts.defined(span, "function");
  for (const [name, span] of uses) if (labels.has(name)) facts.used(span, labels.get(name) as Span);
  if (!microprogram) return;

  const { errors, warnings } = analyseControl(microprogram);
  for (const error of errors) facts.findings.push({ ...error, severity: "error" });
  for (const warning of warnings)
    if ((warning.place?.file ?? source.name) === source.name) facts.warn(warning);
  facts.words = [...facts.words, ...chipNamed(microprogram.chip).format.registers];
  for (const [address, span] of microprogram.spans?.entries() ?? []) {
    if (span?.source.name !== source.name) continue;
    const end =
      source.text.lastIndexOf("\n", span.start) +
      1 +
      lineText(source, lineOf(span)).replace(/\s*;.*/, "").length;
    facts.remarks.push({ span: { ...span, end }, text: () => describeRow(microprogram, address) });
  }
}
