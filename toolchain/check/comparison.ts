/** Compares the chip's memory and registers with a state of the abstract machine, cell for cell. */
import type { Registers } from "../../assembler/rules/steps.js";
import type { Ref } from "../../rtl/chip.js";
import type { Memory, Register } from "../../rtl/hdl/expr.js";
import { type Cell, RESERVED_SYMBOLS, TAG } from "../../rtl/word.js";
import { Frame } from "../../sim/abstract/values.js";
import type { Heap } from "../../sim/heap.js";
import { brief } from "../../values/print.js";
import { settled } from "../../values/recipe.js";
import { isAtom, isPair, NIL, type Value } from "../../values/value.js";
import { savesStack } from "./placement.js";
import { heldIn } from "./situation.js";

/** The cells of a stack or of the dump are the machine's own. None may be a value too, or be met twice. */
type Role = "value" | "stack" | "dump";

export const AS_PAIR: Cell = { tag: "pair", car: 0, cdr: 0 };
export const AS_CAPSULE: Cell = { ...AS_PAIR, tag: "capsule" };

export interface Standard {
  /** Where each value that others may hold has to stay. It is empty after a collection. */
  readonly homes: ReadonlyMap<Value, number>;
  /** Those of them that the chip or the rule has changed. The others need not be looked into. */
  readonly unsure: ReadonlySet<Value>;
  readonly hasNotes: boolean;
  readonly isTyped: boolean;
}

/** Each method returns what is wrong, if anything. */
export class Comparison {
  readonly #heap: Heap;
  readonly #standard: Standard;
  readonly #hasTags: boolean;
  readonly #addresses = new Map<Value, number>();
  readonly #homes: ReadonlySet<number>;
  readonly #taken = new Set<number>();

  constructor(heap: Heap, standard: Standard) {
    this.#heap = heap;
    this.#standard = standard;
    this.#homes = new Set(standard.homes.values());
    this.#hasTags = heap.storage.pointerTo(0, AS_PAIR) !== heap.storage.pointerTo(0, AS_CAPSULE);
  }

  /** At a dispatch. */
  ofRegisters({ s, e, c, d }: Registers<Value>): string | undefined {
    const heap = this.#heap;
    const { chip, instruction, mpc } = heap.loaded.bench;
    const code = settled(c);
    const [opcode, rest] = isAtom(code) ? [NIL, NIL] : heldIn(code);
    const problem =
      this.#ofStack(s) ??
      this.of("E", e, heap.register("e")) ??
      this.of("C", c, chip.overlapsFetch ? heap.state.get(instruction) : heap.register("c")) ??
      (chip.overlapsFetch ? this.of("C", rest, heap.register("c")) : undefined) ??
      this.of("D", d, heap.register("d"), "dump");
    if (problem) return problem;
    if (heap.state.get(mpc) !== settled(opcode))
      return "it goes on to an instruction that is not the next in C";
    const hidden = chip.roots.find((name) => this.#hidesRecipe(name));
    return hidden && `${hidden.toUpperCase()} points to a recipe as if it were a pair`;
  }

  of(name: string, expected: Value, found: Ref, role: Role = "value"): string | undefined {
    const flaw = this.#flawIn(expected, found, role);
    if (flaw === undefined) return undefined;
    const [should, is] = [brief(settled(expected)), brief(this.#heap.valueAt(found))];
    return should === is ? `in ${name}, ${flaw}` : `${name} should be ${should}, but is ${is}`;
  }

  #ofStack(s: Value): string | undefined {
    const heap = this.#heap;
    const { top } = heap;
    if (!heap.loaded.bench.chip.top) return this.of("S", s, heap.register("s"), "stack");
    if (isPair(s) !== (top !== undefined))
      return `S should be ${brief(s)}, but ${isPair(s) ? "has no top" : `is ${brief(heap.machineRegister("s"))}`}`;
    const [first, rest] = isPair(s) ? heldIn(s) : [NIL, s];
    return (
      (top === undefined ? undefined : this.of("the top of S", first, top)) ??
      this.of("the rest of S", rest, heap.register("s"), "stack")
    );
  }

  #flawIn(root: Value, start: Ref, first: Role): string | undefined {
    const heap = this.#heap;
    const { homes, unsure, hasNotes, isTyped } = this.#standard;
    const work: [Value, Ref, Role][] = [[root, start, first]];
    for (let next = work.pop(); next; next = work.pop()) {
      const [held, ref, role] = next;
      const value = settled(held);
      if (ref >= heap.size) return "a pointer leads out of memory";
      const home = role === "value" ? homes.get(value) : undefined;
      if (home === ref && !unsure.has(value)) continue;
      const cell = heap.cellAt(ref);
      if (isAtom(value)) {
        if ("car" in cell || heap.valueOfCell(cell) !== value) return "a part is wrong";
        const isCopy = ref >= RESERVED_SYMBOLS.length && RESERVED_SYMBOLS.includes(value as string);
        if (isCopy && (isTyped || role !== "value")) return `${value} is not in its own cell`;
        continue;
      }
      if (!("car" in cell) || (cell.tag === "pair") !== isPair(value)) return "a part is wrong";
      if (role === "value") {
        const known = this.#addresses.get(value);
        if (known === ref) continue;
        if ((known ?? home ?? ref) !== ref) return "a cell is a copy, where it should be the same";
        this.#addresses.set(value, ref);
      }
      if (this.#taken.has(ref) || (home === undefined && this.#homes.has(ref)))
        return "one cell is in use for two things";
      this.#taken.add(ref);
      if (this.#pointsAmiss(ref, cell)) return "a cell points to a recipe as if it were a pair";
      const note = role === "dump" && value instanceof Frame ? value.note : undefined;
      if (note && hasNotes && heap.noteAt(ref) !== note) return `a frame lacks the note ${note}`;
      const [car, cdr] = heldIn(value);
      work.push([cdr, cell.cdr, role], [car, cell.car, note && savesStack(note) ? "stack" : "value"]);
    }
    return undefined;
  }

  /** Where pointers have tags, only a recipe's may lead to a cell that is not a pair. */
  #needsTag(ref: Ref): boolean {
    return this.#hasTags && ref >= RESERVED_SYMBOLS.length && this.#heap.tagAt(ref) !== TAG.pair;
  }

  #hidesRecipe(name: string): boolean {
    const { state, storage, loaded } = this.#heap;
    const ref = this.#heap.register(name);
    const held = state.get(loaded.bench.core.registers[name] as Register);
    return this.#needsTag(ref) && held === storage.pointerTo(ref, AS_PAIR);
  }

  #pointsAmiss(address: number, cell: Extract<Cell, { car: number }>): boolean {
    const heap = this.#heap;
    if (!this.#needsTag(cell.car) && !this.#needsTag(cell.cdr)) return false;
    const encoded = (recipe: Cell): number[] =>
      heap.storage.encode(cell, (ref) => (this.#needsTag(ref) ? recipe : heap.cellAt(ref)), address);
    const [right, wrong] = [encoded(AS_CAPSULE), encoded(AS_PAIR)];
    const { banks } = heap.loaded.bench.core.port;
    return wrong.some(
      (word, bank) => word !== right[bank] && word === heap.state.words(banks[bank] as Memory).get(address),
    );
  }
}
