/** A microprogram's statements in order, with its includes and replacements in place. */

import { listed, shortened, suggestion } from "../base/wording.js";
import { refuse } from "../grammar/diagnostic.js";
import type { MicroStatement, Said } from "../grammar/micro-tree.js";
import { parseMicroassembly } from "../grammar/microassembly.js";
import type { Source } from "../grammar/source.js";
import type { Token } from "../grammar/token.js";
import { CHIPS } from "../rtl/chips.js";
import { isPartOf } from "./outline.js";
import { builtInSource, isBuiltInSource } from "./sources.js";

const MAX_FILES = 200;

/** Finds the user's file that an `.include` in `from` names. */
export type Includer = (path: string, from: Source) => Source | undefined;

/** A user's file that is read in place of a built-in one. */
export interface StandIn {
  readonly original: Source;
  readonly copy: Source;
}

interface Setting {
  /** How many collectors' files it is inside. A file that says `.collector` is one, with all that it includes. */
  readonly collectorDepth: number;
  /** Set by the last `.phase` above it, in its own file or `.replace`, or else where that stands. */
  readonly phase?: string;
}

export type Placed = MicroStatement & Setting;

export interface Gathered {
  readonly name: string;
  readonly chip: string;
  readonly statements: readonly Placed[];
  /** Whether a `.replace` has changed the collector's rows. */
  readonly isCollectorAltered: boolean;
  /** Where the collector came from, if it was exchanged. */
  readonly collectorFile?: string;
}

export function onlyOperand({ name, operands: [operand, extra] }: Said, what: string): Token {
  return operand && !extra ? operand : refuse(`${name.text} takes ${what}`, extra ?? name);
}

export function declares(
  statement: MicroStatement,
  name: string,
): statement is Placed & Said & { kind: "declaration" } {
  return statement.kind === "declaration" && statement.name.value === name;
}

/** The statements up to the `.end` of a `.replace`. */
function bodyOf(name: Token, rest: Iterator<MicroStatement, undefined>): MicroStatement[] {
  const body: MicroStatement[] = [];
  for (let open = 1; ; ) {
    const next = rest.next().value;
    if (!next || next.kind === "replace") refuse("this .replace has no .end", name);
    open += Number(next.kind === "lazy-sweep") - Number(next.kind === "end");
    if (open === 0) return body;
    body.push(next);
  }
}

/** The built-in files, which an editor includes again at each keystroke. */
const parsed = new Map<string, readonly MicroStatement[]>();

class Gatherer {
  chip?: string;
  isCollectorAltered = false;
  readonly #include: Includer;
  readonly #likelyChip?: string;
  readonly #standIn?: StandIn;
  /** A file counts only the first time that it is included, so includes cannot loop or multiply. */
  readonly #seen = new Set<string>();

  constructor(include: Includer, likelyChip: string | undefined, standIn: StandIn | undefined) {
    this.#standIn = standIn;
    this.#include = include;
    this.#likelyChip = likelyChip;
  }

  addFile(source: Source, { collectorDepth, phase }: Setting, out: Placed[]): void {
    if (this.#seen.size === this.#seen.add(source.name).size) return;
    const statements = parsed.get(source.name) ?? parseMicroassembly(source);
    if (isBuiltInSource(source)) parsed.set(source.name, statements);
    const isCollector = statements.some((statement) => declares(statement, ".collector"));
    this.#add(statements, source, { collectorDepth: collectorDepth + Number(isCollector), phase }, out);
  }

  #add(statements: readonly MicroStatement[], source: Source, outer: Setting, out: Placed[]): void {
    let setting = outer;
    const rest = statements.values();
    for (const statement of rest) {
      if (statement.kind === "include") this.addFile(this.#find(statement.path, source), setting, out);
      else if (statement.kind === "replace")
        this.#replace(statement.name, bodyOf(statement.name, rest), source, out);
      else if (declares(statement, ".chip")) this.#setChip(onlyOperand(statement, "the chip's name"));
      else {
        if (declares(statement, ".phase"))
          setting = { ...setting, phase: onlyOperand(statement, "one name").value };
        out.push({ ...statement, ...setting });
      }
    }
  }

  #find(quoted: Token, from: Source): Source {
    if (this.#seen.size >= MAX_FILES) refuse(`a microprogram has at most ${MAX_FILES} files`, quoted);
    const path = quoted.text.slice(1, -1);
    const own = isBuiltInSource(from) ? undefined : this.#include(path, from);
    // A file called calgary.mc that includes calgary.mc means ours.
    const found =
      own && own.text !== from.text ? own : (builtInSource(path, this.chip ?? this.#likelyChip) ?? own);
    if (this.#standIn && found?.name === this.#standIn.original.name) return this.#standIn.copy;
    return found ?? refuse(`cannot find ${shortened(path, 200)}`, quoted);
  }

  #setChip(name: Token): void {
    const known = CHIPS.map((chip) => chip.name);
    if (!known.includes(name.value))
      refuse(`there is no chip ${name.text}`, name, `the chips are ${listed(known, "and")}`);
    if (this.chip && this.chip !== name.value)
      refuse(`this file is for ${name.value}, but what is above it is for ${this.chip}`, name);
    this.chip = name.value;
  }

  /** Puts the new rows where the routine's were, so that what runs on into it, and what it runs on into, stay the same. */
  #replace(name: Token, body: readonly MicroStatement[], source: Source, out: Placed[]): void {
    const labels = out.map((statement) => (statement.kind === "label" ? statement.name.value : ""));
    const start = labels.indexOf(name.value);
    const label =
      out[start] ??
      refuse(
        `there is no routine ${name.text} above to replace`,
        name,
        ...suggestion(name.value, labels.filter(Boolean)),
      );
    const found = labels.findIndex((other, at) => at > start && other !== "" && !isPartOf(name.value, other));
    const after = out.splice(found < 0 ? out.length : found);
    const kept = out.splice(start).filter(({ kind }) => kind !== "row" && kind !== "label");
    const added: Placed[] = [];
    this.#add(body, source, { collectorDepth: label.collectorDepth, phase: label.phase }, added);
    if (!added.some((statement) => statement.kind === "label" && statement.name.value === name.value))
      out.push(label);
    for (const statement of [...added, ...kept, ...after]) out.push(statement);
    this.isCollectorAltered ||= label.collectorDepth > 0;
  }
}

/** `likelyChip` is the chip if no file names one. */
export function gather(
  source: Source,
  include: Includer = () => undefined,
  likelyChip?: string,
  standIn?: StandIn,
): Gathered {
  const gatherer = new Gatherer(include, likelyChip, standIn);
  const statements: Placed[] = [];
  gatherer.addFile(source, { collectorDepth: 0 }, statements);
  if (statements.length === 0) refuse(`${source.name} is empty`);
  const { chip = likelyChip ?? CHIPS[0].name, isCollectorAltered } = gatherer;
  return { name: source.name, chip, statements, isCollectorAltered };
}
