/** Steps and breakpoints, forwards and backwards. */
import type { Image } from "../../assembler/image.js";
import { refuse } from "../../grammar/diagnostic.js";
import type { Microprogram } from "../../microcode/microprogram.js";
import { all, type Expr, either, is, some } from "../../rtl/hdl/expr.js";
import { addressIn } from "../../rtl/test-bench/bench.js";
import { identityAt } from "../../rtl/test-bench/tracker.js";
import { type CallFrame, callFrames, callRuns, currentSite, dispatchedSite } from "../../sim/backtrace.js";
import type { Heap } from "../../sim/heap.js";
import type { Report, Status } from "../../sim/machine.js";
import type { Simulation } from "../../sim/simulation.js";
import type { Work } from "../../sim/work.js";
import type { HeapView } from "../heap/heap-view.js";
import { currentInstruction } from "../heap/registers.js";
import { type Clock, clockOf, registerValues } from "../trace/signals.js";
import { type Breakpoint, trapFor } from "./breakpoints.js";
import { type CallStack, callStackOf, type Location, locationOf } from "./call-stack.js";
import { type Goal, Timeline, type TimelineOptions } from "./timeline.js";

/**
 * `over` is like `line`, but passes a call of another function whole. `out` goes to where the innermost call returns or,
 * backwards, to where it was made. `breakpoint` goes on until there is one. The others stop at one too, if it comes first.
 */
export type Stride = "clock" | "instruction" | "line" | "over" | "out" | "collection" | "breakpoint";
export type Direction = "forward" | "backward";

export interface Position extends Location {
  readonly status: Status;
  readonly clock: Clock;
  /** The chip's, by name. */
  readonly registers: Readonly<Record<string, string>>;
  /** The instruction that is running, and the address of its cell in the image. */
  readonly instruction?: string;
  readonly address?: number;
  /** Whether it has only just been dispatched, so that S, E, C and D are as it finds them. */
  readonly dispatched: boolean;
  /** `mutator`, `barrier`, or the collector's own name for a phase, such as `mark` or `sweep`. */
  readonly phase: string;
  readonly collections: number;
  /** The numbers of the breakpoints that hold here. */
  readonly breakpoints: readonly number[];
}

export class Debugger {
  readonly #timeline: Timeline;
  readonly #simulation: Simulation;
  readonly #breakpoints = new Map<number, { readonly breakpoint: Breakpoint; readonly trap: Expr }>();
  #lastNumber = 0;
  #anyBreakpoint: Expr = some();

  constructor(image: Image, options: TimelineOptions = {}) {
    this.#timeline = new Timeline(image, options);
    this.#simulation = this.#timeline.machine.simulation;
  }

  get cycle(): number {
    return this.#simulation.cycle;
  }

  /** @internal With any dialect laid over it. */
  get microprogram(): Microprogram {
    return this.#simulation.microprogram;
  }

  /** @internal Whether an Oxford program has ended by asking for more input than there is. */
  get hasRunDry(): boolean {
    const { port, status } = this.#timeline.machine;
    return status === "done" && port?.request !== undefined;
  }

  get breakpoints(): ReadonlyMap<number, Breakpoint> {
    return new Map(Array.from(this.#breakpoints, ([number, { breakpoint }]) => [number, breakpoint]));
  }

  /** Returns its number. Throws a `SecdError` if there is no such place. */
  addBreakpoint(breakpoint: Breakpoint): number {
    const trap = trapFor(this.#simulation, breakpoint);
    this.#breakpoints.set(++this.#lastNumber, { breakpoint, trap });
    this.#gatherBreakpoints();
    return this.#lastNumber;
  }

  deleteBreakpoint(number: number): void {
    if (!this.#breakpoints.delete(number)) refuse(`there is no breakpoint ${number}`);
    this.#gatherBreakpoints();
  }

  /** Goes to the cycle, or to the end of the run, past any breakpoints. */
  goTo(cycle: number): Work<void> {
    if (!(cycle >= 0) || Math.floor(cycle) !== cycle) refuse(`a cycle is a whole number, not ${cycle}`);
    return this.#timeline.goTo(cycle);
  }

  /** Goes to just before or just after a collection, counted from 1, and says whether the run has one. */
  *goToCollection(number: number, when: "before" | "after"): Work<boolean> {
    const { state, bench } = this.#simulation;
    if (state.counts.collections >= number) yield* this.goTo(0);
    const accepts = (): boolean => state.counts.collections === number;
    if (!(yield* this.#timeline.forward({ trap: bench.events.collectionStarts, accepts }))) return false;
    if (when === "before") {
      yield* this.goTo(this.cycle - 1);
      return true;
    }
    const { collectionEnds, mutating } = bench.events;
    if (collectionEnds && !this.#simulation.isHigh(collectionEnds))
      yield* this.#timeline.forward({ trap: collectionEnds });
    yield* this.#timeline.forward({ trap: mutating });
    return true;
  }

  *step(stride: Stride, direction: Direction = "forward"): Work<void> {
    if (stride === "over") return yield* this.#over(direction);
    if (stride === "out") return yield* this.#out(direction);
    if (stride === "clock")
      return yield* this.goTo(Math.max(0, this.cycle + (direction === "forward" ? 1 : -1)));
    const { dispatched, collectionStarts } = this.#simulation.bench.events;
    const line = this.#line();
    const goals: Record<typeof stride, Goal> = {
      instruction: { trap: dispatched },
      line: { trap: dispatched, accepts: () => this.#line() !== line },
      collection: { trap: collectionStarts },
      breakpoint: { trap: this.#anyBreakpoint },
    };
    yield* this.#timeline[direction](this.#orBreakpoint(goals[stride]));
  }

  /** Goes forward by that many cycles, or to a breakpoint if one comes first. */
  *play(cycles: number): Work<void> {
    yield* this.#timeline.forward({ trap: this.#anyBreakpoint }, this.cycle + cycles);
  }

  /** Short for a step `over`. */
  next(): Work<void> {
    return this.step("over");
  }

  /** Short for a step `out`. */
  finish(): Work<void> {
    return this.step("out");
  }

  /** The heap as it is now. It is good until the next move. */
  view(): Work<HeapView> {
    return this.#timeline.view();
  }

  /** `view` must be of the present cycle. */
  position(view: HeapView): Position {
    const simulation = this.#simulation;
    const { bench, state } = simulation;
    const site = currentSite(view.settled);
    return {
      ...locationOf(site),
      status: this.#timeline.machine.status,
      clock: clockOf(simulation),
      registers: registerValues(simulation),
      instruction: currentInstruction(view.settled),
      address: site?.address,
      dispatched: simulation.isHigh(bench.events.dispatched),
      phase: simulation.phase,
      collections: state.counts.collections,
      breakpoints: [...this.#breakpoints]
        .filter(([, { trap }]) => simulation.isHigh(trap))
        .map(([number]) => number),
    };
  }

  /** The calls on the dump, the innermost first. Repeats of one call share an entry. */
  backtrace(view: HeapView): (Location & { readonly times: number })[] {
    return callRuns(view.settled).map(({ caller, times }) => ({ ...locationOf(caller), times }));
  }

  /** The calls that are under way, with their variables. */
  callStack(view: HeapView, mostCalls = 50): CallStack {
    return callStackOf(view.settled, mostCalls);
  }

  report(): Report {
    return this.#timeline.machine.report();
  }

  *#over(direction: Direction): Work<void> {
    const line = this.#line();
    do {
      const dump = this.#identityOf(this.#heap().register("d"));
      yield* this.step("instruction", direction);
      const hasEntered = direction === "forward" ? this.#hasCalled(dump) : this.#willReturnTo(dump);
      if (hasEntered && !this.#isHeld()) yield* this.#out(direction);
    } while (this.#line() === line && !this.#isHeld() && this.cycle > 0);
  }

  *#out(direction: Direction): Work<void> {
    const { core, tracker, events } = this.#simulation.bench;
    if (!this.#simulation.isHigh(events.dispatched)) yield* this.step("instruction", direction);
    const frame = callFrames(this.#heap()).next().value ?? refuse("there is no call to finish");
    const trap = all(
      events.dispatched,
      is(identityAt(tracker, addressIn(core, "d")), this.#dumpUnder(frame)),
    );
    yield* this.#timeline[direction](this.#orBreakpoint({ trap }));
  }

  #hasCalled(dump: number): boolean {
    const heap = this.#heap();
    return currentSite(heap)?.startsFunction === true && this.#identityOf(heap.register("d")) !== dump;
  }

  /** A function that is applied where it is made is the body of a LET, which is not a call to step over. */
  #willReturnTo(dump: number): boolean {
    const frame: CallFrame | undefined = callFrames(this.#heap()).next().value;
    return (
      frame !== undefined &&
      this.#dumpUnder(frame) === dump &&
      frame.caller?.previous?.spec.mnemonic !== "LDF"
    );
  }

  #dumpUnder({ cells }: CallFrame): number {
    return this.#identityOf(this.#heap().follow(cells[2], "cdr"));
  }

  #identityOf(ref: number): number {
    return Math.max(0, this.#heap().identityOf(ref));
  }

  #heap(): Heap {
    return this.#simulation.heap();
  }

  #line(): number | undefined {
    return dispatchedSite(this.#heap())?.line;
  }

  #isHeld(): boolean {
    return this.#timeline.machine.status !== "running" || this.#simulation.isHigh(this.#anyBreakpoint);
  }

  #gatherBreakpoints(): void {
    this.#anyBreakpoint = some(...Array.from(this.#breakpoints.values(), ({ trap }) => trap));
  }

  #orBreakpoint({ trap, accepts }: Goal): Goal {
    const isHigh = (flag: Expr): boolean => this.#simulation.isHigh(flag);
    return {
      trap: either(trap, this.#anyBreakpoint),
      accepts: () => isHigh(this.#anyBreakpoint) || (accepts?.() ?? true),
    };
  }
}
