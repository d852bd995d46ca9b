/** Reading the chip's memory as cells and values. Nothing here changes it. */
import { atomIn } from "../assembler/cells.js";
import type { Chip } from "../rtl/chip.js";
import type { RegisterName } from "../rtl/registers.js";
import { type Cell, decodeCell } from "../rtl/word.js";
import type { Capsule, Pair, Value } from "../values/value.js";
import type { ChipState, Words } from "./state.js";

/** Reads its fields only when asked, so that looking at a corner of a large heap costs little. */
class LazyPair implements Pair {
  readonly #heap: Heap;
  readonly #fields: { readonly car: number; readonly cdr: number };

  constructor(heap: Heap, fields: { readonly car: number; readonly cdr: number }) {
    this.#heap = heap;
    this.#fields = fields;
  }

  get car(): Value {
    return this.#heap.valueAt(this.#fields.car);
  }

  get cdr(): Value {
    return this.#heap.valueAt(this.#fields.cdr);
  }
}

class LazyCapsule implements Capsule {
  readonly #fields: Pair;

  constructor(fields: Pair) {
    this.#fields = fields;
  }

  get code(): Value {
    return this.#fields.car;
  }

  get environment(): Value {
    return this.#fields.cdr;
  }
}

export class Heap {
  readonly size: number;
  readonly symbols: readonly string[];
  readonly #chip: Chip;
  readonly #state: ChipState;
  readonly #words: Words;
  /** One object to a cell, so that cycles can be seen. */
  readonly #values = new Map<number, Value>();

  constructor(chip: Chip, state: ChipState, symbols: readonly string[]) {
    this.size = chip.cells;
    this.symbols = symbols;
    this.#chip = chip;
    this.#state = state;
    this.#words = state.words(chip.memory);
  }

  register(name: RegisterName): number {
    return this.#state.get(this.#chip.registers[name]);
  }

  cellAt(address: number): Cell {
    return decodeCell(this.#chip.format, this.#words.get(address));
  }

  /** The address in a field of the cell, or of NIL if the cell is an atom. */
  follow(address: number, field: "car" | "cdr"): number {
    const cell = this.cellAt(address);
    return "car" in cell ? cell[field] : 0;
  }

  valueAt(address: number): Value {
    let value = this.#values.get(address);
    if (value === undefined) {
      value = this.valueOfWord(this.#words.get(address));
      this.#values.set(address, value);
    }
    return value;
  }

  valueOfWord(word: number): Value {
    const cell = decodeCell(this.#chip.format, word);
    if (!("car" in cell)) return atomIn(cell, this.symbols);
    return cell.tag === "pair" ? new LazyPair(this, cell) : new LazyCapsule(new LazyPair(this, cell));
  }

  /** 1 for each cell that the roots reach. */
  reachable(roots: readonly number[]): Uint8Array {
    const reached = new Uint8Array(this.size);
    const work = [...roots];
    for (let address = work.pop(); address !== undefined; address = work.pop()) {
      if (reached[address] !== 0) continue;
      reached[address] = 1;
      const cell = this.cellAt(address);
      if ("car" in cell) work.push(cell.cdr, cell.car);
    }
    return reached;
  }
}
