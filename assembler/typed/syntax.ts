/** Reads the typed dialect into blocks. */

import { replacement, shortened, suggestion } from "../../base/wording.js";
import type { Datum, Directive } from "../../grammar/datum.js";
import { refuse } from "../../grammar/diagnostic.js";
import type { Note } from "../../grammar/remedy.js";
import { type Source, spanning, textOf } from "../../grammar/source.js";
import type { DataType, DataTypes } from "../../values/data-types.js";
import { checkedNumber, type Value } from "../../values/value.js";
import { CLASSIC_SET } from "../instructions/classic.js";
import { UNCODED, WRITTEN_SET } from "../instructions/typed.js";
import {
  type Block,
  type Dialect,
  type Instruction,
  instruction,
  readBlocks,
  type Word,
} from "../read/blocks.js";
import { readData } from "./data.js";

const BOOLEANS: ReadonlyMap<string, Value> = new Map([
  ["TRUE", "T"],
  ["FALSE", "F"],
]);

/** Krupička's separators. */
const NOISE: readonly string[] = [">>", ">|", "∅"];

/** His constants are `(int (+ 2))` and `(bool true)`. */
function unwrapped(datum: Datum): Datum {
  const [kind, inner, extra] = datum.kind === "list" && !datum.tail ? datum.items : [];
  if (kind?.kind !== "symbol" || !inner || extra) return datum;
  if (kind.name === "BOOL") return inner.kind === "symbol" ? inner : datum;
  const [sign, size, more] = inner.kind === "list" && !inner.tail ? inner.items : [undefined, inner];
  const factor = !sign ? 1 : sign.kind === "symbol" ? { "+": 1, "-": -1, "−": -1 }[sign.name] : undefined;
  return kind.name === "INT" && size?.kind === "number" && factor && !more
    ? { kind: "number", span: size.span, value: factor * size.value + 0 }
    : datum;
}

function literalOf(written: Datum): Value | undefined {
  const datum = unwrapped(written);
  if (datum.kind === "number") return checkedNumber(datum);
  return datum.kind === "symbol" ? BOOLEANS.get(datum.name) : undefined;
}

function shorthand(word: Word, operand: (what: string) => Datum): Instruction[] | undefined {
  const name = word.kind === "symbol" && word.name;
  if (NOISE.includes(name || "")) return [];
  if (name === "NIL?") return ["nil", "eq?"].map((part) => instruction(WRITTEN_SET.get(part), word.span));
  if (name !== "LOADLIST") return undefined;
  const shape = "a list of integers or booleans, such as (1 2 3)";
  const items = operand(shape);
  if (items.kind !== "list" || items.tail) refuse(`loadList needs ${shape}`, items.span);
  const pushes = items.items.toReversed().flatMap((item) => {
    const value = literalOf(item) ?? refuse(`loadList needs ${shape}`, item.span);
    return [
      instruction(WRITTEN_SET.get("ldc"), item.span, value),
      instruction(WRITTEN_SET.get("cons"), item.span),
    ];
  });
  return [instruction(WRITTEN_SET.get("nil"), spanning(word.span, items.span)), ...pushes];
}

function hints(word: Word): Note[] {
  if (word.kind === "number")
    return [
      replacement("typed assembly has no numeric opcodes; to push the number, write", `ldc ${word.value}`),
    ];
  return CLASSIC_SET.named(word.name)
    ? [`${word.name} is a classic instruction, and this file is .typed`]
    : [];
}

const TYPED_DIALECT: Dialect = {
  set: WRITTEN_SET,
  specOf: (word) =>
    word.kind === "symbol"
      ? (WRITTEN_SET.named(word.name === "PUSH" ? "ldc" : word.name) ?? UNCODED.named(word.name))
      : undefined,
  shorthand,
  operand(kind, datum) {
    if (kind === "constant") return textOf(datum.span);
    return kind === "literal" || (datum.kind === "number" && datum.value >= 0) ? literalOf(datum) : undefined;
  },
  hints,
};

export function isTyped([first]: readonly (Datum | Directive)[]): boolean {
  return first?.kind === "directive" && first.name === "typed";
}

export interface TypedProgram {
  readonly main: Block;
  readonly data: DataTypes;
}

/** The type that `fold` or `unfold` names. */
export function dataTypeOf({ values: [name], span }: Instruction, { types }: DataTypes): DataType {
  return (
    types.get(String(name)) ??
    refuse(`unknown type ${shortened(String(name))}`, span, ...suggestion(String(name), types.keys()))
  );
}

/** `entries` start with `.typed`. */
export function readTyped(source: Source, entries: readonly (Datum | Directive)[]): TypedProgram {
  const { data, others } = readData(entries.slice(1));
  return { main: readBlocks(source, others, TYPED_DIALECT), data };
}
