/** Files that are only a part of a microprogram: what they can be assembled with, and what can be checked without the rest. */

import { suggestion } from "../base/wording.js";
import { type Diagnostic, diagnose, refuse, SecdError } from "../grammar/diagnostic.js";
import { type MicroStatement, rowOf } from "../grammar/micro-tree.js";
import { firstThatWorks, orRefusal } from "../grammar/refusals.js";
import { makeSource, type Source } from "../grammar/source.js";
import type { Token } from "../grammar/token.js";
import { CHIPS, chipNamed } from "../rtl/chips.js";
import { MUTATOR } from "../rtl/collector.js";
import { jumpTable } from "./assemble.js";
import { catalogueOf } from "./choose.js";
import { applyConditions } from "./conditions.js";
import { gatherBuiltIn, laidOver, withCollector } from "./exchange.js";
import { declares, type Gathered, gather, type Includer, type StandIn } from "./gather.js";
import { includesIn, labelsIn } from "./outline.js";
import { assembleRow, declarationOf, oneOf } from "./row.js";
import { builtInSource, builtInSources, isBuiltInSource } from "./sources.js";

const REPLACES = /^[ \t]*\.replace\b/im;

export function kindOf({ statements }: Gathered): "microprogram" | "collector" | "part" {
  const hasCollector = statements.some((statement) => declares(statement, ".collector"));
  if (!statements.some(({ kind }) => kind === "opcode")) return hasCollector ? "collector" : "part";
  const idles = statements.some((statement) => statement.kind === "label" && statement.name.value === "idle");
  return idles || hasCollector ? "microprogram" : "part";
}

/** Each row is read alone, so a label need not have an address. `onLabel` hears of each use of one. */
function faultsInRows(
  statements: readonly MicroStatement[],
  chip: string,
  onLabel: (label: Token) => void = () => {},
): Diagnostic[] {
  const { format } = chipNamed(chip);
  const addressOf = (label: Token | string): number => {
    if (typeof label !== "string") onLabel(label);
    return 0;
  };
  const check = (statement: MicroStatement): void => {
    if (statement.kind === "row")
      assembleRow(statement, { phase: MUTATOR }, format, { address: 0, addressOf, oneOf, refuse });
    if (statement.kind !== "opcode") return;
    onLabel(statement.label);
    if (statement.operands) declarationOf(statement, statement.operands);
    if (statement.transfers) check(rowOf(statement.label, [...statement.transfers], [], []));
  };
  return statements.flatMap((statement) => {
    const refusal = orRefusal(() => check(statement));
    return refusal instanceof SecdError ? [refusal.diagnostic] : [];
  });
}

/** The chip on which most of the rows make sense. */
export function likelyChipOf(statements: readonly MicroStatement[]): string {
  const faults = CHIPS.map(({ name }) => faultsInRows(statements, name).length);
  return (CHIPS[faults.indexOf(Math.min(...faults))] ?? CHIPS[0]).name;
}

function linesOf({ text }: Source): Set<string> {
  const lines = text.split("\n").map((line) => line.replace(/;.*/, "").replace(/\s+/g, " ").trim());
  return new Set(lines.filter(Boolean));
}

/** The built-in file that this is a copy of, under whatever name: most lines of each are in the other. */
export function originalOf(copy: Source, chip: string): Source | undefined {
  const lines = linesOf(copy);
  const [best] = builtInSources(chip)
    .map((source) => {
      const others = [...linesOf(source)];
      const shared = others.filter((line) => lines.has(line)).length;
      return { source, likeness: shared / Math.max(others.length, lines.size) };
    })
    .sort((left, right) => right.likeness - left.likeness);
  if (!best || best.likeness <= 1 / 2) return undefined;
  // A routine that is copied into a `.replace` goes with the original, and not in its place.
  return REPLACES.test(copy.text) === REPLACES.test(best.source.text) ? best.source : undefined;
}

/** Whether the built-in file at `path` is `wanted`, or includes it. */
function reaches(path: string, wanted: Source, chip: string): boolean {
  const { name, text = "" } = builtInSource(path, chip) ?? {};
  return name === wanted.name || includesIn(text).some((inner) => reaches(inner, wanted, chip));
}

/** The first built-in machine that has the original, with the copy in its place. What none includes is a dialect. */
export function gatherInPlace(standIn: StandIn, include: Includer, chip: string): Gathered {
  const { microprograms, collectors } = catalogueOf(chip);
  const usual = gatherBuiltIn(microprograms[0], chip);
  for (const name of [...microprograms, ...collectors]) {
    if (!reaches(`${name}.mc`, standIn.original, chip)) continue;
    const gathered = gather(
      makeSource(name, `.include "${name}.mc"`),
      (path, from) => (from.name === name ? undefined : include(path, from)),
      chip,
      standIn,
    );
    return microprograms.includes(name) ? gathered : withCollector(usual, gathered);
  }
  return laidOver(usual, gather(standIn.copy, include, chip));
}

/** A part below the first built-in microprogram or collector that has each routine that it replaces. */
export function gatherBelowBuiltIn(part: Source, include: Includer, chip: string): Gathered {
  const { microprograms, collectors } = catalogueOf(chip);
  return firstThatWorks([...microprograms, ...collectors], (name) => {
    const both = makeSource(name, `.include "${name}.mc"\n.include "part"`);
    const find: Includer = (path, from) => {
      if (from !== both) return include(path, from);
      return path === "part" ? part : undefined;
    };
    return gather(both, find, chip);
  });
}

function isUsers(statement: MicroStatement): boolean {
  if (statement.kind === "include") return !isBuiltInSource(statement.path.source);
  if (statement.kind === "opcode") return !isBuiltInSource(statement.code.source);
  return !isBuiltInSource(("first" in statement ? statement.first : statement.name).source);
}

/** What is wrong in the user's statements, whatever includes them. `labels` are those that the user's other files define. */
export function checkAlone(
  { statements, chip }: Gathered,
  labels: readonly string[],
): { errors: Diagnostic[]; warnings: Diagnostic[] } {
  const own = statements.filter(isUsers);
  jumpTable(own);
  const defined = new Set<string>();
  for (const statement of applyConditions(statements).filter(isUsers))
    if (statement.kind === "label" && defined.size === defined.add(statement.name.value).size)
      refuse(`the label ${statement.name.text} is defined twice`, statement.name);

  const known = new Set([
    ...defined,
    ...labels,
    ...builtInSources(chip).flatMap(({ text }) => labelsIn(text)),
  ]);
  const warnings: Diagnostic[] = [];
  const errors = faultsInRows(own, chip, (label) => {
    const note = "a microprogram that includes this file must define it";
    if (!known.has(label.value))
      warnings.push(
        diagnose(`undefined label ${label.text}`, label, ...suggestion(label.value, known), note),
      );
  });
  return { errors, warnings };
}
