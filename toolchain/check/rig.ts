/**
 * Runs one instruction from a given state. The chip is started on a blank program, and stopped just before its first fetch.
 * The state is written over that program's cells. So no other instruction has a part in what follows.
 */
import { makeImage } from "../../assembler/image/image.js";
import type { InstructionSpec } from "../../assembler/instructions/classic.js";
import type { Change } from "../../assembler/rules/steps.js";
import { grouped, listed } from "../../base/wording.js";
import { makeSource } from "../../grammar/source.js";
import type { Microprogram } from "../../microcode/microprogram.js";
import { rowName } from "../../microcode/print.js";
import { keepsRecords } from "../../rtl/collector.js";
import { LOW } from "../../rtl/hdl/expr.js";
import type { Counter } from "../../rtl/test-bench/bench.js";
import { type Exits, leadersOf } from "../../rtl/test-bench/firmware.js";
import { NIL_ADDRESS } from "../../rtl/word.js";
import { makeChange } from "../../sim/abstract/classic.js";
import { brokenInvariant } from "../../sim/collector/invariants.js";
import { stress } from "../../sim/collector/stress.js";
import { auditHeap, COLLECTOR_PATIENCE } from "../../sim/collector/watchdog.js";
import type { Heap } from "../../sim/heap.js";
import { type ChipState, Simulation } from "../../sim/simulation.js";
import { Recipe, settled } from "../../values/recipe.js";
import { list, NIL, type Pair, type Value } from "../../values/value.js";
import { Comparison } from "./comparison.js";
import { allows, type Expectation, hasAssertions, type Success } from "./expectation.js";
import type { Placement } from "./placement.js";
import { heldIn } from "./situation.js";
import { StateWriter, type Written } from "./state-writer.js";
import type { Subject } from "./subjects.js";

/** The cells for a state. A collection takes time by the size of the heap, so most states get a small one. */
const SMALL_ROOM = 48;
const LARGE_ROOM = 1024;
const HEAP_PER_ROOM = 3;
/** The mutator's cycles after which an instruction is taken to have no end. */
const PATIENCE = 10_000;
const PATIENCE_PER_CELL = 50;
/** Microcode may count up to a number, so it is not hurried over one that is larger than this. */
const LARGE_NUMBER = 256;

/**
 * `marked`: some cells have the marks that a lazy sweep has yet to take off.
 * `stressed`: each allocation collects first.
 */
export type Condition = "plain" | "marked" | "stressed";

export interface Finding {
  readonly problem?: string;
  /** The mutator's, with a fetch, if the instruction ended well. */
  readonly cycles?: number;
}

type Ending = "dispatched" | "halted" | "violated" | "endless" | "greedy";

/** The checks that the coming clock fails. */
export function faultsOf({ bench, mpc, reference }: Simulation): string[] {
  return bench.checksAt(mpc).flatMap(({ fault, holds }) => (reference.probe(holds) ? [] : fault));
}

/** The straight run of rows that ends in the dispatch. */
function fetchCyclesIn(exits: Exits): number {
  const last = exits.findIndex((ways) => ways.some(({ kind }) => kind === "dispatch"));
  return last + 1 - (leadersOf(exits)[last] ?? last);
}

/** Makes the changes while `look` runs. */
function whileChanged<Result>(changes: readonly Change<Value>[], look: () => Result): Result {
  const before = changes.map(({ target }) => heldIn(target as Pair)[0]);
  for (const change of changes) makeChange(change);
  const result = look();
  for (const [at, { target }] of changes.entries())
    if (target instanceof Recipe) target.value = undefined;
    else (target as Pair).car = before[at] as Value;
  return result;
}

export class Rig {
  readonly #simulation: Simulation;
  readonly #heap: Heap;
  /** Before start-up, and before the first fetch. */
  readonly #blank: ChipState;
  #started?: ChipState;
  readonly #writer: StateWriter;
  readonly #hasNotes: boolean;
  readonly #keepsRecords: boolean;
  readonly #fetchCycles: number;

  static readonly #made = new WeakMap<Microprogram, Map<number, Rig>>();

  /** Each rig's circuit takes long to compile, so typed code shares the classic one. */
  static for(
    { microprogram, dialect }: Pick<Subject, "microprogram" | "dialect">,
    { values }: Placement,
  ): Rig {
    const room =
      values.length <= SMALL_ROOM ? SMALL_ROOM : Math.ceil(values.length / LARGE_ROOM) * LARGE_ROOM;
    const byRoom = Rig.#made.get(microprogram) ?? new Map<number, Rig>();
    const rig = byRoom.get(room) ?? new Rig(microprogram, dialect, room);
    Rig.#made.set(microprogram, byRoom.set(room, rig));
    return rig;
  }

  private constructor(microprogram: Microprogram, dialect: Subject["dialect"], room: number) {
    const code = list(new Array(room).fill(NIL));
    const image = makeImage(
      { code, dialect, declared: microprogram.instructions },
      makeSource("a state", ""),
      [],
    );
    this.#simulation = new Simulation(image, {
      microcode: microprogram,
      heap: HEAP_PER_ROOM * room,
      engine: "reference",
      instruments: ["stress"],
    });
    this.#heap = this.#simulation.heap();
    this.#writer = new StateWriter(this.#simulation);
    this.#fetchCycles = fetchCyclesIn(this.#simulation.bench.exits);
    this.#hasNotes = hasAssertions(microprogram);
    this.#keepsRecords = keepsRecords(microprogram);
    this.#blank = this.#simulation.spare().state;
    this.#blank.copyFrom(this.#simulation.state);
  }

  /** What is wrong at the first dispatch, if anything. E and D must be NIL in the state. */
  tryStartUp(placement: Placement): string | undefined {
    const written = this.#write(this.#blank, placement, "plain");
    this.#writer.setProblem(written, placement.c, placement.s);
    const ending = this.#run(this.#startUpPatience, false);
    if (ending !== "dispatched") return this.#describe(ending);
    const at = (cell: number): Value => placement.values[cell] as Value;
    const state = { s: at(placement.s), e: NIL, c: at(placement.c), d: NIL, changes: [] };
    return this.#compare(state, placement, written, false);
  }

  /** Runs start-up, with an empty stack, until it is about to read the code. That is in the same cell in every state. */
  #start(placement: Placement): ChipState {
    const simulation = this.#simulation;
    const { state, reference, bench } = simulation;
    const { reads, address } = bench.core.port;
    this.#writer.setProblem(this.#write(this.#blank, placement, "plain"), placement.c, NIL_ADDRESS);
    const isFetching = (): boolean => simulation.isHigh(reads) && reference.probe(address) === placement.c;
    while (!isFetching() && state.cycle < PATIENCE && reference.run(state.cycle + 1) === "paused");
    const started = simulation.spare().state;
    started.copyFrom(state);
    return started;
  }

  /** A collector that keeps records of its cells must find the state there when it starts, so start-up runs each time. */
  #load(placement: Placement, condition: Condition): Written {
    if (!this.#keepsRecords) {
      this.#started ??= this.#start(placement);
      return this.#write(this.#started, placement, condition);
    }
    const written = this.#write(this.#blank, placement, "plain");
    this.#writer.setProblem(written, placement.c, NIL_ADDRESS);
    return written;
  }

  /** Start-up may fill in a table. */
  get #startUpPatience(): number {
    return PATIENCE + (this.#keepsRecords ? PATIENCE_PER_CELL * this.#heap.size : 0);
  }

  try(
    { isTyped = false }: InstructionSpec,
    placement: Placement,
    expected: Expectation,
    condition: Condition,
  ): Finding {
    const { state, reference, bench } = this.#simulation;
    const written = this.#load(placement, condition);
    const start = this.#run(this.#startUpPatience, false);
    // Classic code is not let in to a typed opcode, so that one check is passed over.
    if (isTyped && start === "violated" && faultsOf(this.#simulation).includes("not-an-opcode"))
      reference.step();
    else if (start !== "dispatched") return { problem: `before its dispatch, ${this.#describe(start)}` };
    this.#writer.setRegisters(placement, written);

    const before = state.cycle - state.counts.gcCycles;
    const ending = this.#run(
      PATIENCE + PATIENCE_PER_CELL * placement.values.length,
      condition === "stressed",
    );
    const isLarge = (value: Value): boolean => Math.abs(settled(value) as number) > LARGE_NUMBER;
    // Nothing has been shown of such a state, right or wrong.
    if (ending === "endless" && !this.#simulation.collecting && placement.values.some(isLarge)) return {};
    if ("faults" in expected) {
      if (ending === "violated" && allows(expected.faults, faultsOf(this.#simulation))) return {};
      return {
        problem: `it should fault with ${listed([...new Set(expected.faults)], "or")}, but ${this.#describe(ending)}`,
      };
    }
    if ("result" in expected ? ending !== "halted" || !this.#hasStopped : ending !== "dispatched")
      return { problem: this.#describe(ending) };
    // A fetch that is not overlapped comes first, so an instruction that ends the run has none after it to count.
    const fetch = ending === "halted" && !bench.chip.overlapsFetch ? this.#fetchCycles : 0;
    const problem = whileChanged(expected.changes, () =>
      this.#compare(expected, placement, written, isTyped),
    );
    return problem ? { problem } : { cycles: state.cycle - state.counts.gcCycles - before + fetch };
  }

  get #hasStopped(): boolean {
    const { mpc, microprogram } = this.#simulation;
    return mpc === microprogram.idle || microprogram.rows[mpc]?.asks === "halt";
  }

  get #isAsking(): boolean {
    const simulation = this.#simulation;
    const { firstAsking, chip, core } = simulation.bench;
    // Where the hardware takes the cells, the last dispatch has made room for the first of them.
    const hasRoom = chip.takesCells && simulation.state.counts.cellsAllocated === 0;
    return simulation.isHigh(firstAsking ?? LOW) && (!hasRoom || simulation.isHigh(core.dispatches));
  }

  #describe(ending: Ending): string {
    const { microprogram, mpc, bench, cycle } = this.#simulation;
    if (ending === "dispatched") return "it goes on";
    if (ending === "endless") return `it has not ended after ${grouped(cycle)} cycles`;
    if (ending === "greedy")
      return `it takes more than the ${bench.chip.headroom + 1} cells that it has room for`;
    if (ending === "halted") return this.#hasStopped ? "it ends the run" : "it goes to its error state";
    const row = mpc < microprogram.rows.length ? ` at ${rowName(microprogram, mpc)}` : "";
    return `it faults with ${faultsOf(this.#simulation)[0]}${row}`;
  }

  /** Each state starts from a copy of `from`. */
  #write(from: ChipState, placement: Placement, condition: Condition): Written {
    this.#simulation.state.copyFrom(from);
    return this.#writer.write(placement, condition === "marked");
  }

  /** To the next dispatch, if there is one. */
  #run(patience: number, isStressed: boolean): Ending {
    const simulation = this.#simulation;
    const { state, reference, bench } = simulation;
    const { tallies, layout } = state;
    const { takesCells, headroom } = bench.chip;
    // `counts` is too slow to read at every clock.
    const counter = (name: Counter): (() => number) => {
      const slot = layout.counters.indexOf(name);
      return () => tallies[slot] ?? 0;
    };
    const [instructions, gcCycles, allocated] = [
      counter("instructions"),
      counter("gcCycles"),
      counter("cellsAllocated"),
    ];
    const begun = instructions();
    const limit = state.cycle + patience;
    let allowed = allocated() + headroom + 1;
    while (instructions() === begun) {
      if (state.cycle - gcCycles() > limit || gcCycles() > COLLECTOR_PATIENCE * bench.core.cells)
        return "endless";
      if (isStressed && this.#isAsking) stress(this.#heap);
      const asks = takesCells && simulation.isHigh(bench.events.asking);
      const stop = reference.run(state.cycle + 1);
      if (stop !== "paused") return stop;
      if (takesCells && allocated() > allowed) return "greedy";
      if (asks) allowed = allocated() + headroom + 1;
    }
    return "dispatched";
  }

  #compare(
    expected: Success,
    { values, owned }: Placement,
    written: Written,
    isTyped: boolean,
  ): string | undefined {
    const heap = this.#heap;
    const { mpc, microprogram, state } = this.#simulation;
    const hasCollected = state.counts.collections > 0;
    // Whatever the state holds, something else may hold too. Only a collection can tell that nothing does.
    const homes = new Map<Value, number>();
    const changed: number[] = [];
    for (let cell = 0; cell < values.length && !hasCollected; cell++) {
      const value = values[cell] as Value;
      if (owned.has(value)) continue;
      const isTarget = expected.changes.some(({ target }) => target === value || target === settled(value));
      if (isTarget || this.#writer.hasChanged(written, cell)) changed.push(cell);
      homes.set(settled(value), written.addresses[cell] as number);
    }
    const unsure = new Set(changed.map((cell) => settled(values[cell] as Value)));
    const comparison = new Comparison(heap, { homes, unsure, hasNotes: this.#hasNotes, isTyped });
    let problem: string | undefined;
    if (!("result" in expected)) problem = comparison.ofRegisters(expected);
    else if (mpc === microprogram.idle)
      problem = comparison.of("the result", expected.result, heap.follow(heap.size - 1, "cdr"));
    for (const at of changed)
      problem ??= comparison.of(
        "a value that it was given",
        values[at] as Value,
        written.addresses[at] as number,
      );
    const mayBeFree = state.counts.cellsAllocated > 0 || microprogram.collector.marks;
    return (
      problem ??
      (mayBeFree ? auditHeap(heap) : undefined) ??
      (microprogram.collector.hasBarrier ? brokenInvariant(heap) : undefined)
    );
  }
}
