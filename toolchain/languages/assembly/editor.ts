/** Facts about assembly: its definitions, and what each instruction does and costs. */

import { assembleSource, dialectOf } from "../../../assembler/assemble.js";
import { sitesOf } from "../../../assembler/image/code-map.js";
import { CLASSIC_SET, type InstructionSpec } from "../../../assembler/instructions/classic.js";
import { DIALECT_SETS, type DialectName } from "../../../assembler/instructions/dialects.js";
import { formulasOf, sentenceOn } from "../../../assembler/instructions/meanings.js";
import { TYPED_SET, UNCODED, WRITTEN_SET } from "../../../assembler/instructions/typed.js";
import { printStack } from "../../../assembler/typed/check.js";
import { listed } from "../../../base/wording.js";
import type { Span } from "../../../grammar/source.js";
import { chooseMicrocode } from "../../../microcode/choose.js";
import { CHIPS } from "../../../rtl/chips.js";
import { checkInstruction } from "../../check/check.js";
import { asCode, type Facts, type Reader } from "../../editor/facts.js";
import { wordsIn } from "../../editor/mender.js";
import { wordsOf } from "./language.js";

const costs = new Map<number, string[]>();

/** Measured by running the instruction on each chip. */
function costOf(opcode: number): string {
  const measure = (): string[] =>
    CHIPS.flatMap(({ name: chip }) => {
      const { leastCycles, mostCycles } = checkInstruction(chooseMicrocode({ chip }), opcode);
      if (leastCycles === undefined) return [];
      return `${leastCycles}${mostCycles === leastCycles ? "" : ` to ${mostCycles}`} on ${chip}`;
    });
  const measured = costs.get(opcode) ?? measure();
  costs.set(opcode, measured);
  return measured.length > 0 ? `Cycles: ${listed(measured, "and")}.` : "";
}

function describe(spec: InstructionSpec): string {
  const isMeasured = [CLASSIC_SET, TYPED_SET].some((set) => set.withOpcode(spec.opcode) === spec);
  const cost = isMeasured && costOf(spec.opcode);
  return [`**${spec.form}**`, sentenceOn(spec), ...formulasOf(spec).map(asCode), cost]
    .filter(Boolean)
    .join("\n\n");
}

/** Words are taken one by one, so that this works on text that does not yet assemble. */
function readAssemblyFacts(facts: Facts, assumed?: DialectName): void {
  const { source } = facts;
  const words = wordsIn(source.text, /;.*|\.(?:def|typed)\b|[^\s,;().']+/gi, ";").map(
    ({ text, start, end }) => ({ name: text.toUpperCase(), span: { source, start, end } }),
  );
  const dialect = dialectOf(source) ?? assumed;
  const isTyped = words[0]?.name === ".TYPED";
  const set = dialect ? DIALECT_SETS[dialect] : isTyped ? WRITTEN_SET : CLASSIC_SET;
  facts.words = wordsOf(isTyped ? [set, UNCODED] : [set]);

  const image = facts.attempt(() => assembleSource(source, [], [], facts.warn, assumed));
  // A .def has a site for each use, and the first counts.
  const lastFirst = image ? [...sitesOf(image).values()].reverse() : [];
  const sites = new Map(lastFirst.map((site) => [site.origin?.span.start, site]));
  const definitions = new Map<string, Span>();
  for (const [at, { name, span }] of words.entries())
    if (words[at - 1]?.name === ".DEF") {
      definitions.set(name, span);
      facts.defined(span, "function");
    }
  for (const [at, { name, span }] of words.entries()) {
    const definition = definitions.get(name);
    const before = words[at - 1]?.name;
    const site = sites.get(span.start);
    if (before === ".DEF" || (before === "LDC" && !site)) continue;
    const spec = site?.spec ?? (definition || image ? undefined : set.named(name));
    if (spec) facts.remarks.push({ span, text: () => describe(spec) });
    else if (definition) facts.used(span, definition);
    if (isTyped && site)
      facts.remarks.push({
        span,
        text: () => `The stack after it, top first: ${asCode(printStack(site.origin?.stack))}`,
      });
  }
}

export function readerFor(assumed?: DialectName): Reader {
  return { read: (facts) => readAssemblyFacts(facts, assumed) };
}
