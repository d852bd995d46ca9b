/** An assembled program: the words that fill the bottom of memory, and what the chip does not keep about them. */

import { parseData } from "../../grammar/assembly.js";
import { refuse } from "../../grammar/diagnostic.js";
import type { Declaration } from "../../grammar/micro-tree.js";
import { makeSource, type Source, textOf } from "../../grammar/source.js";
import { type Cell, decodeCell, wordFormat } from "../../rtl/word.js";
import type { DataTypes } from "../../values/data-types.js";
import type { Type } from "../../values/types.js";
import { cons, datumValue, NIL, type Value } from "../../values/value.js";
import type { InstructionSet } from "../instructions/classic.js";
import { declaredSet } from "../instructions/declared.js";
import { conventionsOf, DIALECT_SETS, type DialectName } from "../instructions/dialects.js";
import { TYPED_SET } from "../instructions/typed.js";
import { atomIn, CellLayout } from "./cells.js";
import type { InstructionCell } from "./code.js";
import { Origins } from "./origins.js";

/** As `--lang` takes it. */
export type LanguageName = string;

/** All that the simulator and its views know of a program's language. */
export interface SourceTraits {
  /** Whether a compiler wrote the code, and not a person. */
  readonly isCompiled: boolean;
  /** When it gives code in which tail calls take no room. */
  readonly optimizes: "never" | "when-asked" | "always";
  /** Whether a fault of a call or of a variable is told in the source's words, and not as one of frames and instructions. */
  readonly hidesFrames?: boolean;
}

export const HANDWRITTEN: SourceTraits = { isCompiled: false, optimizes: "never" };

export interface Image {
  /** The width of the car and cdr fields in `words`. */
  readonly addressBits: number;
  /** The cells from address 0 up. */
  readonly words: readonly number[];
  /** Names by symbol number. */
  readonly symbols: readonly string[];
  /** The address of the code. */
  readonly entry: number;
  /** The arguments for a run that is given none. */
  readonly args: readonly string[];
  /** The language of the source. */
  readonly language: LanguageName;
  /** @internal A file leaves these out, since they follow from the language. */
  readonly traits: SourceTraits;
  /** @internal The instructions that its microprogram added. */
  readonly declared: readonly Declaration[];
  /** @internal Present when the code is in the typed dialect. */
  readonly resultType?: Type;
  /** @internal Typed code's data types, if it has any, and each `fold` and `unfold`, by the address of the instruction after it. */
  readonly data?: DataTypes;
  /** @internal */
  readonly coercions?: ReadonlyMap<number, readonly string[]>;
  /** @internal */
  readonly dialect?: DialectName;
  /** @internal What an Oxford program reads before its arguments: object code, for the loader. */
  readonly input?: string;
  /** @internal */
  readonly source: Source;
  /** @internal */
  readonly origins: Origins;
}

interface Kind {
  readonly resultType?: Type;
  readonly dialect?: DialectName;
  readonly data?: DataTypes;
}

export interface Assembled extends Kind {
  readonly code: Value;
  readonly declared?: readonly Declaration[];
}

export function makeImage({ code, ...kind }: Assembled, source: Source, args: readonly string[]): Image {
  argumentValues(kind, args);
  const layout = new CellLayout();
  const origins = new Origins(layout.reserve(code));
  const coercions = new Map<number, readonly string[]>();
  const entry = layout.add(code, ({ origin }: Partial<InstructionCell>, address) => {
    origins.set(address, origin);
    if (origin?.coercions) coercions.set(address, origin.coercions);
  });
  return {
    ...layout.finish(),
    entry,
    args,
    language: "secd",
    traits: HANDWRITTEN,
    declared: [],
    resultType: undefined,
    ...kind,
    ...(kind.data && { coercions }),
    source,
    origins,
  };
}

export function cellsOf(image: Pick<Image, "addressBits" | "words">): Cell[] {
  const format = wordFormat(image.addressBits);
  return image.words.map((word) => decodeCell(format, word));
}

/** A fresh copy of the value at each address. */
export function valuesOf(image: Image): Value[] {
  const cells = cellsOf(image);
  const values = cells.map((cell) => ("value" in cell ? atomIn(cell, image.symbols) : cons(NIL, NIL)));
  for (const [address, cell] of cells.entries()) {
    if ("car" in cell) Object.assign(values[address] ?? {}, { car: values[cell.car], cdr: values[cell.cdr] });
  }
  return values;
}

export function codeOf(image: Image): Value {
  return valuesOf(image)[image.entry] ?? NIL;
}

export function instructionSetOf(image: Image): InstructionSet {
  if (image.dialect) return DIALECT_SETS[image.dialect];
  return image.resultType ? TYPED_SET : declaredSet(image.declared);
}

/** Whether it reads its arguments from a terminal, and prints there. */
export function usesTerminal({ dialect }: Kind): boolean {
  return conventionsOf(dialect).hasTerminal === true;
}

/** @internal */
export function argumentValues({ resultType, dialect }: Kind, args: readonly string[]): Value[] {
  if (usesTerminal({ dialect })) return [];
  if (resultType && args.length > 0)
    refuse("typed assembly takes no arguments", undefined, "its stack starts empty; push them with ldc");
  return args.map((text, at) => {
    const [datum, extra] = parseData(makeSource(`argument ${at + 1}`, text));
    if (!datum) refuse(`argument ${at + 1} is empty`, undefined, "the empty list is NIL");
    if (extra) refuse("an argument is one value", extra.span, "a list needs parentheses around it");
    return datumValue(datum);
  });
}

/** Splits a text of S-expressions. */
export function splitData(text: string, file: string): string[] {
  return parseData(makeSource(file, text)).map((datum) => {
    datumValue(datum);
    return textOf(datum.span);
  });
}
