/** Puts a state in a chip's memory and registers, by the chip's contract alone. */
import { NOTES, type Storage, type Words } from "../../rtl/chip.js";
import type { Register } from "../../rtl/hdl/expr.js";
import { type Cell, FALSE_ADDRESS, RESERVED_SYMBOLS } from "../../rtl/word.js";
import { Frame } from "../../sim/abstract/values.js";
import { MACHINE_REGISTERS } from "../../sim/collector/liveness.js";
import type { Simulation } from "../../sim/simulation.js";
import { Recipe, settled } from "../../values/recipe.js";
import { type Atom, isAtom, isPair, type Value } from "../../values/value.js";
import { AS_CAPSULE, AS_PAIR } from "./comparison.js";
import type { Placement } from "./placement.js";

/** By the numbers of a placement's cells. */
export interface Written {
  readonly addresses: readonly number[];
  /** What a pointer to the cell says of it, which is what it was made as. */
  readonly madeAs: readonly Cell[];
  readonly words: readonly (readonly number[])[];
}

/** One cell in this many has no mark. */
const UNMARKED_EVERY = 3;

export class StateWriter {
  readonly #simulation: Simulation;
  readonly #storage: Storage;
  readonly #banks: readonly Words[];
  /** The last cell that was loaded, from which start-up takes the code and the stack. */
  readonly #problem: number;
  readonly #spareRoots: readonly string[];
  readonly #atoms = new Map<Atom, Cell>(
    RESERVED_SYMBOLS.map((name, value) => [name, { tag: "symbol", value }]),
  );

  /** Its run must not have begun. */
  constructor(simulation: Simulation) {
    const heap = simulation.heap();
    const { chip, core } = simulation.bench;
    const own: readonly (string | undefined)[] = [...MACHINE_REGISTERS, chip.top];
    this.#simulation = simulation;
    this.#storage = heap.storage;
    this.#banks = core.port.banks.map((bank) => simulation.state.words(bank));
    this.#problem = heap.follow(heap.size - 1, "car");
    this.#spareRoots = chip.roots.filter((name) => !own.includes(name));
  }

  /** With `hasMarks`, most cells go just past the program, where a lazy sweep has yet to come. A mark there keeps them in use. */
  write({ values, fields, c }: Placement, hasMarks: boolean): Written {
    const { state, bench } = this.#simulation;
    const isMarked = (cell: number): boolean =>
      hasMarks && cell !== c && (cell + values.length) % UNMARKED_EVERY !== 0;
    const addresses = values.map((_, cell) => (cell > c && isMarked(cell) ? this.#problem + cell : cell));
    const madeAs = values.map((value) =>
      isAtom(value) ? this.#atom(value) : value instanceof Recipe ? AS_CAPSULE : AS_PAIR,
    );
    const cellAt = (address: number): Cell =>
      madeAs[address > this.#problem ? address - this.#problem : address] as Cell;
    const words = values.map((held, cell) => {
      const address = addresses[cell] as number;
      const encoded = this.#storage.encode(
        this.#contents(settled(held), fields[cell], addresses),
        cellAt,
        address,
      );
      if (isMarked(cell)) encoded.push(this.#storage.marked(encoded.pop() ?? 0));
      this.#put(address, encoded);
      if (held instanceof Frame) state.words(bench.notes).set(address, NOTES.indexOf(held.note));
      return encoded;
    });
    return { addresses, madeAs, words };
  }

  /** For start-up, in a state with no marks. */
  setProblem({ madeAs }: Written, code: number, stack: number): void {
    const problem: Cell = { tag: "pair", car: code, cdr: stack };
    this.#put(
      this.#problem,
      this.#storage.encode(problem, (cell) => madeAs[cell] as Cell, this.#problem),
    );
  }

  /** All but C. A spare root holds whatever the last instruction left, which is seldom NIL. */
  setRegisters({ s, e, d, fields }: Placement, { addresses, madeAs }: Written): void {
    const { state, bench } = this.#simulation;
    const { top } = bench.chip;
    const set = (name: string, cell: number): void =>
      state.set(
        bench.core.registers[name] as Register,
        this.#storage.pointerTo(addresses[cell] as number, madeAs[cell] as Cell),
      );
    const parts = fields[s];
    if (top && parts) set(top, parts[0]);
    set("s", top && parts ? parts[1] : s);
    set("e", e);
    set("d", d);
    for (const name of this.#spareRoots) set(name, FALSE_ADDRESS);
  }

  hasChanged({ addresses, words }: Written, cell: number): boolean {
    return this.#banks.some((bank, at) => bank.get(addresses[cell] as number) !== words[cell]?.[at]);
  }

  #put(address: number, words: readonly number[]): void {
    for (let bank = 0; bank < words.length; bank++) this.#banks[bank]?.set(address, words[bank] as number);
  }

  #contents(value: Value, fields: Placement["fields"][number], addresses: readonly number[]): Cell {
    if (!fields) return this.#atom(value as Atom);
    return {
      tag: isPair(value) ? "pair" : "capsule",
      car: addresses[fields[0]] as number,
      cdr: addresses[fields[1]] as number,
    };
  }

  #atom(atom: Atom): Cell {
    if (typeof atom === "number") return { tag: "number", value: atom };
    const cell = this.#atoms.get(atom) ?? { tag: "symbol", value: this.#simulation.symbols.push(atom) - 1 };
    this.#atoms.set(atom, cell);
    return cell;
  }
}
