/** A cell is one word, exactly as in an image. Every atom has a cell of its own. */
import type { CellReader, Storage, Words } from "../chip.js";
import { signed, unsigned } from "../hdl/operators.js";
import { decodeCell, encodeCell, formatFor, NUMBER_BITS, TAG, type WordFormat } from "../word.js";

class WordReader implements CellReader {
  readonly #words: Words;
  readonly #addressMask: number;
  /** Multiplying by these shifts a word of any width right, to its car and to its tag. */
  readonly #toCar: number;
  readonly #toTag: number;

  constructor({ addressBits, tagLow }: WordFormat, words: Words) {
    this.#words = words;
    this.#addressMask = 2 ** addressBits - 1;
    this.#toCar = 2 ** -addressBits;
    this.#toTag = 2 ** -tagLow;
  }

  tagAt(address: number): number {
    return (this.#words.get(address) * this.#toTag) & 3;
  }

  car(address: number): number {
    return (this.#words.get(address) * this.#toCar) & this.#addressMask;
  }

  cdr(address: number): number {
    return this.#words.get(address) & this.#addressMask;
  }

  atomAt(address: number): number {
    return (this.tagAt(address) === TAG.number ? signed : unsigned)(this.#words.get(address), NUMBER_BITS);
  }

  bitsAt(address: number): number {
    return (this.#words.get(address) * this.#toTag) >> 2;
  }
}

export function storage(cells: number): Storage {
  const format = formatFor(cells);
  const mark = 2 ** format.markBit;
  return {
    addressBits: format.addressBits,
    bankWidths: [format.wordBits],
    encode: (cell) => [encodeCell(format, cell)],
    pointerTo: (address) => address,
    // A free cell is a pair with NIL as its car, so its word is just its cdr.
    blank: (next) => next,
    marked: (word) => (word % mark) + mark,
    reader: ([words]) => new WordReader(format, words as Words),
    refIn: (value) => value,
    suspected: (word) => decodeCell(format, word),
  };
}
