/** Runs the collector's microcode on heaps that are made for the purpose, and checks what it does to each. */

import { assemble } from "../../assembler/assemble.js";
import { describeCell } from "../../assembler/listing.js";
import type { Microprogram } from "../../microcode/microprogram.js";
import { type Cell, decodeCell, encodeCell, NIL_ADDRESS, RESERVED_SYMBOLS } from "../../rtl/word.js";
import type { Engine } from "../reference.js";
import { Simulation } from "../simulation.js";
import type { Words } from "../state.js";
import { CollectionCheck } from "./check.js";
import { ROOT_REGISTERS } from "./liveness.js";
import { COLLECTOR_PATIENCE } from "./watchdog.js";

const FIRST: number = RESERVED_SYMBOLS.length;

export class CollectorRig {
  /** Every kind of word, with every pointer. The atoms have bits set that would point somewhere in a pair. */
  readonly words: readonly number[];
  readonly #simulation: Simulation;
  readonly #check: CollectionCheck;
  readonly #memory: Words;
  readonly #engine: Engine;
  readonly #reserved: readonly number[];
  readonly #entry: number;

  /** `cells` is how many there are between the reserved cells and the mailbox. */
  constructor(microcode: Microprogram, cells: number) {
    const size = FIRST + cells + 1;
    const simulation = new Simulation(assemble("STOP"), { microcode, heap: size, bare: true, eager: true });
    const { chip, events } = simulation.bench;
    const addresses = Array.from({ length: size - 1 }, (_, address) => address);
    const withFields = (tag: "pair" | "capsule"): Cell[] =>
      addresses.flatMap((car) => addresses.map((cdr) => ({ tag, car, cdr })));
    const atoms: Cell[] = [
      { tag: "number", value: -1 },
      { tag: "symbol", value: FIRST },
    ];
    this.words = [...atoms, ...withFields("pair"), ...withFields("capsule")].map((cell) =>
      encodeCell(chip.format, cell),
    );
    this.#reserved = RESERVED_SYMBOLS.map((_, value) => encodeCell(chip.format, { tag: "symbol", value }));
    this.#simulation = simulation;
    this.#check = new CollectionCheck(simulation.heap());
    this.#memory = simulation.state.words(chip.memory);
    this.#engine = simulation.engineUntil(events.mutating);
    this.#entry = microcode.rows.findIndex((row) => row.read === "free" && row.test === "nil?");
  }

  /** `roots` go to S, E, C, D, X1 and X2. Returns what went wrong, if anything. */
  collect(cells: readonly number[], roots: readonly number[]): string | undefined {
    const { state, bench, microprogram } = this.#simulation;
    const { registers, control } = bench.chip;
    for (let at = 0; at < FIRST + cells.length; at++)
      this.#memory.set(at, this.#reserved[at] ?? cells[at - FIRST] ?? 0);
    for (const [at, name] of ROOT_REGISTERS.entries()) state.set(registers[name], roots[at] ?? NIL_ADDRESS);
    // The state that the test of FREE leaves when it is taken.
    state.set(registers.free, NIL_ADDRESS);
    state.set(control.mpc, microprogram.rows[this.#entry]?.target ?? 0);
    state.set(bench.resume, this.#entry + 1);
    state.set(bench.sweeping, 0);
    state.counts.collections = 1;

    this.#check.before();
    if (this.#entry < 0) return "no row tests FREE for NIL, so no collection ever starts";
    const stop = this.#engine.run(state.counts.cycles + COLLECTOR_PATIENCE * bench.chip.cells);
    const complaint = stop === "paused" ? "the collection does not end" : this.#check.after();
    return complaint && `${complaint}, in the heap ${this.#describe(cells, roots)}`;
  }

  #describe(cells: readonly number[], roots: readonly number[]): string {
    const { format } = this.#simulation.bench.chip;
    const contents = cells.map((word, at) => `${FIRST + at}: ${describeCell(decodeCell(format, word), [])}`);
    const held = ROOT_REGISTERS.flatMap((name, at) =>
      roots[at] ? [`${name.toUpperCase()} = ${roots[at]}`] : [],
    );
    return `[${contents.join("; ")}] with ${held.join(", ") || "no roots"}`;
  }
}

export interface HeapsChecked {
  readonly collections: number;
  readonly complaint?: string;
}

/**
 * Every heap of `size` cells, with every subset of them as roots, or with one subset each, in turn.
 * The registers take turns to hold the roots.
 */
export function checkEveryHeap(
  microcode: Microprogram,
  size: number,
  subsets: "every" | "in turn" = "every",
): HeapsChecked {
  const rig = new CollectorRig(microcode, size);
  const kinds = rig.words.length;
  const [cells, roots] = [new Array<number>(size), ROOT_REGISTERS.map(() => NIL_ADDRESS)];
  let collections = 0;
  for (let heap = 0; heap < kinds ** size; heap++) {
    for (let at = 0, rest = heap; at < size; at++, rest = Math.floor(rest / kinds))
      cells[at] = rig.words[rest % kinds] ?? 0;
    // The period, 17 for four cells, shares no factor with the 100 words, so no word is tied to one subset.
    const [first, count] = subsets === "every" ? [0, 2 ** size] : [(heap % (2 ** size + 1)) % 2 ** size, 1];
    for (let subset = first; subset < first + count; subset++, collections++) {
      roots.fill(NIL_ADDRESS);
      for (let at = 0; at < size; at++)
        if ((subset >> at) & 1) roots[(heap + at) % roots.length] = FIRST + at;
      const complaint = rig.collect(cells, roots);
      if (complaint) return { collections, complaint };
    }
  }
  return { collections };
}
