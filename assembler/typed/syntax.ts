/** Reads the typed dialect into blocks. */
import type { Datum, Directive } from "../../grammar/datum.js";
import { refuse } from "../../grammar/diagnostic.js";
import { type Source, spanning } from "../../grammar/source.js";
import { checkedNumber, type Value } from "../../values/value.js";
import { type Block, type Dialect, type Instruction, instruction, readBlocks, type Word } from "../blocks.js";
import { CLASSIC_SET } from "../instructions.js";
import { WRITTEN_SET } from "./instructions.js";

const BOOLEANS: ReadonlyMap<string, Value> = new Map([
  ["TRUE", "T"],
  ["FALSE", "F"],
]);

function literalOf(datum: Datum): Value | undefined {
  return datum.kind === "number"
    ? checkedNumber(datum)
    : datum.kind === "symbol"
      ? BOOLEANS.get(datum.name)
      : undefined;
}

function shorthand(word: Word, operand: (what: string) => Datum): Instruction[] | undefined {
  const name = word.kind === "symbol" && word.name;
  if (name === "NIL?") return ["nil", "eq?"].map((part) => instruction(WRITTEN_SET.get(part), word.span));
  if (name !== "LOADLIST") return undefined;
  const shape = "a list of integers or booleans, such as (1 2 3)";
  const items = operand(shape);
  if (items.kind !== "list" || items.tail) refuse(`loadList needs ${shape}`, items.span);
  const pushes = items.items
    .toReversed()
    .flatMap((item) => [
      instruction(
        WRITTEN_SET.get("ldc"),
        item.span,
        literalOf(item) ?? refuse(`loadList needs ${shape}`, item.span),
      ),
      instruction(WRITTEN_SET.get("cons"), item.span),
    ]);
  return [instruction(WRITTEN_SET.get("nil"), spanning(word.span, items.span)), ...pushes];
}

function hints(word: Word): string[] {
  if (word.kind === "number")
    return [`typed assembly has no numeric opcodes; to push the number, write ldc ${word.value}`];
  return CLASSIC_SET.named(word.name)
    ? [`${word.name} is a classic instruction, and this file is .typed`]
    : [];
}

const TYPED_DIALECT: Dialect = {
  set: WRITTEN_SET,
  specOf: (word) => (word.kind === "symbol" ? WRITTEN_SET.named(word.name) : undefined),
  shorthand,
  operand: (kind, datum) =>
    kind === "literal" || (datum.kind === "number" && datum.value >= 0) ? literalOf(datum) : undefined,
  hints,
};

export function isTyped([first]: readonly (Datum | Directive)[]): boolean {
  return first?.kind === "directive" && first.name === "typed";
}

/** `entries` start with `.typed`. */
export function readTyped(source: Source, entries: readonly (Datum | Directive)[]): Block {
  return readBlocks(source, entries.slice(1), TYPED_DIALECT);
}
