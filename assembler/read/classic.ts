/** The classic dialect: Henderson's notation. */

import { type Deep, descend, runDeep } from "../../base/deep.js";
import { replacement } from "../../base/wording.js";
import type { Datum, Directive } from "../../grammar/datum.js";
import type { Warn } from "../../grammar/diagnostic.js";
import { type Note, startWith } from "../../grammar/remedy.js";
import type { Source } from "../../grammar/source.js";
import { checkedNumber, cons, datumValue, NIL, type Pair, type Value } from "../../values/value.js";
import { CodeList } from "../image/code.js";
import { CLASSIC, CLASSIC_SET, type InstructionSet, type OperandKind } from "../instructions/classic.js";
import { DIALECT_SETS } from "../instructions/dialects.js";
import { WRITTEN_SET } from "../instructions/typed.js";
import { valuesNeeded } from "../rules/compile.js";
import {
  type Block,
  type Dialect,
  flatten,
  type Instruction,
  instruction,
  readBlocks,
  type Word,
} from "./blocks.js";
import { WordDoubts } from "./doubts.js";
import { sameInstruction } from "./foreign.js";

/** The object code of LKIT-2 has these for LDE, UPD and AP0. */
const LKIT_OPCODES: Readonly<Record<number, number>> = { 33: 22, 34: 23, 35: 24 };

function indexOf(datum: Datum): Value | undefined {
  if (datum.kind !== "list") return undefined;
  const [frame, item, extra] = datum.tail ? [...datum.items, datum.tail] : datum.items;
  if (frame?.kind !== "number" || item?.kind !== "number" || extra) return undefined;
  return frame.value < 0 || item.value < 0 ? undefined : cons(checkedNumber(frame), checkedNumber(item));
}

/** The dialects that an unknown word may come from. */
function dialectHints(word: string, set: InstructionSet): Note[] {
  return Object.entries(DIALECT_SETS).flatMap(([name, dialect]) => {
    const { onOwnWord, onLikeWord } = dialect.conventions;
    const meant = sameInstruction(word, dialect);
    const isOrderInDoubt =
      meant && !set.specs.includes(meant) && !CLASSIC.includes(meant) && valuesNeeded(meant) === 2;
    const remark = dialect.named(word) ? onOwnWord?.(word) : isOrderInDoubt && onLikeWord?.(word);
    return remark ? [startWith(`.${name}`, `${remark}; such code starts with`)] : [];
  });
}

function hints(word: Word, set: InstructionSet): Note[] {
  if (word.kind === "number") {
    const push = replacement("to push the number, write", `LDC ${word.value}`);
    const isContested = word.value >= 25 && word.value <= 63;
    return isContested ? [`LispKit systems give ${word.value} conflicting meanings`, push] : [push];
  }
  const typed = startWith(".typed", "that is a typed instruction; typed code starts with");
  return [...dialectHints(word.name, set), ...(WRITTEN_SET.named(word.name) ? [typed] : [])];
}

function operandOf(kind: OperandKind, datum: Datum): Value | undefined {
  if (kind === "index") return indexOf(datum);
  return kind !== "count" || (datum.kind === "number" && datum.value >= 0) ? datumValue(datum) : undefined;
}

function shorthand(word: Word): Instruction[] | undefined {
  const isNil = word.kind === "symbol" && word.name.toUpperCase() === NIL;
  return isNil ? [instruction(CLASSIC_SET.get("LDC"), word.span, NIL)] : undefined;
}

function* lower(instructions: readonly Instruction[], owner: string | undefined): Deep<Value> {
  const list = new CodeList();
  for (const { spec, values, blocks, span } of instructions) {
    const operands = [...values];
    for (const block of blocks) {
      operands.push(yield* descend(lower(flatten(block), spec.mnemonic === "LDF" ? block.name : owner)));
    }
    list.add(spec, operands, { span, owner });
  }
  return list.code;
}

function withStop(main: Block, set: InstructionSet): readonly Instruction[] {
  const instructions = flatten(main);
  const last = instructions.at(-1);
  const stop = set.get("STOP");
  return last?.spec === stop ? instructions : [...instructions, instruction(stop, (last ?? main).span)];
}

export function readClassic(
  source: Source,
  entries: readonly (Datum | Directive)[],
  set: InstructionSet,
  warn?: Warn,
): Block {
  const doubts = warn && new WordDoubts(set);
  const indexes: Pair[] = [];
  const dialect: Dialect = {
    shorthand,
    set,
    hints: (word) => hints(word, set),
    specOf(word) {
      const spec =
        word.kind === "number"
          ? set.withOpcode(LKIT_OPCODES[word.value] ?? word.value)
          : (set.named(word.name) ?? (word.name.toUpperCase() === "PUSH" ? set.get("LDC") : undefined));
      doubts?.instruction(word, spec);
      return spec;
    },
    operand(kind, datum) {
      if (kind === "constant") doubts?.constant(datum);
      const value = operandOf(kind, datum);
      if (kind === "index" && value && set.conventions.countsFromOne) indexes.push(value as Pair);
      return value;
    },
  };
  const main = readBlocks(source, entries, dialect);
  for (const warning of doubts?.warnings() ?? []) warn?.(warning);
  // Some who follow such a dialect still count from 0, and an index of 0 shows that.
  if (indexes.every(({ car, cdr }) => car !== 0 && cdr !== 0))
    for (const index of indexes)
      Object.assign(index, { car: Number(index.car) - 1, cdr: Number(index.cdr) - 1 });
  return main;
}

export function classicCode(main: Block, set: InstructionSet): Value {
  return runDeep(lower(withStop(main, set), undefined));
}
