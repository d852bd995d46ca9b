/** Lays values out in consecutive cells. Equal atoms share a cell; pairs never do. */
import {
  type Cell,
  decodeCell,
  encodeCell,
  formatFor,
  MIN_ADDRESS_BITS,
  RESERVED_SYMBOLS,
  type WordFormat,
  wordFormat,
} from "../../rtl/word.js";
import { type Atom, isAtom, isPair, type Pair, type Value } from "../../values/value.js";

/** Cells that have been laid out, as an image has them. */
export interface Laid {
  readonly addressBits: number;
  readonly words: readonly number[];
  readonly symbols: readonly string[];
}

const RESERVED: Laid = {
  addressBits: MIN_ADDRESS_BITS,
  words: RESERVED_SYMBOLS.map((_, value) =>
    encodeCell(wordFormat(MIN_ADDRESS_BITS), { tag: "symbol", value }),
  ),
  symbols: RESERVED_SYMBOLS,
};

/** In place of a car, these mark an atom. */
const [NUMBER, SYMBOL] = [-1, -2];

export class CellLayout {
  readonly symbols: string[];
  readonly #earlier: readonly number[];
  readonly #format: WordFormat;
  /** Two numbers for each new cell. An object for each would take four times the room. */
  #fields = new Int32Array(64);
  #added = 0;
  readonly #atoms = new Map<Atom, number>();

  constructor({ addressBits, words, symbols }: Laid = RESERVED) {
    this.symbols = [...symbols];
    this.#earlier = words;
    this.#format = wordFormat(addressBits);
    for (let address = 0; address < words.length; address++) {
      const cell = this.at(address);
      if ("value" in cell) this.#atoms.set(atomIn(cell, symbols), address);
    }
  }

  get size(): number {
    return this.#earlier.length + this.#added;
  }

  at(address: number): Cell {
    const field = this.#fieldOf(address);
    if (field < 0) return decodeCell(this.#format, this.#earlier[address] ?? 0);
    const [car, cdr] = [this.#fields[field] ?? 0, this.#fields[field + 1] ?? 0];
    return car < 0 ? { tag: car === NUMBER ? "number" : "symbol", value: cdr } : { tag: "pair", car, cdr };
  }

  /** Adds a tree's new atoms, and makes room for its pairs. Returns the size that there will be with those. */
  reserve(root: Value): number {
    let pairs = 0;
    const work: Value[] = [root];
    for (let value = work.pop(); value !== undefined; value = work.pop()) {
      if (isPair(value)) {
        work.push(value.cdr, value.car);
        pairs++;
      } else this.#atom(value);
    }
    this.#makeRoom(pairs);
    return this.size + pairs;
  }

  /** Adds the pairs of a tree that has been reserved, in reading order. Returns its address. */
  add(root: Value, placed?: (pair: Pair, address: number) => void): number {
    const work: Value[] = [];
    if (!isPair(root)) return this.#atom(root);

    const first = this.size;
    /** For each value in `work` but the root, the field that is to point to it. */
    const holes: number[] = [];
    for (let value: Value | undefined = root; value !== undefined; value = work.pop()) {
      const address = isPair(value) ? this.pair(0, 0) : this.#atom(value);
      const hole = holes.pop();
      if (hole !== undefined) this.#fields[hole] = address;
      if (!isPair(value)) continue;
      placed?.(value, address);
      work.push(value.cdr, value.car);
      holes.push(this.#fieldOf(address) + 1, this.#fieldOf(address));
    }
    return first;
  }

  pair(car: number, cdr: number): number {
    this.#makeRoom(1);
    this.#fields[2 * this.#added] = car;
    this.#fields[2 * this.#added++ + 1] = cdr;
    return this.size - 1;
  }

  /** In the narrowest words that will do. */
  finish(): Laid {
    const format = formatFor(this.size);
    const words = new Array<number>(this.size);
    for (let address = 0; address < words.length; address++)
      words[address] = encodeCell(format, this.at(address));
    return { addressBits: format.addressBits, words, symbols: this.symbols };
  }

  #makeRoom(cells: number): void {
    const old = this.#fields;
    const needed = 2 * (this.#added + cells);
    if (needed <= old.length) return;
    this.#fields = new Int32Array(Math.max(needed, 2 * old.length));
    this.#fields.set(old);
  }

  #fieldOf(address: number): number {
    return 2 * (address - this.#earlier.length);
  }

  #atom(atom: Value): number {
    if (!isAtom(atom)) throw new RangeError("only the chip makes capsules");
    let address = this.#atoms.get(atom);
    if (address === undefined) {
      address =
        typeof atom === "number" ? this.pair(NUMBER, atom) : this.pair(SYMBOL, this.symbols.push(atom) - 1);
      this.#atoms.set(atom, address);
    }
    return address;
  }
}

export function atomIn(cell: Extract<Cell, { value: number }>, symbols: readonly string[]): Atom {
  return cell.tag === "number" ? cell.value : (symbols[cell.value] ?? `#<symbol ${cell.value}>`);
}
