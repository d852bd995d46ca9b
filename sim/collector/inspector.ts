/** Stops a run at its collections and allocations, for `--verify-gc` and `--gc-stress`. */
import { grouped } from "../../grammar/wording.js";
import { type Expr, some } from "../../rtl/expr.js";
import type { TestBench } from "../../rtl/test-bench.js";
import { NIL_ADDRESS } from "../../rtl/word.js";
import type { Simulation } from "../simulation.js";
import { CollectionCheck } from "./check.js";
import { forEachFree } from "./liveness.js";

export interface InspectorOptions {
  /** Checks each collection against an independent trace of the heap. A wrong one ends the run as a fault. */
  readonly verifyGc?: boolean;
  /** Makes every allocation collect first. */
  readonly gcStress?: boolean;
}

const combinations = new WeakMap<Expr, WeakMap<Expr, Expr>>();

/** Generated code is kept by the identity of its trap, so the same two must always give the same one. */
export function either(first: Expr, second: Expr | undefined): Expr {
  if (!second) return first;
  const known = combinations.get(first) ?? new WeakMap<Expr, Expr>();
  const combined = known.get(second) ?? some(first, second);
  combinations.set(first, known.set(second, combined));
  return combined;
}

export class Inspector {
  readonly #simulation: Simulation;
  readonly #events: TestBench["events"];
  readonly #check?: CollectionCheck;
  readonly #stress: boolean;
  /** The latest cycle that it has looked at. A debugger may go back, and what it replays is not checked again. */
  #reached = 0;
  #inCollection = false;
  #complaint?: string;

  constructor(simulation: Simulation, { verifyGc, gcStress = false }: InspectorOptions) {
    this.#simulation = simulation;
    this.#events = simulation.bench.events;
    this.#check = verifyGc ? new CollectionCheck(simulation.heap()) : undefined;
    this.#stress = gcStress;
  }

  /** What a collection got wrong. */
  get complaint(): string | undefined {
    return this.#simulation.cycle >= this.#reached ? this.#complaint : undefined;
  }

  /** High where it next needs to look. */
  get trap(): Expr {
    const { collecting, mutating, allocating } = this.#events;
    return this.#simulation.isHigh(collecting)
      ? mutating
      : either(collecting, this.#stress ? allocating : undefined);
  }

  /** Returns true if it has made an allocation collect, in which case the trap stays high for one more clock. */
  look(): boolean {
    const simulation = this.#simulation;
    this.#reached = Math.max(this.#reached, simulation.cycle);
    if (simulation.cycle === this.#reached && simulation.collecting !== this.#inCollection) {
      this.#inCollection = simulation.collecting;
      const problem = this.#inCollection ? this.#check?.before() : this.#check?.after();
      if (problem)
        this.#complaint ??= `collection ${grouped(simulation.state.counts.collections)} is wrong: ${problem}`;
    }
    if (!this.#stress || !simulation.isHigh(this.#events.allocating)) return false;
    this.#takeFreeCells();
    return true;
  }

  /** Cuts the free list off or, under a lazy sweep, marks every free cell. */
  #takeFreeCells(): void {
    const { bench, state } = this.#simulation;
    const { registers, memory, format } = bench.chip;
    if (!bench.lazySweep) return state.set(registers.free, NIL_ADDRESS);
    const [heap, words] = [this.#simulation.heap(), state.words(memory)];
    const mark = (address: number): void => {
      if (heap.collectorBits(address) === 0) words.set(address, words.get(address) + 2 ** format.markBit);
    };
    forEachFree(heap, mark);
    mark(heap.register("free"));
  }
}
