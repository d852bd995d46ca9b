/** Reading the chip's memory as cells and values. Nothing here changes it. */

import { atomIn } from "../assembler/image/cells.js";
import { type Site, sitesOf } from "../assembler/image/code-map.js";
import type { Image } from "../assembler/image/image.js";
import type { InstructionSet } from "../assembler/instructions/classic.js";
import { grouped } from "../base/wording.js";
import { refuse } from "../grammar/diagnostic.js";
import { type CellReader, NOTES, type Note, type Ref, type Storage, type Words } from "../rtl/chip.js";
import type { Register } from "../rtl/hdl/expr.js";
import type { Counter } from "../rtl/test-bench/bench.js";
import type { Instrumented } from "../rtl/test-bench/instruments.js";
import {
  atomInRef,
  atomRef,
  type Cell,
  decodeCell,
  hexWord,
  NIL_ADDRESS,
  TAG,
  wordFormat,
} from "../rtl/word.js";
import { cons, opaque, type Pair, type Value } from "../values/value.js";
import type { State } from "./engines/state.js";
import { throughForwarding } from "./forwarding.js";

/** What an atom's fields, or an empty register, are read as. */
const NIL_REF: Ref = atomRef(TAG.symbol, NIL_ADDRESS);
const TAGS = Object.keys(TAG) as Cell["tag"][];

/** What is loaded in the chip, beyond its state. */
export interface Loaded {
  readonly bench: Instrumented;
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

/** Wherever an address is asked for here, any `Ref` will do unless it is said to be a cell's. */
export class Heap {
  readonly size: number;
  readonly storage: Storage;
  readonly loaded: Loaded;
  readonly state: State<Counter>;
  /** There is one object to a cell, so that cycles can be seen. */
  readonly valueAt: (ref: Ref) => Value = this.reader(() => undefined);
  /** The cells as they lie in memory. All else here follows any forwarding pointer that may outlive a pause. */
  readonly stored: CellReader;
  readonly #banks: readonly Words[];
  readonly #cells: CellReader;
  readonly #serials?: Words;

  constructor(loaded: Loaded, state: State<Counter>) {
    const { chip, core, tracker, firmware } = loaded.bench;
    this.size = core.cells;
    this.storage = chip.storage(core.cells);
    this.loaded = loaded;
    this.state = state;
    this.#banks = core.port.banks.map((bank) => state.words(bank));
    this.stored = this.storage.reader(this.#banks);
    this.#cells = firmware.collector.forwards ? throughForwarding(this.stored, this.size) : this.stored;
    this.#serials = tracker && state.words(tracker.serials);
  }

  /** What a register holds, if it is one for values. */
  register(name: string): Ref {
    return this.storage.refIn(this.#raw(name)) ?? NIL_REF;
  }

  /** The top of the stack, if the chip has a register for it and that is not empty. */
  get top(): Ref | undefined {
    const { top } = this.loaded.bench.chip;
    return top ? this.storage.refIn(this.#raw(top)) : undefined;
  }

  /** What a register holds, as an address. */
  pointer(name: string): number {
    return this.#raw(name) % 2 ** this.storage.addressBits;
  }

  /** S, E, C or D, as the instruction that has just been dispatched finds it. `read` is from `reader`. */
  machineRegister(name: "s" | "e" | "c" | "d", read: (ref: Ref) => Value = this.valueAt): Value {
    const { chip, instruction } = this.loaded.bench;
    if (name === "c" && chip.overlapsFetch && this.state.counts.instructions > 0)
      return read(this.state.get(instruction));
    const top = name === "s" ? this.top : undefined;
    return top === undefined ? read(this.register(name)) : cons(read(top), read(this.register(name)));
  }

  /** The words of a cell, in hexadecimal. */
  hexAt(address: number): string {
    return this.storage.bankWidths
      .map((wordBits, bank) => hexWord({ wordBits }, this.#banks[bank]?.get(address) ?? 0))
      .join("");
  }

  cellAt(ref: Ref, cells: CellReader = this.#cells): Cell {
    if (ref < 0) return atomInRef(ref);
    const tag = TAGS[cells.tagAt(ref)];
    if (tag === "pair" || tag === "capsule") return { tag, car: cells.car(ref), cdr: cells.cdr(ref) };
    return { tag: tag ?? "symbol", value: cells.atomAt(ref) };
  }

  /** Of a cell. */
  tagAt(address: number): number {
    return this.#cells.tagAt(address);
  }

  isAtom(ref: Ref): boolean {
    return ref < 0 || this.#cells.tagAt(ref) >= TAG.symbol;
  }

  /** Of a cell: 2 for the mark bit, plus 1 for the field bit. */
  collectorBits(address: number): number {
    return this.#cells.bitsAt(address);
  }

  /** What is in a field, or NIL if this is an atom. */
  follow(ref: Ref, field: "car" | "cdr"): Ref {
    if (this.isAtom(ref)) return NIL_REF;
    return field === "car" ? this.#cells.car(ref) : this.#cells.cdr(ref);
  }

  /** A number that stays with a cell when it moves. For a cell of the image, it is its address there. */
  identityOf(ref: Ref): number {
    return this.#serials && ref >= 0 ? this.#serials.get(ref) : ref;
  }

  noteAt(address: number): Note | undefined {
    return NOTES[this.state.words(this.loaded.bench.notes).get(address)];
  }

  /** Whether this is still a pair of the image. Code is collected like any list, so its cell may have another use by now. */
  isImagePair(ref: Ref): boolean {
    const { words, addressBits } = this.loaded.image;
    const imageCell = (address: number): Cell => decodeCell(wordFormat(addressBits), words[address] ?? 0);
    const identity = this.identityOf(ref);
    if (this.isAtom(ref) || identity >= words.length) return false;
    const was = imageCell(identity);
    const isSame = (field: "car" | "cdr"): boolean => {
      const now = this.follow(ref, field);
      return "car" in was && (now === was[field] || (now < 0 && "value" in imageCell(was[field])));
    };
    // A serial number is not used twice, but an address is.
    return (
      was.tag === "pair" &&
      (this.#serials !== undefined || (this.tagAt(ref) === TAG.pair && isSame("car") && isSame("cdr")))
    );
  }

  siteAt(ref: Ref): Site | undefined {
    return this.isImagePair(ref) ? sitesOf(this.loaded.image).get(this.identityOf(ref)) : undefined;
  }

  /** Like `valueAt`, but a cell for which `standIn` gives a value is read as that. */
  reader(standIn: (address: number) => Value | undefined): (ref: Ref) => Value {
    const values = new Map<Ref, Value>();
    const valueAt = (ref: Ref): Value => {
      if (this.isAtom(ref)) return this.valueOfCell(this.cellAt(ref));
      const value = values.get(ref) ?? standIn(ref) ?? this.valueOfCell(this.cellAt(ref), valueAt);
      values.set(ref, value);
      return value;
    };
    return valueAt;
  }

  valueOfCell(cell: Cell, valueAt: (ref: Ref) => Value = this.valueAt): Value {
    if (!("car" in cell)) return atomIn(cell, this.loaded.symbols);
    return cell.tag === "pair" ? new LazyPair(valueAt, cell) : opaque(this.capsuleKind);
  }

  /** Capsules are functions in typed code, and recipes in classic code. */
  get capsuleKind(): "function" | undefined {
    return this.loaded.image.resultType && "function";
  }

  /** Sets to 1 each cell that the roots reach, and returns how many were not 1 before. */
  trace(roots: readonly Ref[], reached: Uint8Array, visit?: (address: number) => void): number {
    const cells = this.#cells;
    let count = 0;
    const work = [...roots];
    for (let first = work.pop(); first !== undefined; first = work.pop()) {
      for (let address = first; address >= 0 && reached[address] === 0; address = cells.cdr(address)) {
        reached[address] = 1;
        count++;
        visit?.(address);
        if (cells.tagAt(address) >= TAG.symbol) break;
        work.push(cells.car(address));
      }
    }
    return count;
  }

  #raw(name: string): number {
    return this.state.get(this.loaded.bench.core.registers[name] as Register);
  }
}
