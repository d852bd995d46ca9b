/** Reads what a collector says about itself, or hands a microprogram that says nothing to its chip's adapter. */
import { type Diagnostic, diagnose, refuse } from "../grammar/diagnostic.js";
import type { Span } from "../grammar/source.js";
import type { Token } from "../grammar/token.js";
import type { Chip, Row } from "../rtl/chip.js";
import { chipNamed } from "../rtl/chips.js";
import { type Collector, isPause } from "../rtl/collector.js";
import { hasTrait } from "./conditions.js";
import { DeclarationReader } from "./declaration-reader.js";
import { type Gathered, onlyOperand } from "./gather.js";
import type { Microprogram } from "./microprogram.js";
import { checkCycles, readRecords } from "./records.js";
import { isCondition, saidOf } from "./row.js";
import { isBuiltInSource } from "./sources.js";

const HOW_TO = {
  collector: "say `.collector NAME` in its file, unless that includes a built-in microprogram or collector",
  free: "say which cells are free, on a line of its own: `.free list REGISTER`, or `.free range FROM TO` as in `.free range free num`",
  allocates:
    "add `.allocates REGISTER` to each row that takes a new cell, naming the register that holds its address",
  phase:
    "put `.phase NAME` above the rows of each phase of a pause, and `.phase mutator` where the program's rows go on",
  collects: "add `.collects` to the first row of a collection",
  moves:
    "add `.moves REGISTER` to each row that writes a cell's copy, naming the register that holds its old address",
} as const;

/** All that a collector has to declare. */
const WHAT_TO_DECLARE: readonly string[] = Object.values(HOW_TO);

function nameOfFile({ collectorFile, name }: Gathered): string {
  return collectorFile ?? name;
}

/** Each declaration that the rest of the collector would make false or useless, and why. */
function reasonsAgainst(
  { marks, free, stress, hasBarrier }: Collector,
  { roots }: Chip,
  rows: readonly Row[],
): [string, string][] {
  const reasons: [name: string, applies: unknown, why: string][] = [
    [
      ".forwards",
      !rows.some(({ traps }) => traps?.["read-barrier"]),
      "no read-barrier is called, so the program would meet a cell that has moved",
    ],
    [".forwards", marks, "a mark says that a cell has moved, so there can be no .marks as well"],
    [".grey", !marks, "a grey cell is marked, and there is no .marks"],
    [
      ".free",
      !marks && free.some(({ kind }) => kind === "unmarked"),
      "unmarked cells are free only among marked ones, and there is no .marks",
    ],
    [".remembered", !hasBarrier, "there is no barrier to remember a cell"],
    [".remembered", !rows.some(({ collects }) => collects?.space), "no row says `.collects KIND SPACE`"],
    [
      ".stress",
      stress && roots.includes(stress.register),
      `${stress?.register.toUpperCase()} is a root, so to set it would change the program`,
    ],
  ];
  return reasons.flatMap(([name, applies, why]) => (applies ? [[name, why]] : []));
}

function readCollector(gathered: Gathered, chip: Chip, rows: readonly Row[]): Collector | undefined {
  const reader = new DeclarationReader(gathered.statements, chip.format.registersIn(rows));
  const [outermost] = reader
    .distinct(".collector")
    .sort((left, right) => left.collectorDepth - right.collectorDepth);
  if (!outermost) return undefined;
  const isOwnName = !gathered.isCollectorAltered || !isBuiltInSource(outermost.name.source);
  const spaces = reader
    .distinct(".space", ({ operands: [name] }) => `the space ${name?.value}`)
    .map((said) => {
      const [name = refuse(".space needs a name and two addresses", said.name), ...bounds] = said.operands;
      return { name: name.value, ...reader.range(said, bounds) };
    });
  const collector: Collector = {
    name: isOwnName ? onlyOperand(outermost, "one name").value : nameOfFile(gathered),
    isDeclared: true,
    phases: [...new Set(rows.map((row) => row.phase).filter(isPause))],
    free: reader.freeSets(),
    spaces,
    marks: reader.one(".marks", (said) => reader.range(said, said.operands)),
    forwards: reader.one(".forwards", (said) => reader.range(said, said.operands)),
    grey: reader.one(".grey", (said) => reader.cells(said)),
    remembered: reader.one(".remembered", (said) => reader.cells(said)),
    stress: reader.one(".stress", (said) => reader.stress(said)),
    pointers: reader.pointers(),
    hasBarrier: hasTrait(gathered.statements, "barrier"),
    ...readRecords(reader),
  };
  for (const [name, why] of reasonsAgainst(collector, chip, rows)) {
    const said = reader.all(name).findLast(({ name: { source } }) => !isBuiltInSource(source));
    if (said) refuse(`${name} cannot hold: ${why}`, said.name);
  }
  return collector;
}

/** The first thing that the user's own files say about a collector. */
function usersDeclaration({ statements }: Gathered): Token | undefined {
  return statements
    .flatMap((statement) =>
      statement.kind === "row" ? saidOf(statement) : statement.kind === "declaration" ? [statement] : [],
    )
    .find((said) => !isBuiltInSource(said.name.source) && !isCondition(said))?.name;
}

function checkComplete(
  collector: Collector,
  chip: Chip,
  rows: readonly Row[],
  spans: readonly (Span | undefined)[],
): void {
  const missing = [
    ...(collector.free.length > 0 ? [] : [HOW_TO.free]),
    ...(chip.takesCells || rows.some((row) => row.allocates) ? [] : [HOW_TO.allocates]),
    ...(collector.phases.length === 0 || rows.some((row) => row.collects) ? [] : [HOW_TO.collects]),
  ];
  if (missing.length > 0)
    refuse(`the collector ${collector.name} does not declare enough`, undefined, ...missing);
  const present = chip.format.registersIn(rows);
  for (const [address, { phase, collects, allocates, moves, ends }] of rows.entries()) {
    const absent = [allocates, moves].find((name) => name && !present.includes(name));
    if (absent) refuse(`no row uses the register ${absent}`, spans[address]);
    if ((collects || moves || ends) && !isPause(phase))
      refuse("this row is in no phase of a pause", spans[address], HOW_TO.phase);
    if (collects?.space && !collector.spaces.some(({ name }) => name === collects.space))
      refuse(`there is no space ${collects.space}`, spans[address], "declare it with `.space NAME FROM TO`");
    if (
      collects &&
      chip.format.exits(rows[address - 1] ?? {}, address - 1).some(({ kind }) => kind === "call")
    )
      if (!rows.some((row, from) => chip.format.exits(row, from).some(({ to }) => to === address)))
        refuse("a collection cannot start at a row that only a return leads to", spans[address]);
  }
}

export interface Assembled {
  readonly rows: readonly Row[];
  readonly spans: readonly (Span | undefined)[];
  /** The rows that are not in a collector's file. */
  readonly programRows: readonly Row[];
}

/**
 * A file that declares nothing may have changed a built-in collector, or added allocations of its own.
 * Then the built-in declarations may no longer be true, and the adapter's rules apply, as they did when it was written.
 */
export function settleCollector(
  gathered: Gathered,
  chip: Chip,
  { rows, spans, programRows }: Assembled,
): Pick<Microprogram, "rows" | "collector"> {
  const collector = readCollector(gathered, chip, rows);
  const said = usersDeclaration(gathered);
  const { adapter } = chip;
  const isChanged = gathered.isCollectorAltered || programRows.some((row) => adapter?.startsCollection(row));
  if (adapter && !said && (!collector || (isChanged && adapter.covers(collector))))
    return adapter.adapt(rows, nameOfFile(gathered));
  if (!collector) refuse(`${gathered.name} declares no collector`, said, ...WHAT_TO_DECLARE);
  checkComplete(collector, chip, rows, spans);
  checkCycles(gathered.statements, collector, rows);
  return { rows, collector };
}

/** A routine has one phase, whoever calls it. So one that a pause shares with the barrier would cut that pause in two. */
function splitPauses({ rows, spans, chip, collector }: Microprogram): Diagnostic[] {
  const { format } = chipNamed(chip);
  const called = rows.flatMap((row, address) =>
    isPause(row.phase)
      ? format.exits(row, address).flatMap((exit) => (exit.kind === "call" ? exit.to : []))
      : [],
  );
  return [...new Set(called)]
    .filter((entry) => collector.isDeclared && !isPause(rows[entry]?.phase ?? ""))
    .map((entry) =>
      diagnose(
        `a pause calls this routine, but it is in the phase ${rows[entry]?.phase}, so the pause is measured and checked as if it ended here`,
        spans?.[entry],
        "put it in a phase of a pause, or give the pause a copy of its own",
      ),
    );
}

export function doubtsAbout(microprogram: Microprogram): Diagnostic[] {
  const { name, collector } = microprogram;
  if (collector.free.length > 0) return splitPauses(microprogram);
  const message = `no collector was found in ${name}, so collections are not counted, and a cell that moves is lost to the checks`;
  return [diagnose(message, undefined, ...WHAT_TO_DECLARE)];
}
