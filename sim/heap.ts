/** Reading the chip's memory as cells and values. Nothing here changes it. */

import { atomIn } from "../assembler/cells.js";
import { type Site, sitesOf } from "../assembler/code-map.js";
import type { Image } from "../assembler/image.js";
import type { InstructionSet } from "../assembler/instructions.js";
import { refuse } from "../grammar/diagnostic.js";
import { grouped } from "../grammar/wording.js";
import { NOTES, type Note } from "../rtl/predicates.js";
import type { RegisterName } from "../rtl/registers.js";
import type { TestBench } from "../rtl/test-bench.js";
import { type Cell, decodeCell, type WordFormat, wordFormat } from "../rtl/word.js";
import { opaque, type Pair, type Value } from "../values/value.js";
import type { ChipState, Words } from "./state.js";

/** What is loaded in the chip, beyond its state. */
export interface Loaded {
  readonly bench: TestBench;
  readonly image: Image;
  readonly set: InstructionSet;
  readonly symbols: readonly string[];
}

type Fields = { readonly car: number; readonly cdr: number };

/** Reads its fields only when asked, so that looking at a corner of a large heap costs little. */
class LazyPair implements Pair {
  readonly #valueAt: (address: number) => Value;
  readonly #fields: Fields;

  constructor(valueAt: (address: number) => Value, fields: Fields) {
    this.#valueAt = valueAt;
    this.#fields = fields;
  }

  get car(): Value {
    return this.#valueAt(this.#fields.car);
  }

  get cdr(): Value {
    return this.#valueAt(this.#fields.cdr);
  }
}

/** For an address that a user gives. */
export function checkedAddress(address: number, cells: number): number {
  if (Number.isInteger(address) && address >= 0 && address < cells) return address;
  return refuse(`there is no cell ${address}: addresses go from 0 to ${grouped(cells - 1)}`);
}

export class Heap {
  readonly size: number;
  readonly format: WordFormat;
  readonly loaded: Loaded;
  readonly state: ChipState;
  /** The value at an address. There is one object to a cell, so that cycles can be seen. */
  readonly valueAt: (address: number) => Value = this.reader(() => undefined);
  readonly #words: Words;
  readonly #addressMask: number;
  /** Multiplying by these shifts a word of any width right, to its car and to its tag. */
  readonly #toCar: number;
  readonly #toTag: number;

  constructor(loaded: Loaded, state: ChipState) {
    const { cells, format, memory } = loaded.bench.chip;
    this.size = cells;
    this.format = format;
    this.loaded = loaded;
    this.state = state;
    this.#words = state.words(memory);
    this.#addressMask = 2 ** format.addressBits - 1;
    this.#toCar = 2 ** -format.addressBits;
    this.#toTag = 2 ** -format.tagLow;
  }

  register(name: RegisterName): number {
    return this.state.get(this.loaded.bench.chip.registers[name]);
  }

  wordAt(address: number): number {
    return this.#words.get(address);
  }

  cellAt(address: number): Cell {
    return decodeCell(this.format, this.wordAt(address));
  }

  tagAt(address: number): number {
    return (this.wordAt(address) * this.#toTag) & 3;
  }

  isAtom(address: number): boolean {
    return this.tagAt(address) > 1;
  }

  /** 2 for the mark bit, plus 1 for the field bit. */
  collectorBits(address: number): number {
    return (this.wordAt(address) * this.#toTag) >> 2;
  }

  /** The address in a field of the cell, or of NIL if the cell is an atom. */
  follow(address: number, field: "car" | "cdr"): number {
    const word = this.wordAt(address);
    if ((word * this.#toTag) & 2) return 0;
    return (field === "car" ? word * this.#toCar : word) & this.#addressMask;
  }

  noteAt(address: number): Note | undefined {
    return NOTES[this.state.words(this.loaded.bench.notes).get(address)];
  }

  /** Whether the cell is still a pair of the image. Code is collected like any list, so it may have another use by now. */
  isImagePair(address: number): boolean {
    const { words, addressBits } = this.loaded.image;
    if (address >= words.length) return false;
    const [was, now] = [decodeCell(wordFormat(addressBits), words[address] ?? 0), this.cellAt(address)];
    return was.tag === "pair" && now.tag === "pair" && was.car === now.car && was.cdr === now.cdr;
  }

  siteAt(address: number): Site | undefined {
    return this.isImagePair(address) ? sitesOf(this.loaded.image).get(address) : undefined;
  }

  /** Like `valueAt`, but a cell for which `standIn` gives a value is read as that. */
  reader(standIn: (address: number) => Value | undefined): (address: number) => Value {
    const values = new Map<number, Value>();
    const valueAt = (address: number): Value => {
      const value =
        values.get(address) ?? standIn(address) ?? this.valueOfWord(this.wordAt(address), valueAt);
      values.set(address, value);
      return value;
    };
    return valueAt;
  }

  valueOfWord(word: number, valueAt: (address: number) => Value = this.valueAt): Value {
    const cell = decodeCell(this.format, word);
    if (!("car" in cell)) return atomIn(cell, this.loaded.symbols);
    return cell.tag === "pair" ? new LazyPair(valueAt, cell) : opaque(this.capsuleKind);
  }

  /** Capsules are functions in typed code, and recipes in classic code. */
  get capsuleKind(): "function" | undefined {
    return this.loaded.image.resultType && "function";
  }

  /** Sets to 1 each cell that the roots reach, and returns how many were not 1 before. */
  trace(roots: readonly number[], reached: Uint8Array): number {
    let count = 0;
    const work = [...roots];
    for (let first = work.pop(); first !== undefined; first = work.pop()) {
      for (let address = first; reached[address] === 0; address = this.follow(address, "cdr")) {
        reached[address] = 1;
        count++;
        if (this.isAtom(address)) break;
        work.push(this.follow(address, "car"));
      }
    }
    return count;
  }
}
