/** An image's cells keep their addresses, but each pointer to an atom becomes the atom. The atom's own cell is left as a box. */
import type { CellReader, Ref, Storage, Words } from "../chip.js";
import { signed, unsigned } from "../hdl/operators.js";
import { atomRef, type Cell, formatFor, NIL_ADDRESS, NUMBER_BITS, TAG } from "../word.js";
import { COLLECTOR_BITS, EMPTY, KIND, packValue, VALUE_BITS, WORD_BITS } from "./word.js";

const VALUE_MASK: number = 2 ** VALUE_BITS - 1;
const PAYLOAD_MASK: number = 2 ** NUMBER_BITS - 1;
const NIL: number = packValue(TAG.symbol, NIL_ADDRESS);

/** To anyone who looks into a cell, the empty symbol is NIL. */
function valueIn(word: number): number {
  return (word & VALUE_MASK) === EMPTY ? NIL : word & VALUE_MASK;
}

function refOf(word: number): Ref {
  const value = valueIn(word);
  const tag = value >> NUMBER_BITS;
  return tag < TAG.symbol ? value & PAYLOAD_MASK : atomRef(tag, value & PAYLOAD_MASK);
}

function pointerTo(address: number, cell: Cell): number {
  return packValue(TAG[cell.tag], "car" in cell ? address : unsigned(cell.value, NUMBER_BITS));
}

function encode(cell: Cell, cellAt: (address: number) => Cell, address: number): number[] {
  const withKind = (kind: number, value: number): number => kind * 2 ** VALUE_BITS + value;
  if ("car" in cell)
    return [
      withKind(KIND[cell.tag], pointerTo(cell.car, cellAt(cell.car))),
      pointerTo(cell.cdr, cellAt(cell.cdr)),
    ];
  return [withKind(KIND.box, address === NIL_ADDRESS ? EMPTY : pointerTo(address, cell)), NIL];
}

class TwoWordReader implements CellReader {
  readonly #cars: Words;
  readonly #cdrs: Words;

  constructor(cars: Words, cdrs: Words) {
    this.#cars = cars;
    this.#cdrs = cdrs;
  }

  tagAt(address: number): number {
    const word = this.#cars.get(address);
    return word >>> VALUE_BITS < KIND.box ? word >>> VALUE_BITS : TAG.symbol | ((word >>> NUMBER_BITS) & 1);
  }

  car(address: number): Ref {
    return refOf(this.#cars.get(address));
  }

  cdr(address: number): Ref {
    return refOf(this.#cdrs.get(address));
  }

  atomAt(address: number): number {
    return (this.tagAt(address) === TAG.number ? signed : unsigned)(
      valueIn(this.#cars.get(address)),
      NUMBER_BITS,
    );
  }

  bitsAt(address: number): number {
    return this.#cdrs.get(address) >>> VALUE_BITS;
  }
}

export function storage(cells: number): Storage {
  return {
    addressBits: formatFor(cells).addressBits,
    bankWidths: [WORD_BITS, WORD_BITS],
    encode,
    pointerTo,
    blank: () => 0,
    marked: (word) => (word | (COLLECTOR_BITS.marked << VALUE_BITS)) >>> 0,
    reader: ([cars, cdrs]) => new TwoWordReader(cars as Words, cdrs as Words),
    refIn: (value) => (value === EMPTY ? undefined : refOf(value)),
    suspected: refOf,
  };
}
