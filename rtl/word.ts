/**
 * The words of an image, which are also those of the Calgary chip. They are drawn at 14 address bits.
 * A larger memory widens car and cdr; numbers stay 28 bits.
 *
 *             31      30     29 28   27        14 13         0
 *   pair    │ mark │ field │ 0  0  │     car     │    cdr     │
 *   capsule │ mark │ field │ 0  1  │    code     │ environment│
 *   symbol  │ mark │ field │ 1  0  │      symbol number       │
 *   number  │ mark │ field │ 1  1  │     two's complement     │
 */
import { bitsOf, signed, unsigned } from "./hdl/operators.js";

export const NUMBER_BITS = 28;
export const MIN_NUMBER: number = -(2 ** (NUMBER_BITS - 1));
export const MAX_NUMBER: number = 2 ** (NUMBER_BITS - 1) - 1;

export const MIN_ADDRESS_BITS = 14;
export const MAX_ADDRESS_BITS = 24;
export const CALGARY_CELLS: number = 2 ** MIN_ADDRESS_BITS;

export const TAG = { pair: 0, capsule: 1, symbol: 2, number: 3 } as const;

/** Cells 0, 1 and 2 hold the symbols with those numbers. */
export const RESERVED_SYMBOLS: readonly string[] = ["NIL", "T", "F"];
export const NIL_ADDRESS = 0;
export const TRUE_ADDRESS = 1;
export const FALSE_ADDRESS = 2;

export interface WordFormat {
  readonly addressBits: number;
  readonly tagLow: number;
  readonly atomBit: number;
  readonly fieldBit: number;
  readonly markBit: number;
  readonly wordBits: number;
}

/** A word without the collector's two bits. */
export type Cell =
  | { readonly tag: "pair" | "capsule"; readonly car: number; readonly cdr: number }
  | { readonly tag: "symbol" | "number"; readonly value: number };

/** An atom as a `Ref`: a negative number, so that it is no address. */
export function atomRef(tag: number, payload: number): number {
  return -1 - ((tag << NUMBER_BITS) | payload);
}

export function atomInRef(ref: number): Extract<Cell, { value: number }> {
  const isNumber = (-1 - ref) >> NUMBER_BITS === TAG.number;
  return isNumber
    ? { tag: "number", value: signed(-1 - ref, NUMBER_BITS) }
    : { tag: "symbol", value: unsigned(-1 - ref, NUMBER_BITS) };
}

export function wordFormat(addressBits: number): WordFormat {
  const tagLow = 2 * addressBits;
  return {
    addressBits,
    tagLow,
    atomBit: tagLow + 1,
    fieldBit: tagLow + 2,
    markBit: tagLow + 3,
    wordBits: tagLow + 4,
  };
}

/** The narrowest format that can address `cells` cells. */
export function formatFor(cells: number): WordFormat {
  return wordFormat(Math.max(MIN_ADDRESS_BITS, Math.ceil(Math.log2(cells))));
}

export function encodeCell(format: WordFormat, cell: Cell): number {
  const payload =
    "car" in cell ? cell.car * 2 ** format.addressBits + cell.cdr : unsigned(cell.value, NUMBER_BITS);
  return TAG[cell.tag] * 2 ** format.tagLow + payload;
}

export function decodeCell({ addressBits, tagLow }: WordFormat, word: number): Cell {
  const tag = bitsOf(word, tagLow, 2);
  if (tag === TAG.symbol) return { tag: "symbol", value: unsigned(word, NUMBER_BITS) };
  if (tag === TAG.number) return { tag: "number", value: signed(word, NUMBER_BITS) };
  return {
    tag: tag === TAG.pair ? "pair" : "capsule",
    car: bitsOf(word, addressBits, addressBits),
    cdr: unsigned(word, addressBits),
  };
}

export function hexWord({ wordBits }: Pick<WordFormat, "wordBits">, word: number): string {
  // V8 takes ten times as long over the digits of a number that is not a small integer.
  const high = Math.floor(word / 2 ** 24);
  const low = (word & 0xffffff).toString(16);
  return (high > 0 ? high.toString(16) + low.padStart(6, "0") : low).padStart(Math.ceil(wordBits / 4), "0");
}
