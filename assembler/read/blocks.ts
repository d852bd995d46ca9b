/** From S-expressions to blocks of instructions, with `.def` names resolved. Dialects supply the instructions. */

import { type Deep, descend, runDeep } from "../../base/deep.js";
import { grouped, shortened, suggestion } from "../../base/wording.js";
import { refuseDirective } from "../../grammar/assembly.js";
import { type Datum, type Directive, isNil, type ListDatum, type SymbolDatum } from "../../grammar/datum.js";
import { refuse } from "../../grammar/diagnostic.js";
import { type Note, startWith } from "../../grammar/remedy.js";
import { type Source, type Span, spanning, textOf } from "../../grammar/source.js";
import type { Value } from "../../values/value.js";
import type { InstructionSet, InstructionSpec, OperandKind } from "../instructions/classic.js";
import { DIALECTS } from "../instructions/dialects.js";
import { bracketAdvice, foreignAdvice, TAKES_ADDRESS } from "./foreign.js";

export const FIRST_DIRECTIVES: readonly string[] = ["typed", ...DIALECTS].map((name) => `.${name}`);

/** A `.def` that doubles at each level is refused by its size, before anything is expanded. */
const MAX_EXPANDED_SIZE = 4_000_000;

export interface Instruction {
  readonly kind: "instruction";
  readonly spec: InstructionSpec;
  /** The operands that are not code. They come before those that are. */
  readonly values: readonly Value[];
  readonly blocks: readonly Block[];
  readonly span: Span;
}

/** A `.def` is one block, however often it is used. */
export interface Block {
  readonly kind: "block";
  readonly name?: string;
  readonly items: readonly (Instruction | Block)[];
  /** A bound on the cells and blocks that it expands to. */
  readonly size: number;
  readonly span: Span;
}

export type Word = Exclude<Datum, ListDatum>;

export interface Dialect {
  readonly set: InstructionSet;
  /** The instruction that a word names, if any. */
  specOf(word: Word): InstructionSpec | undefined;
  /** The instructions that a word is short for, if any. `operand` takes the datum after it. */
  shorthand(word: Word, operand: (what: string) => Datum): Instruction[] | undefined;
  /** The operand's value, or undefined when the datum has the wrong shape. */
  operand(kind: OperandKind, datum: Datum): Value | undefined;
  /** Notes for a word that names nothing. */
  hints(word: Word): Note[];
}

const OPERAND_SHAPES: Readonly<Record<OperandKind, string>> = {
  index: "a frame and an item, such as (0 . 1)",
  constant: "a value",
  literal: "an integer, true or false",
  count: "a whole number",
  code: "code in parentheses, or the name of a .def",
};

const LONE_INDEX: Note = startWith(
  ".typed",
  "one number is enough only in typed code, whose file starts with",
);

const NONE: readonly never[] = [];

/** An array that has grown has room for many more, which would be most of a long program's memory. */
function trimmed<Item>(items: Item[]): readonly Item[] {
  return items.length === 0 ? NONE : items.slice();
}

export function instruction(spec: InstructionSpec, span: Span, ...values: Value[]): Instruction {
  return { kind: "instruction", spec, values: trimmed(values), blocks: NONE, span };
}

function quoted(datum: Datum): string {
  return shortened(textOf(datum.span).replace(/\s+/g, " "));
}

function opcodeAdvice(word: Word, spec: InstructionSpec | undefined): string[] {
  return word.kind === "number" && spec
    ? [`${word.value} is read as the opcode of ${spec.mnemonic}; to push the number, write LDC ${word.value}`]
    : [];
}

function sizeOf(item: Instruction | Block): number {
  if (item.kind === "block") return item.size;
  // A constant has no more pairs than characters.
  const constants = item.values.some((value) => typeof value === "object")
    ? item.span.end - item.span.start
    : 0;
  return item.blocks.reduce((size, block) => size + block.size, 1 + item.spec.operands.length + constants);
}

interface Definition {
  readonly name: SymbolDatum;
  readonly body: ListDatum;
  block?: Block | "open";
}

class BlockReader {
  readonly #dialect: Dialect;
  readonly #definitions: ReadonlyMap<string, Definition>;

  constructor(dialect: Dialect, definitions: ReadonlyMap<string, Definition>) {
    this.#dialect = dialect;
    this.#definitions = definitions;
  }

  *definition(definition: Definition, use: Span): Deep<Block> {
    const advice = "a .def is copied to each use, so it cannot recurse";
    if (definition.block === "open")
      refuse(`${quoted(definition.name)} is defined in terms of itself`, use, advice);
    if (definition.block) return definition.block;
    definition.block = "open";
    const block = yield* descend(this.block(definition.body, definition));
    definition.block = { ...block, name: textOf(definition.name.span) };
    return definition.block;
  }

  /** `within` is the definition being read. There its name still means the instruction that it hides, if any. */
  *block(code: ListDatum, within?: Definition): Deep<Block> {
    if (code.tail) refuse("code cannot end in a dot and an atom", code.tail.span);
    const items: (Instruction | Block)[] = [];
    const rest = code.items.values();
    for (const word of rest) {
      if (word.kind === "list") {
        const advice = "a list can only be an instruction's operand";
        refuse("expected an instruction, but got a list", word.span, advice);
      }
      const spec = this.#dialect.specOf(word);
      const operand = (what: string): Datum =>
        rest.next().value ??
        refuse(
          `${quoted(word)} needs ${what}, but nothing follows it`,
          word.span,
          ...opcodeAdvice(word, spec),
        );
      const definition = this.#definitionOf(word);
      if (definition && !(spec && definition === within))
        items.push(yield* this.definition(definition, word.span));
      else if (spec?.operands.length === 0) items.push(instruction(spec, word.span));
      else if (spec) items.push(yield* this.#instruction(spec, word, operand, within));
      else
        for (const part of this.#dialect.shorthand(word, operand) ?? this.#refuseUnknown(word))
          items.push(part);
    }
    const size = items.reduce((total, item) => total + sizeOf(item), 1);
    if (size > MAX_EXPANDED_SIZE) {
      const message = `this code expands to more than ${grouped(MAX_EXPANDED_SIZE)} cells`;
      refuse(message, code.span, "a .def is copied to each use");
    }
    return { kind: "block", items: trimmed(items), size, span: code.span };
  }

  *#instruction(
    spec: InstructionSpec,
    word: Word,
    operand: (what: string) => Datum,
    within?: Definition,
  ): Deep<Instruction> {
    const values: Value[] = [];
    const blocks: Block[] = [];
    let span = word.span;
    for (const kind of spec.operands) {
      const datum = operand(OPERAND_SHAPES[kind]);
      const misfit = (...notes: Note[]): never =>
        refuse(
          `${spec.mnemonic} needs ${OPERAND_SHAPES[kind]}, but got ${quoted(datum)}`,
          datum.span,
          ...opcodeAdvice(word, spec),
          ...bracketAdvice(textOf(datum.span)),
          ...notes,
        );
      if (kind !== "code") {
        values.push(
          this.#dialect.operand(kind, datum) ??
            misfit(...(kind === "index" && datum.kind === "number" ? [LONE_INDEX] : [])),
        );
        span = spanning(word.span, datum.span);
        continue;
      }
      const definition = this.#definitionOf(datum);
      if (definition) blocks.push(yield* this.definition(definition, datum.span));
      else if (datum.kind === "list") blocks.push(yield* descend(this.block(datum, within)));
      else if (isNil(datum)) blocks.push({ kind: "block", items: [], size: 1, span: datum.span });
      else if (datum.kind === "number") misfit(TAKES_ADDRESS);
      else misfit(...suggestion(quoted(datum), this.#definitions.keys()));
    }
    return { kind: "instruction", spec, values: trimmed(values), blocks: trimmed(blocks), span };
  }

  #definitionOf(datum: Datum): Definition | undefined {
    return datum.kind === "symbol" ? this.#definitions.get(datum.name) : undefined;
  }

  #refuseUnknown(word: Word): never {
    const hints = this.#dialect.hints(word);
    if (word.kind === "number") refuse(`${quoted(word)} is not an opcode`, word.span, ...hints);
    const known = [...this.#dialect.set.specs.map((spec) => spec.mnemonic), ...this.#definitions.keys()];
    const notes: Note[] = [
      ...foreignAdvice(word.name, this.#dialect.set),
      ...bracketAdvice(word.name),
      ...hints,
    ];
    if (notes.length === 0) notes.push(...suggestion(word.name, known));
    // Only classic code has instructions that a user has added.
    const isClassic = this.#dialect.set.specs.every(({ type }) => !type);
    if (notes.length === 0 && isClassic)
      notes.push({ kind: "other-microprogram", fact: "a microprogram can add instructions" });
    return refuse(`unknown instruction ${quoted(word)}`, word.span, ...notes);
  }
}

/** The main code, whether or not it has parentheses around it. */
function mainCode(source: Source, data: readonly Datum[]): ListDatum {
  const [first, second] = data;
  if (!first) refuse(`${source.name} has no instructions`);
  if (first.kind !== "list")
    return { kind: "list", items: data, span: spanning(first.span, (data.at(-1) ?? first).span) };
  if (second)
    refuse("the program has already ended at its closing parenthesis", second.span, {
      kind: "arguments-apart",
      whole: "program",
    });
  return first;
}

export function readBlocks(source: Source, entries: readonly (Datum | Directive)[], dialect: Dialect): Block {
  const definitions = new Map<string, Definition>();
  const data: Datum[] = [];
  const rest = entries.values();
  for (const entry of rest) {
    if (entry.kind !== "directive") {
      data.push(entry);
      continue;
    }
    if (FIRST_DIRECTIVES.includes(`.${entry.name}`))
      refuse(`.${entry.name} must be the first thing in the file`, entry.span);
    if (entry.name !== "def")
      refuseDirective(entry, ...suggestion(`.${entry.name}`, [".def", ...FIRST_DIRECTIVES]));
    const name = rest.next().value;
    const body = rest.next().value;
    if (name?.kind !== "symbol" || body?.kind !== "list")
      refuse("a definition is written .def NAME (code)", entry.span);
    if (definitions.has(name.name)) refuse(`${quoted(name)} is defined twice`, name.span);
    definitions.set(name.name, { name, body });
  }
  const reader = new BlockReader(dialect, definitions);
  for (const definition of definitions.values()) runDeep(reader.definition(definition, definition.name.span));
  return runDeep(reader.block(mainCode(source, data)));
}

/** The block's instructions in order, with each use of a `.def` in place of its name. */
export function flatten(block: Block): readonly Instruction[] {
  if (block.items.every((item) => item.kind === "instruction")) return block.items;
  const instructions: Instruction[] = [];
  const work: (Instruction | Block)[] = [block];
  for (let item = work.pop(); item; item = work.pop()) {
    if (item.kind === "instruction") instructions.push(item);
    else for (const inner of item.items.toReversed()) work.push(inner);
  }
  return instructions;
}
