/** Steps and breakpoints, forwards and backwards. */
import type { Site } from "../../assembler/image/code-map.js";
import type { Image } from "../../assembler/image/image.js";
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
import { type Breakpoint, goalFor } from "./breakpoints.js";
import { type CallStack, callStackOf, type Location, locationOf, variableNamed } from "./call-stack.js";
import { Footprints } from "./footprints.js";
import { type Goal, Timeline, type TimelineOptions } from "./timeline.js";
import { Transcript } from "./transcript.js";

/**
 * `over` is like `line`, but passes a call of another function whole. `out` goes to where the innermost call returns or,
 * backwards, to where it was made. `breakpoint` goes on until there is one. The others stop at one too, if it comes first.
 * Backwards, `line` and `over` undo the same step forwards or, if that did not lead here, go to where a line starts.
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

export interface DebuggerOptions extends TimelineOptions {
  /** @internal Sends an Oxford program's output to the `transcript`, in place of `onOutput` or the report. */
  readonly keepsTranscript?: boolean;
}

/** A function that is applied where it is made is the body of a LET, which is not a call to step over. */
function appliesLet(call: Site | undefined): boolean {
  return call?.previous?.spec.mnemonic === "LDF";
}

export class Debugger {
  /** @internal */
  readonly transcript: Transcript = new Transcript();
  readonly #timeline: Timeline;
  readonly #simulation: Simulation;
  readonly #breakpoints = new Map<number, Goal & { readonly breakpoint: Breakpoint }>();
  readonly #footprints = new Footprints<Stride>();
  #lastNumber = 0;
  #anyBreakpoint: Expr = some();

  constructor(image: Image, options: DebuggerOptions = {}) {
    const onOutput = (text: string): void => this.transcript.add(this.cycle, text);
    const onInput = (text: string): void => this.transcript.add(this.cycle, `${text} `, true);
    this.#timeline = new Timeline(
      image,
      options.keepsTranscript ? { ...options, onOutput, onInput } : options,
    );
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
    const goal = goalFor(this.#simulation, breakpoint);
    this.#breakpoints.set(++this.#lastNumber, { ...goal, breakpoint });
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
    const from = this.cycle;
    if (direction === "backward" && (stride === "line" || stride === "over")) return yield* this.undo(stride);
    yield* this.#move(stride, direction);
    if (direction === "forward") this.#footprints.add(stride, from, this.cycle);
  }

  /** @internal Goes back to where the last step began, if one of this stride led here, and otherwise a stride back. */
  *undo(stride: Stride): Work<void> {
    const start = this.#footprints.startOf(stride, this.cycle);
    yield* start === undefined ? this.#move(stride, "backward") : this.#backTo(start);
  }

  /** Goes forward by that many cycles, or to a breakpoint if one comes first. */
  *play(cycles: number): Work<void> {
    yield* this.#timeline.forward(this.#orBreakpoint({ trap: some() }), this.cycle + cycles);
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
      breakpoints: this.#breakpointsHere(),
    };
  }

  /** The calls on the dump, the innermost first. Repeats of one call share an entry. */
  backtrace(view: HeapView): (Location & { readonly times: number })[] {
    return callRuns(view.settled).map(({ caller, times }) => ({ ...locationOf(caller), times }));
  }

  /** The calls that are under way, with their variables, but for the innermost `skipped`. */
  callStack(view: HeapView, mostCalls = 50, skipped = 0): CallStack {
    return callStackOf(view.settled, mostCalls, skipped);
  }

  /** @internal The value of a variable that the call at that depth can see. */
  variable(view: HeapView, name: string, depth: number): string | undefined {
    return variableNamed(this.callStack(view, 1, depth).calls[0]?.variables ?? [], name)?.value;
  }

  report(): Report {
    return this.#timeline.machine.report();
  }

  *#move(stride: Stride, direction: Direction): Work<void> {
    const isForward = direction === "forward";
    const { dispatched, collectionStarts } = this.#simulation.bench.events;
    const until = (goal: Goal): Work<boolean> => this.#timeline[direction](this.#orBreakpoint(goal));
    const moves: Record<Stride, () => Work<unknown>> = {
      clock: () => this.goTo(Math.max(0, this.cycle + (isForward ? 1 : -1))),
      instruction: () => until({ trap: dispatched }),
      line: () => (isForward ? until(this.#otherLine()) : this.#backToLine()),
      over: () => (isForward ? this.#over() : this.#backOver()),
      out: () => this.#out(direction),
      collection: () => until({ trap: collectionStarts }),
      breakpoint: () => until({ trap: some() }),
    };
    yield* moves[stride]();
  }

  /** Goes back to `start`, or to a breakpoint that has been set on the way there since. */
  *#backTo(start: number): Work<void> {
    const last = this.cycle - 1;
    const breakpoint = this.#orBreakpoint({ trap: some() });
    let stop = start;
    yield* this.goTo(start);
    if (this.#breakpoints.size === 0) return;
    while (yield* this.#timeline.forward(breakpoint, last)) stop = this.cycle;
    yield* this.goTo(stop);
  }

  /** An instruction that is in no prologue, which a step by lines does not show. */
  #shown(accepts: () => boolean = () => true): Goal {
    const trap = this.#simulation.bench.events.dispatched;
    return { trap, accepts: () => !this.#site()?.isPrologue && accepts() };
  }

  #otherLine(): Goal {
    const line = this.#site()?.line;
    return this.#shown(() => this.#site()?.line !== line);
  }

  *#backToLine(): Work<void> {
    const timeline = this.#timeline;
    if (!(yield* timeline.backward(this.#orBreakpoint(this.#shown()))) || this.#isHeld()) return;
    const before = this.#otherLine();
    const isFound = yield* timeline.backward(this.#orBreakpoint(before));
    if (!isFound || timeline.meets(before)) yield* timeline.forward(this.#shown());
  }

  *#over(): Work<void> {
    const line = this.#site()?.line;
    do yield* this.#pass("forward");
    while (this.#site()?.line === line && !this.#isHeld());
  }

  *#backOver(): Work<void> {
    yield* this.#pass("backward");
    const line = this.#site()?.line;
    while (this.cycle > 0 && !this.#isHeld() && !this.#site()?.endsPrologue) {
      const start = this.cycle;
      const isInCall = yield* this.#pass("backward");
      if (!isInCall && (this.cycle === 0 || this.#site()?.line !== line)) return yield* this.goTo(start);
    }
  }

  /** Passes an instruction or a whole call, and any prologue. Says whether it was held inside a call. */
  *#pass(direction: Direction): Work<boolean> {
    do {
      const [from, dump] = [this.#site(), this.#dump()];
      yield* this.#move("instruction", direction);
      const hasEntered = direction === "forward" ? this.#hasCalled(from, dump) : this.#willReturnTo(dump);
      if (hasEntered && !this.#isHeld()) yield* this.#out(direction);
      if (this.#isHeld()) return hasEntered && this.#dump() !== dump;
    } while (this.#site()?.isPrologue && this.cycle > 0);
    return false;
  }

  *#out(direction: Direction): Work<void> {
    const { core, tracker, events } = this.#simulation.bench;
    if (!this.#simulation.isHigh(events.dispatched)) yield* this.#move("instruction", direction);
    const frame = this.#frame() ?? refuse("there is no call to finish");
    const trap = all(
      events.dispatched,
      is(identityAt(tracker, addressIn(core, "d")), this.#dumpUnder(frame)),
    );
    yield* this.#timeline[direction](this.#orBreakpoint({ trap }));
  }

  #hasCalled(from: Site | undefined, dump: number): boolean {
    const site = currentSite(this.#heap());
    // A loader has no source, and so no lines to stay on.
    const isPartOfAnother = from?.origin !== undefined && site?.functionName !== from.functionName;
    if (!site?.startsBody || !(site.startsFunction || isPartOfAnother)) return false;
    // A tail call leaves the dump as it is, and returns for its caller too.
    return this.#dump() !== dump || (!appliesLet(from) && this.#frame() !== undefined);
  }

  #willReturnTo(dump: number): boolean {
    const frame = this.#frame();
    return frame !== undefined && this.#dumpUnder(frame) === dump && !appliesLet(frame.caller);
  }

  #frame(): CallFrame | undefined {
    return callFrames(this.#heap()).next().value;
  }

  #dump(): number {
    return this.#identityOf(this.#heap().register("d"));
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

  #site(): Site | undefined {
    return dispatchedSite(this.#heap());
  }

  #isHeld(): boolean {
    return this.#timeline.machine.status !== "running" || this.#breakpointsHere().length > 0;
  }

  #breakpointsHere(): number[] {
    return [...this.#breakpoints].flatMap(([number, goal]) => (this.#timeline.meets(goal) ? [number] : []));
  }

  #gatherBreakpoints(): void {
    this.#anyBreakpoint = some(...Array.from(this.#breakpoints.values(), ({ trap }) => trap));
  }

  #orBreakpoint(goal: Goal): Goal {
    return {
      trap: either(goal.trap, this.#anyBreakpoint),
      accepts: () => this.#timeline.meets(goal) || this.#breakpointsHere().length > 0,
    };
  }
}
