/** A microprogram's statements in order, with its includes and replacements in place. */

import { refuse } from "../grammar/diagnostic.js";
import type { MicroStatement } from "../grammar/micro-tree.js";
import { parseMicroassembly } from "../grammar/microassembly.js";
import type { Source } from "../grammar/source.js";
import type { Token } from "../grammar/token.js";
import { shortened, suggestion } from "../grammar/wording.js";
import { isPartOf } from "./microprogram.js";

const MAX_FILES = 200;

/** Finds the text that an `.include` in `from` names. */
export type Includer = (path: string, from: Source) => Source | undefined;

/** A file counts only the first time that it is included, so includes cannot loop or multiply. */
function included(source: Source, include: Includer, seen: Set<string>): MicroStatement[] {
  if (seen.has(source.name)) return [];
  seen.add(source.name);
  return parseMicroassembly(source).flatMap((statement) => {
    if (statement.kind !== "include") return [statement];
    const path = statement.path.text.slice(1, -1);
    if (seen.size >= MAX_FILES) refuse(`a microprogram has at most ${MAX_FILES} files`, statement.path);
    const found = include(path, source) ?? refuse(`cannot find ${shortened(path, 200)}`, statement.path);
    return included(found, include, seen);
  });
}

/** Puts the new rows where the routine's were, so that what runs on into it, and what it runs on into, stay the same. */
function replaced(
  statements: readonly MicroStatement[],
  name: Token,
  rows: readonly MicroStatement[],
): MicroStatement[] {
  const labels = statements.map((statement) => (statement.kind === "label" ? statement.name.value : ""));
  const start = labels.indexOf(name.value);
  if (start < 0)
    refuse(
      `there is no routine ${name.text} above to replace`,
      name,
      ...suggestion(name.value, labels.filter(Boolean)),
    );
  const found = labels.findIndex((label, at) => at > start && label !== "" && !isPartOf(name.value, label));
  const end = found < 0 ? statements.length : found;
  const kept = statements.slice(start, end).filter(({ kind }) => kind !== "row" && kind !== "label");
  const hasLabel = rows.some(
    (statement) => statement.kind === "label" && statement.name.value === name.value,
  );
  return [...statements.slice(0, hasLabel ? start : start + 1), ...rows, ...kept, ...statements.slice(end)];
}

export function gather(source: Source, include: Includer): MicroStatement[] {
  let statements: MicroStatement[] = [];
  const rest = included(source, include, new Set()).values();
  for (const statement of rest) {
    if (statement.kind !== "replace") {
      statements.push(statement);
      continue;
    }
    const rows: MicroStatement[] = [];
    for (let open = 1; ; ) {
      const next = rest.next().value;
      if (!next || next.kind === "replace") refuse("this .replace has no .end", statement.name);
      open += Number(next.kind === "lazy-sweep") - Number(next.kind === "end");
      if (open === 0) break;
      rows.push(next);
    }
    statements = replaced(statements, statement.name, rows);
  }
  return statements;
}
